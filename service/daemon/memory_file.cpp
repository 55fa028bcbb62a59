#include "memory_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {

MemoryFile::MemoryFile(const char* purpose, std::size_t size)
    : descriptor_(memfd_create(purpose, MFD_CLOEXEC | MFD_ALLOW_SEALING)) {
    const int file = descriptor_.get();
    if (!descriptor_ || fchmod(file, 0600) != 0 || ftruncate(file, static_cast<off_t>(size)) != 0 ||
        fcntl(file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) != 0) {
        throw Error::from_errno("the daemon cannot create shared memory");
    }
}

std::string MemoryFile::path() const { return cat("/proc/", getpid(), "/fd/", descriptor_.get()); }

}  // namespace wia
