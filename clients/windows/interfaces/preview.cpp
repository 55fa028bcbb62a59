// IWiaPreview: one scan, which the driver's filters then work on as often as the application likes.
#include "compatibility.hpp"
#include "extensions.hpp"
#include "items.hpp"
#include "stream_transfer.hpp"
#include "streams.hpp"

namespace wia::windows {
namespace {

// Gives an item other values while it lives.
class BorrowedSettings {
public:
    BorrowedSettings(const ItemHandle& item, const std::vector<Assignment>& settings) : item_(item) {
        for (const Assignment& setting : settings) own_.push_back({setting.id, item.get(setting.id)});
        item.restore(settings);
    }
    BorrowedSettings(const BorrowedSettings&) = delete;
    ~BorrowedSettings() {
        answer([&] { item_.restore(own_); });
    }

private:
    const ItemHandle& item_;
    std::vector<Assignment> own_;
};

class Preview final : public ComObject<IWiaPreview> {
public:
    STDMETHODIMP GetNewPreview(LONG, IWiaItem2* object, IWiaTransferCallback* callback) override {
        return locked([&] {
            scan_.reset();
            const ItemHandle item = handle_behind(object);
            required(callback, "the callback");
            auto filter = try_extension<IWiaImageFilter>(*item.connection, extension_kind::image_filter);
            if (filter)
                require(filter->InitializeFilter(object, callback), "IWiaImageFilter::InitializeFilter");
            else
                tell("note: the driver has no image filter, so Windows would refuse GetNewPreview");
            const BorrowedSettings previewing(item, {{WIA_IPS_PREVIEW, WIA_PREVIEW_SCAN}});
            Unfiltered image = acquire_unfiltered(item, *callback, error_handlers(item, *callback));
            if (!image.stream) return image.result;
            const auto first = filter ? query<IWiaTransferCallback>(*filter) : retained(*callback);
            const HRESULT result =
                replay(item, *image.stream, required(first.get(), "the filter's IWiaTransferCallback"));
            if (filter) filter->ApplyProperties(query<IWiaPropertyStorage>(*object).get());
            scan_ = {item, geometry_of(item), std::move(image.stream), std::move(filter)};
            return result;
        });
    }

    STDMETHODIMP UpdatePreview(LONG, IWiaItem2* object, IWiaTransferCallback* callback) override {
        return locked([&] {
            const ItemHandle item = handle_behind(object);
            const Scan& scan = last_scan();
            if (!scan.filter) throw Error(E_NOTIMPL, "the driver has no image filter");
            const auto at = [&](PROPID id) {
                return static_cast<LONG>(bits_in(std::ranges::find(scan.geometry, id, &Assignment::id)->value));
            };
            const RECT area{at(WIA_IPS_XPOS), at(WIA_IPS_YPOS), at(WIA_IPS_XPOS) + at(WIA_IPS_XEXTENT),
                            at(WIA_IPS_YPOS) + at(WIA_IPS_YEXTENT)};
            const BorrowedSettings previewing(item, {{WIA_IPS_PREVIEW, WIA_PREVIEW_SCAN}});
            require(scan.filter->SetNewCallback(&required(callback, "the callback")),
                    "IWiaImageFilter::SetNewCallback");
            return scan.filter->FilterPreviewImage(0, object, area, scan.image.get());
        });
    }

    // The filter needs the item as it was when the image was scanned.
    STDMETHODIMP DetectRegions(LONG) override {
        return locked([&] {
            const Scan& scan = last_scan();
            const auto filter =
                try_extension<IWiaSegmentationFilter>(*scan.item.connection, extension_kind::segmentation_filter);
            if (!filter) throw Error(E_NOTIMPL, "the driver has no segmentation filter");
            const BorrowedSettings as_scanned(scan.item, scan.geometry);
            return filter->DetectRegions(0, scan.image.get(), make_item2(scan.item).get());
        });
    }

    STDMETHODIMP Clear() override {
        return locked([&] { return scan_.reset(), S_OK; });
    }

private:
    struct Scan {
        ItemHandle item;
        std::vector<Assignment> geometry;
        ComPtr<IStream> image;
        ComPtr<IWiaImageFilter> filter;  // Or null.
    };

    static std::vector<Assignment> geometry_of(const ItemHandle& item) {
        const std::vector<PROPID> ids{WIA_IPS_XRES,    WIA_IPS_YRES,    WIA_IPS_XPOS,     WIA_IPS_YPOS,
                                      WIA_IPS_XEXTENT, WIA_IPS_YEXTENT, WIA_IPS_ROTATION, WIA_IPA_FORMAT};
        std::vector<Assignment> geometry;
        for (Value& value : item.read(ids)) geometry.push_back({ids[geometry.size()], std::move(value)});
        return geometry;
    }

    HRESULT locked(const std::function<HRESULT()>& body) {
        const std::lock_guard lock(mutex_);
        return answer(body);
    }

    // With its image rewound.
    const Scan& last_scan() const {
        if (!scan_) throw Error(E_UNEXPECTED, "GetNewPreview must come first");
        seek(*scan_->image, 0);
        return *scan_;
    }

    std::recursive_mutex mutex_;
    std::optional<Scan> scan_;
};

}  // namespace

ComPtr<IWiaPreview> make_preview() { return ComPtr<IWiaPreview>(new Preview); }

}  // namespace wia::windows
