// The GUIDs and threading models among the registry values.
#include <wia/names.hpp>

#include "com_classes.hpp"

namespace wia {
namespace {

std::string text_in(const InfRegistry::Entry& entry) {
    const auto* text = std::get_if<std::string>(&entry.value.data);
    return text ? *text : "";
}

void judge_guid(InfReview& review, const InfPlace& place, std::string_view text) {
    // parse_guid also takes symbols, and digits without braces.
    const auto guid = parse_guid(text);
    review.expect(inf_06, guid && equal_ignoring_case(guid_text(*guid), text), place,
                  cat(in_quotes(text), " is not a GUID in braces"));
}

void judge_guids(InfReview& review) {
    for (const auto& [key, name] : {std::pair{"", "USDClass"}, {"", "CLSID"}, {"DeviceData", "UI Class ID"}}) {
        const InfRegistry::Entry* entry = review.registry.find(RegistryValue::Root::device, key, name);
        if (entry && !text_in(*entry).empty()) judge_guid(review, {name, entry->line}, text_in(*entry));
    }
    for (const InfSection* install : review.model.install) {
        for (const InfReference& list : review.list(*install, "Events")) {
            const InfSection* events = review.inf.find(list.name);
            if (!events) continue;
            for (const InfLine& line : events->lines)
                judge_guid(review, InfPlace::in(*events, line.key, &line), review.text(line, 1));
        }
    }
}

// Microsoft demands Both of two kinds of extension, and gives it to every minidriver. Free keeps a driver in the
// service's apartment just as well.
void judge_threading(InfReview& review) {
    std::set<std::string> need_both = extension_classes(review, "SegmentationFilter");
    need_both.merge(extension_classes(review, "ErrorHandler"));
    const std::string driver = guid_text(review.model.installation.class_id);
    for (const ComServer& server : com_servers(review)) {
        const InfRegistry::Entry* entry =
            review.registry.find(RegistryValue::Root::classes, server.key, "ThreadingModel");
        const std::string given = entry ? text_in(*entry) : "";
        const InfPlace place{server.key + " ThreadingModel", entry ? entry->line : server.line};
        const auto expect_among = [&](const std::set<std::string>& models, std::string_view wanted) {
            review.expect(inf_14, models.contains(lowercase(given)), place,
                          cat(given.empty() ? "none is given" : "it is " + in_quotes(given), ", but ", wanted));
        };
        if (need_both.contains(server.class_id))
            expect_among({"both"}, "a segmentation filter or an error handler needs \"Both\"");
        else if (equal_ignoring_case(server.class_id, driver))
            expect_among({"both", "free"}, "a minidriver needs \"Both\"");
        else
            expect_among({"", "single", "apartment", "both", "free", "neutral"},
                         "COM knows only Apartment, Both, Free and Neutral");
    }
}

}  // namespace

void judge_registry(InfReview& review) {
    judge_guids(review);
    judge_threading(review);
}

}  // namespace wia
