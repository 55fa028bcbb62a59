#pragma once

#include <poll.h>

#include <wia/descriptor.hpp>

#include "stream.hpp"
#include "usbip.hpp"

namespace wia::usb {

// On Linux. A file will do as well.
class SocketStream final : public Stream {
public:
    explicit SocketStream(Descriptor descriptor) : descriptor_(std::move(descriptor)) {}

    int descriptor() const { return descriptor_.get(); }

    bool read(Buffer bytes) override {
        // A header may be long in coming, and a blocked read is also woken whenever the peer takes what was sent.
        if (pollfd source{descriptor(), POLLIN, 0}; bytes.size() == Header::size)
            TEMP_FAILURE_RETRY(poll(&source, 1, -1));
        while (!bytes.empty()) {
            const ssize_t count = TEMP_FAILURE_RETRY(::read(descriptor(), bytes.data(), bytes.size()));
            if (count <= 0) return false;
            bytes = bytes.subspan(static_cast<std::size_t>(count));
        }
        return true;
    }

    bool write(View bytes) override {
        return write_all(descriptor(), {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    }

private:
    Descriptor descriptor_;
};

}  // namespace wia::usb
