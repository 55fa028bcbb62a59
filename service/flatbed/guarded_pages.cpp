#include "guarded_pages.hpp"

#include <new>

#ifndef _WIN32
#include <sys/mman.h>
#endif

namespace drivers {
namespace {

// A multiple of the page size of any system.
constexpr std::size_t granule = std::size_t{64} * 1024;
// It takes only addresses. It is wide because memcpy may begin a long copy at the far end.
constexpr std::size_t barrier = std::size_t{128} * 1024 * 1024;

#ifdef _WIN32
void* reserve(std::size_t size) { return VirtualAlloc(nullptr, size, MEM_RESERVE, PAGE_NOACCESS); }
bool commit(BYTE* start, std::size_t size) { return VirtualAlloc(start, size, MEM_COMMIT, PAGE_READWRITE) != nullptr; }
void release(void* start, std::size_t) { VirtualFree(start, 0, MEM_RELEASE); }
#else
void* reserve(std::size_t size) {
    void* start = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? nullptr : start;
}
bool commit(BYTE* start, std::size_t size) { return mprotect(start, size, PROT_READ | PROT_WRITE) == 0; }
void release(void* start, std::size_t size) { munmap(start, size); }
#endif

}  // namespace

GuardedPages::GuardedPages(std::size_t size) {
    size = (size + granule - 1) / granule * granule;
    auto* start = static_cast<BYTE*>(reserve(size + 2 * barrier));
    if (!start) throw std::bad_alloc();
    bytes_ = {start + barrier, size};
    if (commit(bytes_.data(), size)) return;
    release(start, size + 2 * barrier);
    throw std::bad_alloc();
}

GuardedPages::~GuardedPages() { release(bytes_.data() - barrier, bytes_.size() + 2 * barrier); }

}  // namespace drivers
