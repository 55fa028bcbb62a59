// wia new: copies the template, which is a working project called acme, under another name and class id.
// For USB, a second folder replaces the hardware, and a few lines change.
#include <fcntl.h>

#include <algorithm>
#include <map>
#include <random>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "commands.hpp"
#include "messages.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

constexpr std::string_view template_name = "acme";
constexpr GUID template_class{0x11111111, 0x2222, 0x3333, {0x44, 0x44, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55}};
constexpr std::size_t longest_project_name = 64;
// CMake keeps the first for targets of its own, and Windows the rest for devices.
constexpr std::string_view reserved_names[] = {
    "all",        "clean",         "depend", "edit_cache", "help", "install", "package", "package_source",
    "preinstall", "rebuild_cache", "test",   "aux",        "con",  "nul",     "prn"};

void check_project_name(const std::string& name) {
    const auto is_letter = [](char letter) {
        return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    };
    const auto is_allowed = [&](char letter) {
        return is_letter(letter) || (letter >= '0' && letter <= '9') || letter == '-' || letter == '_';
    };
    if (name.empty() || name.size() > longest_project_name || !is_letter(name[0]) ||
        !std::all_of(name.begin(), name.end(), is_allowed))
        throw Error::usage(cat(in_quotes(name), " cannot name a driver: start with a letter, and use up to ",
                               longest_project_name, " ASCII letters, digits, - and _"));
    if (std::count(std::begin(reserved_names), std::end(reserved_names), lowercase(name)) > 0)
        throw Error::usage(cat(in_quotes(name), " cannot name a driver, because CMake or Windows reserves it"));
}

// A version 4 UUID.
GUID random_guid() {
    std::random_device random;
    GUID guid{random(), static_cast<WORD>(random()), static_cast<WORD>((random() & 0x0FFF) | 0x4000), {}};
    for (BYTE& byte : guid.Data4) byte = static_cast<BYTE>(random());
    guid.Data4[0] = static_cast<BYTE>((guid.Data4[0] & 0x3F) | 0x80);
    return guid;
}

std::string initialiser_of(const GUID& guid) {
    const std::string text = guid_text(guid);
    std::vector<std::string> bytes;
    for (const std::size_t at : {20, 22, 25, 27, 29, 31, 33, 35}) bytes.push_back("0x" + text.substr(at, 2));
    return cat("{0x", text.substr(1, 8), ", 0x", text.substr(10, 4), ", 0x", text.substr(15, 4), ", {",
               join(bytes, ", "), "}}");
}

std::string replaced(std::string text, std::string_view old_part, std::string_view new_part) {
    for (std::size_t at = 0; (at = text.find(old_part, at)) != std::string::npos; at += new_part.size())
        text.replace(at, old_part.size(), new_part);
    return text;
}

using ProjectFiles = std::map<std::filesystem::path, std::string>;

struct Edit {
    std::string_view file, old_part, new_part;
};

constexpr Edit usb_edits[] = {
    {"acme.inf", "ROOT\\acme", "USB\\VID_1209&PID_0001"},
    {"acme.inf", "STI.SerialSection", "STI.USBSection"},
    {"acme.inf", "PortSelect = no\n", ""},
    {"acme.inf", "HardwareConfig,1,1", "HardwareConfig,1,4"},
    {"src/driver.cpp",
     "// A driver for a real device gets its port from IStiDeviceControl::GetMyDevicePortName, and its settings from "
     "the key.\nSTDMETHODIMP Driver::Initialize(IStiDeviceControl*, DWORD, HKEY) { return S_OK; }",
     "// The key holds the settings from the INF.\n"
     "STDMETHODIMP Driver::Initialize(IStiDeviceControl* control, DWORD, HKEY) {\n"
     "    return serve(nullptr, [&] { hardware_.open(*control); });\n}"},
    {"CMakeLists.txt", "original.png COPYONLY)\n",
     "original.png COPYONLY)\nconfigure_file(simulator.py simulator.py COPYONLY)\n"},
    {"README.md", "acme.so scan", "acme.so --usb 'exec:python3 simulator.py' scan"},
    {"README.md", "acme.so inspect", "acme.so --usb 'exec:python3 simulator.py' inspect"},
    {"README.md", "The device, with no WIA in it. It draws a test page until you make it talk to yours. |",
     "The device's protocol, over usbscan. |\n| `simulator.py` | Plays the device. `--usb VID:PID` reaches a real one. "
     "|"},
    {"README.md", "drop `simulated`", "drop `simulated` and `usb`,"}};

