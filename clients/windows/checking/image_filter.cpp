// The image filter is given the driver's own images, as a download and as the preview component would give them.
#include <algorithm>

#include "items.hpp"
#include "probe.hpp"

namespace wia::windows {
namespace {

constexpr RECT small_area{24, 40, 24 + 320, 40 + 240};
constexpr std::size_t odd_piece = 37;

ULONG references_to(IUnknown& object) { return object.AddRef(), object.Release(); }

// A new filter between an item and an application's callback.
class FilterRun {
public:
    explicit FilterRun(FilterProbe& probe) : probe_(probe), filter_(probe.create<IWiaImageFilter>()) {
        if (!filter_) return;
        const HRESULT ready =
            probe.call("InitializeFilter", [&] { return filter_->InitializeFilter(item_.get(), recorder.get()); });
        if (ready == E_NOTIMPL) return;
        if (!probe.expect(filter_02, SUCCEEDED(ready), "InitializeFilter failed with " + hresult_name(ready))) return;
        const bool holds = probe.expect(filter_05, references_to(*item_) > 1 && references_to(*recorder) > 1,
                                        "InitializeFilter took no reference to the item, or none to the callback");
        // A filter that releases what it never took must not end the run.
        if (!holds) item_->AddRef(), recorder->AddRef();
        judges_release_ = holds;
        front_ = query<IWiaTransferCallback>(*filter_);
        probe.expect(filter_01, front_ != nullptr, "the image filter has no IWiaTransferCallback");
    }
    FilterRun(const FilterRun&) = delete;

    ~FilterRun() {
        probe_.call("Release", [&] { return front_.reset(), filter_.reset(), S_OK; });
        if (judges_release_)
            probe_.expect(filter_05, references_to(*item_) == 1 && references_to(*recorder) == 1,
                          "the filter has gone, and the item or the callback is still referenced");
    }

    bool is_ready() const { return front_ != nullptr; }

    HRESULT download(IStream& image, std::size_t piece = 1 << 20) {
        return probe_.call("a download", [&] { return replay(probe_.item, image, *front_, piece); });
    }

    HRESULT ask_for_stream() {
        const ItemInfo& info = probe_.item.node.info;
        IStream* stream = nullptr;
        return probe_.call("GetNextStream", [&] {
            const HRESULT result =
                front_->GetNextStream(0, make_bstr(info.name).get(), make_bstr(info.full_name).get(), &stream);
            if (result == S_OK && stream) stream->Release();
            return result;
        });
    }

    // What the filter makes of the image for the item as it is now. Empty, with a breach, if it fails.
    Bytes preview(IStream& image, const RECT& scanned) {
        const auto other = make_object<Recorder>();
        seek(image, 0);
        const HRESULT result = probe_.call("FilterPreviewImage", [&] {
            require(filter_->SetNewCallback(other.get()), "SetNewCallback");
            const HRESULT filtered = filter_->FilterPreviewImage(0, item_.get(), scanned, &image);
            return filter_->SetNewCallback(recorder.get()), filtered;
        });
        const bool works = probe_.expect(filter_06, SUCCEEDED(result),
                                         "SetNewCallback or FilterPreviewImage failed with " + hresult_name(result)) &&
                           probe_.expect(filter_06, !other->content().empty(),
                                         "FilterPreviewImage wrote nothing to a stream of the new callback's");
        return works ? other->content() : Bytes();
    }

