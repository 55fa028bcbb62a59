#pragma once

#include "descriptors.hpp"

namespace wia::usb {

// Bytes to and from a link, or into a recording. One thread may read while another writes.
class Stream {
public:
    virtual ~Stream() = default;

    // Each does all that it is asked, or gives false.
    virtual bool read(Buffer bytes) = 0;
    virtual bool write(View bytes) = 0;
};

}  // namespace wia::usb
