// Where Microsoft's pages are silent on an INF's syntax, Wine's setupapi is the oracle.
#include <random>

#include "inf_file.hpp"
#include "support.hpp"

namespace wia::test {
namespace {

std::string random_inf(std::mt19937& random) {
    constexpr std::string_view pieces[] = {"a",       "Bc",       "d e",  " ",  "\t",        ",",     ",",
                                           "=",       "\"",       "\"\"", ";",  "\"x;y,z\"", "\\",    "\\\\",
                                           "\\\n",    "\\ ; c\n", "%",    "%%", "%one%",     "%TWO%", "%none%",
                                           "%empty%", "%dir%",    "]",    "q[", "\n",        "\n",    "'"};
    std::string text =
        "[Version]\nSignature=\"$Windows NT$\"\n[Strings]\nOne=\" 1,\"\"\"\ntwo = 2 2 ; c\nONE=again\nempty=\n"
        "dir=\"C:\\\"\n";
    for (int line = 0; line < 12; ++line) {
        text += line % 6 == 0 ? line == 0 ? "[Test]\n" : "\n\n[Other]\nx=y\n [TEST] ignored\n" : "";
        for (auto count = random() % 9; count > 0; --count) text += pieces[random() % std::size(pieces)];
        text += '\n';
    }
    return text + "\nlast\n";
}

std::string as_read(const std::string& text) {
    const InfFile inf("x.inf", text);
    std::string lines;
    for (const InfLine& line : inf.find("Test")->lines) {
        // setupapi gives a lone field as the key too.
        const bool is_lone = !line.has_key && line.fields.size() == 1;
        lines +=
            cat('<', inf.expand(is_lone ? line.fields[0] : line.key, line), "><", join(inf.fields(line), "><"), ">\n");
    }
    return lines;
}

}  // namespace

TEST_CASE("Generated INF files are read as Wine's setupapi reads them") {
    const TemporaryFolder folder;
    std::mt19937 random(1);
    Words texts;
    while (texts.size() < 400) {
        texts.push_back(random_inf(random));
        folder.write(cat(texts.size() - 1, ".inf"), texts.back());
    }
    const Finished scan = run_wia({"--driver", test_driver(Host::wine, "plain_setupapi"), "--clsid",
                                   "{5B0E6C1A-7D34-4F58-9A21-C3E8D4F60B17}", "--data",
                                   "Folder=Z:" + folder.path().native(), "scan", "Flatbed", "-o", "-"});
    INFO(scan.err);
    REQUIRE(scan.status == 0);
    for (std::size_t number = 0; number < texts.size(); ++number) {
        INFO(texts[number]);
        REQUIRE(as_read(texts[number]) == read_file(folder / cat(number, ".txt")));
    }
}

}  // namespace wia::test
