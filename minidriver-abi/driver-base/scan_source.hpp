// The properties of an item that scans, in either driver model: what they are, and how each follows the others.
#pragma once

#include "scanner_device.hpp"

namespace drivers {

struct ScanSource {
    const ScannerModel& model;
    Size area;
    std::span<const WIA_FORMAT_INFO> formats;  // The default first.
    bool rotates = false;

    // Adds to `properties` and declares them all. Follow it with describe_image().
    void declare(Item item, PropertyList properties) const;
    // Checks what the client wrote, and adjusts what it did not write to fit. Follow it with describe_image().
    void validate(Item item, PropertySpecs written, IWiaMiniDrv& driver) const;
    // Updates the read-only properties that describe the image to come.
    void describe_image(Item item) const;
    ScanSettings settings(Item item) const;
};

inline LONG to_pixels(LONG thousandths, LONG resolution) { return thousandths * resolution / 1000; }

// Refuses the combinations of DOCUMENT_HANDLING_SELECT bits that contradict themselves.
void validate_sides(LONG select);

// WIA_DPA_CONNECT_STATUS and the document handling capabilities and status, which a scanner's root has.
void add_scanner_status(PropertyList& root, const ScannerModel& model);
void refresh_scanner_status(Item root, PropertySpecs wanted, ScannerDevice& device);

// Limits that no model states.
constexpr LONG most_pages = 9999;
constexpr Size smallest_sheet{1000, 1000};

}  // namespace drivers
