// Memory apart from every heap, with a wide stretch on each side that faults at a touch.
#pragma once

#include <span>

#include <wiakit/base.h>

namespace drivers {

class GuardedPages {
public:
    // The size is rounded up to whole pages. Throws std::bad_alloc.
    explicit GuardedPages(std::size_t size);
    GuardedPages(const GuardedPages&) = delete;
    GuardedPages& operator=(const GuardedPages&) = delete;
    ~GuardedPages();

    std::span<BYTE> bytes() const { return bytes_; }

private:
    std::span<BYTE> bytes_;
};

}  // namespace drivers
