#include "inf_judge.hpp"

#include <algorithm>
#include <filesystem>

#include "com_classes.hpp"

namespace wia {
namespace {

// An undecorated models section is for 32-bit Windows, which is no fault if a decorated one installs the driver too.
const InfModel& model_for_amd64(const InfFile& inf, const std::vector<InfModel>& models, const InfModel& model) {
    if (is_for_amd64(inf, model)) return model;
    const auto twin = std::find_if(models.begin(), models.end(), [&](const InfModel& other) {
        return !other.fault && other.installation.class_id == model.installation.class_id && is_for_amd64(inf, other) &&
               (!model.is_microdriver() || equal_ignoring_case(other.module, model.module));
    });
    return twin == models.end() ? model : *twin;
}

}  // namespace

InfReport judge_inf(const InfFile& inf, const std::vector<InfModel>& models, const InfModel& model) {
    InfReview review(inf, model_for_amd64(inf, models, model));
    judge_version(review);
    judge_device(review);
    judge_references(review);
    judge_files(review);
    judge_registry(review);

    InfReport report{.file = std::filesystem::path(inf.name()).filename(),
                     .faults = review.faults(),
                     .has_image_filter = !extension_classes(review, "ImageProcessingFilter").empty()};
    for (const Rule rule : review.judged()) report.judged.push_back(id_of(rule));
    return report;
}

}  // namespace wia
