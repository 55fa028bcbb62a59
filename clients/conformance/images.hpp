// Compares what a scan delivered with what the properties promised.
#pragma once

#include "subject.hpp"

namespace wia::check {

// A rule that came into play, and how it fared.
struct Judgement {
    Breach breach;
    bool holds = true;

    // Whether the image is unfit for other rules to judge, and not merely mislabelled.
    bool spoils() const;
};

// `settings` are those that the scan was made with. A format that cannot be decoded here is not judged.
std::vector<Judgement> image_judgements(const SurveyedItem& source, DriverModel model, const Snapshot& settings,
                                        const ReceivedStream& stream);
// Records the judgements of the scan's first file. True if none spoils it.
bool judge_image(Subject& subject, const Scan& scan);

// Records whether each whole file can be decoded. Their sizes may differ, as sheets do.
void judge_headers(Subject& subject, const Scan& scan);

// The pages in a scan's files, of which a TIFF holds several.
int count_pages(const Scan& scan);
// Nothing if it is no image that can be decoded.
std::optional<Thumbnail> thumbnail_of(const ReceivedStream& stream, const std::string& caption);

}  // namespace wia::check
