// The [Version] section.
#include <algorithm>
#include <chrono>

#include "inf_review.hpp"

namespace wia {
namespace {

constexpr std::string_view image_class = "{6BDD1FC6-810F-11D0-BEC7-08002BE2092F}";

void judge_signature(InfReview& review, const InfSection& version) {
    const std::string signature = review.text(version, "Signature");
    const bool known = equal_ignoring_case(signature, "$Windows NT$") || equal_ignoring_case(signature, "$Chicago$");
    review.expect(inf_01, known, InfPlace::of(version, "Signature"),
                  signature.empty() ? "there is no signature"
                                    : cat("the signature is ", in_quotes(signature), ", not \"$Windows NT$\""));
}

// A multifunction printer or a video device stays in its own class, and the service finds it by this interface.
bool adds_image_interface(const InfReview& review) {
    const auto is_image = [&](const InfLine& line) {
        return equal_ignoring_case(line.key, "AddInterface") && equal_ignoring_case(review.text(line), image_class);
    };
    return std::any_of(review.steps().begin(), review.steps().end(), [&](const InfSection* step) {
        return step->find("WIASection") || std::any_of(step->lines.begin(), step->lines.end(), is_image);
    });
}

// The GUID decides, and the name counts only where there is none.
void judge_class(InfReview& review, const InfSection& version) {
    const std::string name = review.text(version, "Class");
    const std::string guid = review.text(version, "ClassGuid");
    const bool named_image = equal_ignoring_case(name, "Image");
    const bool is_image = guid.empty() ? named_image : equal_ignoring_case(guid, image_class);
    const bool blames_guid = !guid.empty() && (named_image || name.empty());
    if (!review.expect(inf_02, is_image || adds_image_interface(review),
                       InfPlace::of(version, blames_guid ? "ClassGuid" : "Class"),
                       blames_guid    ? cat("the class is ", in_quotes(guid), ", not Image's ", image_class)
                       : name.empty() ? "there is no class"
                                      : cat("the class is ", in_quotes(name), ", not Image")))
        return;
    review.expect(inf_03, !guid.empty(), InfPlace::of(version, "ClassGuid"), "the class has a name but no GUID");
    review.expect(inf_03, is_image ? named_image : !name.empty(), InfPlace::of(version, "Class"),
                  name.empty() ? "the class has a GUID but no name"
                               : cat("the class of this GUID is Image, not ", in_quotes(name)));
}

void judge_catalog(InfReview& review, const InfSection& version) {
    const char* key = "CatalogFile";
    for (const char* decorated : {"CatalogFile.NT", "CatalogFile.NTamd64"})
        key = version.find(decorated) ? decorated : key;
    const std::string file = review.text(version, key);
    review.expect(inf_03, lowercase(file).ends_with(".cat"), InfPlace::of(version, key),
                  file.empty() ? "no catalog is named, so the package cannot be signed"
                               : cat(in_quotes(file), " is not a .cat file"));
}

// Empty unless every part is a decimal number of 16 bits.
std::vector<std::uint16_t> decimal_parts(std::string_view text, char separator) {
    std::vector<std::uint16_t> numbers;
    for (const std::string& part : split(text, separator)) {
        const auto number = parse_integer(part);
        if (!number || *number > UINT16_MAX || part.find_first_not_of("0123456789") != std::string::npos) return {};
        numbers.push_back(static_cast<std::uint16_t>(*number));
    }
    return numbers;
}

// The reference asks for two digits in month and day, but an INF in Microsoft's WIA guide has one.
bool is_driver_date(std::string text) {
    using namespace std::chrono;
    std::replace(text.begin(), text.end(), '-', '/');
    const std::vector<std::uint16_t> parts = decimal_parts(text, '/');
    return parts.size() == 3 && parts[0] <= 12 && parts[1] <= 31 && parts[2] >= 1000 && parts[2] <= 9999 &&
           year_month_day(year(parts[2]), month(parts[0]), day(parts[1])).ok();
}

bool is_driver_version(std::string_view text) {
    const std::vector<std::uint16_t> parts = decimal_parts(text, '.');
    return parts.size() <= 4 && std::any_of(parts.begin(), parts.end(), [](std::uint16_t part) { return part > 0; });
}

void judge_date_and_version(InfReview& review, const InfSection& section) {
    const InfPlace place = InfPlace::of(section, "DriverVer");
    const InfLine* line = section.find("DriverVer");
    review.expect(inf_03, line != nullptr, place, "the driver has no date and version");
    if (!line) return;
    const auto [date, number] = driver_version_in({review.text(*line, 0), review.text(*line, 1)});
    review.expect(inf_03, is_driver_date(date), place, cat(in_quotes(date), " is not a date as mm/dd/yyyy"));
    review.expect(inf_03, is_driver_version(number), place,
                  cat(in_quotes(number), " is not a version as w.x.y.z, above 0.0.0.0 and with parts up to 65535"));
}

}  // namespace

void judge_version(InfReview& review) {
    const InfSection& version = *review.inf.find("Version");
    judge_signature(review, version);
    judge_class(review, version);
    review.expect(inf_03, !review.text(version, "Provider").empty(), InfPlace::of(version, "Provider"),
                  "no provider is named");
    // stampinf can write both of the entries that remain.
    if (review.inf.awaits_stamping()) return;
    judge_catalog(review, version);
    judge_date_and_version(review, version);
    if (review.install().find("DriverVer")) judge_date_and_version(review, review.install());
}

}  // namespace wia