void read_template(const std::filesystem::path& source, ProjectFiles& files) {
    if (!is_directory(source)) throw Error(E_FAIL, "this installation lacks the project template, " + source.native());
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source)) {
        if (!entry.is_directory())
            files[entry.path().lexically_relative(source)] = as_text(MappedFile(entry.path()).bytes());
    }
}

// Where this wiad was built from. Either may be unknown.
struct Origin {
    std::string url, commit;
    bool is_public = false;
};

Origin origin_in(const std::filesystem::path& share) {
    std::vector<std::string> lines;
    if (exists(share / "origin")) lines = split(as_text(MappedFile(share / "origin").bytes()), '\n');
    lines.resize(3);
    return {lines[0], lines[1], lines[2] == "public"};
}

ProjectFiles fill_template(const std::filesystem::path& share, bool with_usb, const std::filesystem::path& folder,
                           const std::string& name) {
    ProjectFiles sources;
    read_template(share / "new-template", sources);
    if (with_usb) read_template(share / "new-template-usb", sources);
    for (const Edit& edit : std::span(usb_edits).first(with_usb ? std::size(usb_edits) : 0)) {
        std::string& text = sources[edit.file];
        if (text.find(edit.old_part) == std::string::npos)
            throw Error(E_FAIL, cat("this installation's template of ", edit.file, " has been changed"));
        text = replaced(text, edit.old_part, edit.new_part);
    }
    const GUID class_id = random_guid();
    const Origin origin = origin_in(share);
    ProjectFiles files;
    for (auto& [path, text] : sources) {
        text = replaced(std::move(text), guid_text(template_class), guid_text(class_id));
        text = replaced(std::move(text), initialiser_of(template_class), initialiser_of(class_id));
        text = replaced(std::move(text), template_name, name);
        text = replaced(std::move(text), "@WIAD_COMMIT@", origin.commit);
        text = replaced(std::move(text), "@WIAD_URL@", replaced(origin.url, "'", "''"));
        files[folder / replaced(path, template_name, name)] = std::move(text);
    }
    return files;
}

// All or nothing.
void create_files(const ProjectFiles& files) {
    std::error_code problem;
    for (const auto& [path, text] : files) {
        if (exists(symlink_status(path, problem)))
            throw Error::usage(path.native() + " exists already, so nothing was written");
    }
    std::vector<std::filesystem::path> made;
    try {
        for (const auto& [path, text] : files) {
            std::filesystem::path folder;
            for (const auto& part : path.parent_path()) {
                if (create_directory(folder /= part, problem))
                    made.push_back(folder);
                else if (problem)
                    throw Error::usage(cat("cannot create the folder ", folder.native(), ": ", problem.message()));
            }
            const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
            if (file) made.push_back(path);
            if (!file || !write_all(file.get(), text)) throw Error::from_errno("cannot write " + path.native());
        }
    } catch (const Error&) {
        for (auto path = made.rbegin(); path != made.rend(); ++path) std::filesystem::remove(*path, problem);
        throw;
    }
}

}  // namespace

ExitStatus new_project(Invocation&, const CommandLine& line) {
    std::filesystem::path folder = line.arguments[0];
    if (!folder.has_filename()) folder = folder.parent_path();
    const std::string name = folder.filename();
    check_project_name(name);
    const std::filesystem::path prefix = program_folder().parent_path();
    const ProjectFiles files = fill_template(prefix / "share/wiad", line.with_usb, folder, name);
    create_files(files);
    if (!origin_in(prefix / "share/wiad").is_public)
        tell(cat(
            "note: this wiad was not built from a commit that CI can fetch, so fill in WIAD_URL and WIAD_COMMIT in ",
            (folder / ".github/workflows/conformance.yml").native()));

    if (line.json) {
        std::vector<std::string> names;
        for (const auto& [path, text] : files) names.push_back(valid_utf8(path.native()));
        print_json({{"files", names}});
        return ExitStatus::success;
    }
    print(cat("Wrote ", files.size(), " files. To build the driver, scan with it and check it:"));
    print("  cd " + shell_word(folder));
    print(cat("  cmake -B build -DCMAKE_PREFIX_PATH=", shell_word(prefix), " && cmake --build build"));
    print(cat("  ", shell_word(prefix / "bin/wia"), " --driver build/", name, ".so ",
              line.with_usb ? "--usb 'exec:python3 simulator.py' " : "", "scan -o page.png"));
    print("  ctest --test-dir build --output-on-failure");
    return ExitStatus::success;
}

}  // namespace wia::cli
