// The data of barcode, patch code and MICR readers.
#include <algorithm>
#include <cstring>

#include "scenario.hpp"

namespace wia::check {
namespace {

// Only whether the tags nest. UTF-16 is read by its ASCII letters.
std::string xml_fault(std::string text) {
    std::erase(text, '\0');
    std::vector<std::string> open;
    bool has_element = false;
    for (std::size_t at = text.find('<'); at != std::string::npos; at = text.find('<', at + 1)) {
        const std::string_view rest = std::string_view(text).substr(at + 1);
        const std::size_t end = rest.find(rest.starts_with("!--") ? "-->" : rest.starts_with("![") ? "]]>" : ">");
        if (end == std::string_view::npos) return "it ends inside a tag";
        const std::string name(rest.substr(0, rest.find_first_of(" \t\r\n/>", 1)));
        at += end;
        if (name.starts_with('?') || name.starts_with('!')) continue;
        has_element = true;
        if (!name.starts_with('/')) {
            if (!rest.substr(0, end).ends_with('/')) open.push_back(name);
        } else if (open.empty() || open.back() != name.substr(1)) {
            return cat('<', name.substr(0, 60), "> closes nothing");
        } else {
            open.pop_back();
        }
    }
    return !has_element   ? "it has no element"
           : open.empty() ? ""
                          : cat('<', open.back().substr(0, 60), "> is never closed");
}

// Each of the three structures starts with a tag, a version and its size.
std::string raw_fault(std::string_view data, std::string tag) {
    DWORD size = 0;
    if (data.size() < 4 * sizeof size) return cat("it has only ", data.size(), " bytes");
    if (!data.starts_with(tag) && !data.starts_with(std::string(tag.rbegin(), tag.rend())))
        return "it does not start with the tag " + tag;
    std::memcpy(&size, &data[2 * sizeof size], sizeof size);
    return size == data.size() ? "" : cat("its Size is ", size, ", but it has ", data.size(), " bytes");
}

void read_codes(Subject& s) {
    const std::pair<const GUID&, const char*> tags[] = {{WiaImgFmt_XMLBAR, ""},     {WiaImgFmt_XMLPAT, ""},
                                                        {WiaImgFmt_XMLMIC, ""},     {WiaImgFmt_RAWBAR, "WBAR"},
                                                        {WiaImgFmt_RAWPAT, "WPAT"}, {WiaImgFmt_RAWMIC, "WMIC"}};
    for (const auto& [format, tag] : tags) {
        if (!s.select_format(format, TYMED_FILE)) continue;
        const Scan scan = s.scan();
        if (!scan.delivered()) {
            s.trial.skip(transfer_35, {s.facts.path + " has read no code"});
            continue;
        }
        const MappedFile file = scan.streams.front().file.map();
        const std::string_view data = as_text(file.bytes());
        const std::string fault = *tag == '\0' ? xml_fault(std::string(data)) : raw_fault(data, tag);
        s.expect(transfer_35, fault.empty(), cat("the ", guid_name(format), " data is malformed: ", fault));
    }
}

const Scenario reader_table[] = {{"readers", Scope::settings, {transfer_35}, read_codes, DriverModel::wia2}};

}  // namespace

Scenarios reader_scenarios() { return reader_table; }

}  // namespace wia::check
