// The model's line, and what its install section says that the device is.
#include <algorithm>

#include "inf_review.hpp"

namespace wia {
namespace {

// MAX_DEVICE_ID_LEN, which counts the terminator.
constexpr std::size_t device_id_limit = 200;

// Why no device can report this id. Empty if one can.
std::string flaw_of_device_id(std::string_view id) {
    if (id.size() >= device_id_limit)
        return cat("an id has ", id.size(), " characters, and the most is ", device_id_limit - 1);
    const std::string folded = lowercase(id);
    if (!folded.starts_with("usb\\vid_")) return {};
    for (const std::string& part : split(folded.substr(4), '&')) {
        const bool is_number = part.starts_with("vid_") || part.starts_with("pid_");
        if (is_number && (part.size() != 8 || part.find_first_not_of("0123456789abcdef", 4) != std::string::npos))
            return cat("no device reports ", id, ", since VID_ and PID_ take four hexadecimal digits");
    }
    return {};
}

void judge_device_ids(InfReview& review) {
    const InfLine& entry = *review.model.entry;
    std::vector<std::string> flaws;
    bool can_match = false;
    for (const std::string& id : review.model.ids) {
        if (std::string flaw = flaw_of_device_id(id); flaw.empty())
            can_match = true;
        else
            flaws.push_back(std::move(flaw));
    }
    const InfPlace place = InfPlace::in(*review.model.listing, review.text(entry), &entry);
    const std::string message = flaws.empty() ? "the model has no hardware or compatible id" : join(flaws, "; ");
    if (review.expect(inf_05, can_match, place, message)) review.expect(inf_06, flaws.empty(), place, message);
}

// The install section, unless only a section that it needs has the directive.
InfPlace place_of_directive(const InfReview& review, std::string_view key) {
    const std::vector<const InfSection*>& sections = review.model.install;
    const auto found =
        std::find_if(sections.rbegin(), sections.rend(), [&](const InfSection* one) { return one->find(key); });
    return InfPlace::of(found == sections.rend() ? review.install() : **found, key);
}

void judge_kind(InfReview& review) {
    const InfModel& model = review.model;
    review.expect(inf_13, model.installation.type != StiDeviceTypeDefault, place_of_directive(review, "DeviceType"),
                  "the type is 0, which is neither a scanner (1), a camera (2) nor video (3)");
    const bool stated = std::any_of(model.install.begin(), model.install.end(),
                                    [](const InfSection* one) { return one->find("Capabilities"); });
    const std::uint32_t capabilities = model.installation.capabilities.value_or(0);
    review.expect(inf_13, !stated || (capabilities & STI_GENCAP_WIA), place_of_directive(review, "Capabilities"),
                  cat(hex(capabilities), " lacks STI_GENCAP_WIA (0x10)"));
}

}  // namespace

bool is_for_amd64(const InfFile& inf, const InfModel& model) {
    const std::vector<std::string> decorations = inf.fields(*model.manufacturer, 1);
    return std::any_of(decorations.begin(), decorations.end(), [](const std::string& decoration) {
        return lowercase(decoration + '.').starts_with("ntamd64.");
    });
}

void judge_device(InfReview& review) {
    const InfLine& manufacturer = *review.model.manufacturer;
    review.expect(
        inf_04, is_for_amd64(review.inf, review.model),
        InfPlace::in(*review.inf.find("Manufacturer"), review.text(manufacturer), &manufacturer),
        cat("there is no NTamd64 decoration, so [", review.model.listing->name, "] is for 32-bit Windows alone"));
    judge_device_ids(review);
    judge_kind(review);
}

}  // namespace wia
