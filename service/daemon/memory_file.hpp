#pragma once

#include <string>

#include <wia/descriptor.hpp>

namespace wia {

// Shared memory that has no name to leave behind, and whose size nobody can change under a mapping.
class MemoryFile {
public:
    MemoryFile(const char* purpose, std::size_t size);

    // Other processes of this user open it by this path for as long as the object lives.
    std::string path() const;

private:
    Descriptor descriptor_;
};

}  // namespace wia