    const ObjectPtr<Recorder> recorder = make_object<Recorder>();

private:
    FilterProbe& probe_;
    const ComPtr<IWiaItem2> item_ = make_item2(probe_.item);
    ComPtr<IWiaImageFilter> filter_;
    ComPtr<IWiaTransferCallback> front_;
    bool judges_release_ = false;
};

void report_image(FilterProbe& probe, Rule rule, const std::string& what, const Bytes& image) {
    const RECT area = probe.area();
    probe.report(filter_report::image,
                 {id_of(rule), what, probe.save(image), cat(area.right - area.left), cat(area.bottom - area.top)});
}

// Gives what the application got.
Bytes probe_download(FilterProbe& probe, IStream& image, const GUID& format) {
    FilterRun run(probe);
    if (!run.is_ready()) return {};
    const std::string what = cat("the filtered ", guid_name(format), " page");
    const HRESULT result = run.download(image);
    if (!probe.expect(filter_02, SUCCEEDED(result), cat(what, " failed with ", hresult_name(result))) ||
        !probe.expect(filter_02, !run.recorder->content().empty(), what + " is empty"))
        return {};
    const auto can_be_read = {WiaImgFmt_BMP,  WiaImgFmt_PNG,  WiaImgFmt_JPEG,
                              WiaImgFmt_EXIF, WiaImgFmt_TIFF, WiaImgFmt_RAW};
    if (std::ranges::count(can_be_read, format) > 0) report_image(probe, filter_02, what, run.recorder->content());
    // A filter may add progress messages of its own.
    std::vector<LONG>& heard = run.recorder->messages;
    heard.erase(
        std::unique(heard.begin(), heard.end(), [](LONG a, LONG b) { return a == b && a == WIA_TRANSFER_MSG_STATUS; }),
        heard.end());
    probe.expect(filter_04,
                 heard == std::vector<LONG>{WIA_TRANSFER_MSG_STATUS, WIA_TRANSFER_MSG_END_OF_STREAM,
                                            WIA_TRANSFER_MSG_END_OF_TRANSFER},
                 "the application did not get STATUS, END_OF_STREAM and END_OF_TRANSFER as they were sent");
    return run.recorder->content();
}

void probe_answers(FilterProbe& probe, IStream& image) {
    for (const HRESULT refusal : {S_FALSE, WIA_STATUS_SKIP_ITEM}) {
        FilterRun run(probe);
        run.recorder->stream_answer = refusal;
        const HRESULT result = run.is_ready() ? run.ask_for_stream() : refusal;
        probe.expect(filter_04, result == refusal,
                     cat("the application's GetNextStream returned ", hresult_name(refusal), ", and the filter's ",
                         hresult_name(result)));
    }
    FilterRun run(probe);
    run.recorder->message_answer = S_FALSE;
    probe.expect(filter_04, !run.is_ready() || run.download(image) == S_FALSE,
                 "the application's TransferCallback returned S_FALSE, and the transfer was not cancelled");
}

// The filtered previews at the two ends of the property's range. Nothing if there are no such.
std::optional<std::pair<Bytes, Bytes>> extremes_of(FilterProbe& probe, FilterRun& run, IStream& image, PROPID id) {
    const std::vector<PropertyInfo> infos = probe.item.describe();
    const auto info = std::ranges::find(infos, id, &PropertyInfo::id);
    const auto* range = info != infos.end() && info->writable() ? std::get_if<ValidRange>(&info->valid) : nullptr;
    if (!range || range->minimum == range->maximum) return std::nullopt;
    const Value own = probe.item.get(id);
    const auto at = [&](const Scalar& value) {
        return probe.item.write({{id, Value(VT_I4, value)}}), run.preview(image, probe.area());
    };
    std::pair ends{at(range->minimum), at(range->maximum)};
    probe.item.write({{id, own}});
    return ends.first.empty() || ends.second.empty() ? std::nullopt : std::optional(ends);
}

void probe_preview(FilterProbe& probe, IStream& image) {
    probe.item.restore({{WIA_IPS_PREVIEW, WIA_PREVIEW_SCAN}});
    FilterRun run(probe);
    if (!run.is_ready()) return;
    if (const auto ends = extremes_of(probe, run, image, WIA_IPS_BRIGHTNESS))
        probe.report(filter_report::darker,
                     {id_of(filter_07), "the preview is no darker at the lowest WIA_IPS_BRIGHTNESS than at the highest",
                      probe.save(ends->first), probe.save(ends->second)});
    if (const auto ends = extremes_of(probe, run, image, WIA_IPS_CONTRAST))
        probe.expect(filter_07, ends->first != ends->second,
                     "the preview is the same at the lowest and the highest WIA_IPS_CONTRAST");
    const RECT scanned = probe.area();
    const LONG width = scanned.right - scanned.left, height = scanned.bottom - scanned.top;
    probe.select_area({scanned.left + width / 4, scanned.top + height / 2, scanned.right - width / 4, scanned.bottom});
    if (const Bytes part = run.preview(image, scanned); !part.empty())
        report_image(probe, filter_06, "the preview of a smaller area", part);
}

}  // namespace

void probe_image_filter(FilterProbe& probe) {
    probe.select_area(small_area);
    const Value usual = probe.item.get(WIA_IPA_FORMAT);
    const ComPtr<IStream> image = probe.scan();
    const Bytes whole = probe_download(probe, *image, usual.guid());
    if (whole.empty()) return;
    if (FilterRun run(probe); run.is_ready())
        probe.expect(filter_03, run.download(*image, odd_piece) == S_OK && run.recorder->content() == whole,
                     cat("the page comes out differently when it is written ", odd_piece, " bytes at a time"));
    probe_answers(probe, *image);
    for (const WIA_FORMAT_INFO& pair : probe.item.formats()) {
        if (pair.lTymed == TYMED_FILE && usual != pair.guidFormatID &&
            probe.item.restore({{WIA_IPA_FORMAT, pair.guidFormatID}}))
            probe_download(probe, *probe.scan(), pair.guidFormatID);
    }
    probe.item.restore({{WIA_IPA_FORMAT, usual}});
    probe_preview(probe, *image);
}

}  // namespace wia::windows
