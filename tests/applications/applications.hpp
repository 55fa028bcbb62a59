#pragma once

#include "support.hpp"

namespace wia::test {

inline std::string application(int version) {
    return build_folder() / cat("tests/drivers-windows/wia", version, "_application.exe");
}

// A folder in which the test applications run, and leave their pages.
class Desk {
public:
    // In the script, a + stands for a blank within a word, and @name for the symbol's number.
    Words command(const Words& options, int version, std::string_view script) const {
        Words words = Words{"env", "-C", folder.path(), "wia"} + options + Words{"run", application(version)};
        for (std::string word : split(script, ' ')) {
            for (const StandardProperty& property : standard_properties()) {
                if (word == '@' + short_form(property.symbol) && !property.symbol.starts_with("WIA_DPC"))
                    word = cat(property.id);
            }
            std::ranges::replace(words.emplace_back(word), '+', ' ');
        }
        return words;
    }

    Finished run(const Words& options, int version, std::string_view script) const {
        return test::run(command(options, version, script));
    }

    // What it printed, with a comma after each line. It must succeed.
    std::string output(const Words& options, int version, std::string_view script) const {
        const Finished finished = run(options, version, script);
        INFO(script << '\n' << finished.out << finished.err);
        REQUIRE(finished.status == 0);
        return join(lines_of(finished.out), ", ");
    }

    // Of stem1.bmp, stem2.bmp and so on.
    std::vector<Image> pages(std::string_view stem) const {
        std::vector<Image> found;
        while (exists(folder.path() / cat(stem, found.size() + 1, ".bmp")))
            found.push_back(images_in(folder / cat(stem, found.size() + 1, ".bmp")).at(0));
        return found;
    }

    // The pages of `wia scan`.
    std::vector<Image> reference(const Words& arguments) const {
        REQUIRE(run_wia(arguments + Words{"-o", folder / "reference.tif"}).status == 0);
        return images_in(folder / "reference.tif");
    }

    TemporaryFolder folder;
};

inline bool same_pixels(const std::vector<Image>& some, const std::vector<Image>& others) {
    return !some.empty() && std::ranges::equal(some, others, [](const Image& a, const Image& b) {
        return a.info.width == b.info.width && a.rows == b.rows;
    });
}

}  // namespace wia::test
