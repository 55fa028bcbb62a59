// A WIA 1.0 scanner on any ScannerDevice. It has one child item, and its root selects the bed or the feeder.
#pragma once

#include "minidriver.hpp"
#include "scan_source.hpp"

namespace drivers {

class Wia1Scanner : public Minidriver {
protected:
    Wia1Scanner() : Minidriver(STI_VERSION, EventModel::polling) {}

    virtual ScannerDevice& device() = 0;
    // A driver may add properties to the root, and describe further items of its own.
    virtual void add_root_properties(PropertyList& /*properties*/) {}
    virtual ScanSource source(Item item);
    // For use up to the end of open_device(). BMP files and MEMORYBMP bands are always offered.
    void offer_format(const GUID& format, LONG tymed) { formats_.push_back({format, tymed}); }

    void declare_properties(Item item) override;
    void validate_properties(Item item, PropertySpecs written) override;

private:
    bool is_online() final { return device().is_online(); }
    void reset_device() final { device().reset(); }
    void cancel_io() final { device().cancel(); }
    void build_tree(IWiaDrvItem& root) final;
    void refresh_properties(Item item, PropertySpecs wanted) final;
    std::span<const WIA_FORMAT_INFO> formats(Item) final { return formats_; }
    void apply_settings(Item item) final;
    HRESULT acquire(Item item, LONG flags, MINIDRV_TRANSFER_CONTEXT& transfer) final;

    void declare_root(Item root);
    bool has_feeder() { return device().model().handling & FEED; }

    std::vector<WIA_FORMAT_INFO> formats_{{WiaImgFmt_BMP, TYMED_FILE}, {WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}};
    ScanJob job_;
};

}  // namespace drivers
