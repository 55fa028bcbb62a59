#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

#include <wia/descriptor.hpp>

namespace wia {

// A whole file's bytes, mapped for reading.
class MappedFile {
public:
    explicit MappedFile(int descriptor);
    explicit MappedFile(const std::filesystem::path& path);

    std::span<const std::uint8_t> bytes() const { return {start_.get(), size_}; }
    // Gives back the memory that reading has taken so far. The bytes stay readable.
    void release_pages() const;

private:
    void map(int descriptor);

    std::shared_ptr<const std::uint8_t> start_;
    std::size_t size_ = 0;
};

// A file that has no name until it is whole, so that a failure or a kill leaves nothing behind.
class ScratchFile {
public:
    explicit ScratchFile(const std::filesystem::path& folder);

    int descriptor() const { return descriptor_.get(); }
    std::uint64_t size() const;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes);
    void resize(std::uint64_t size);
    // What has not been written reads as zeros.
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    MappedFile map() const { return MappedFile(descriptor()); }

    // Gives it this name in one step. An earlier file of that name stays intact until then.
    void publish(const std::filesystem::path& name) const;

private:
    std::filesystem::path folder_;
    Descriptor descriptor_;
};

inline std::string_view as_text(std::span<const std::uint8_t> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline std::span<const std::uint8_t> as_octets(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

// Whether the name is written to and not replaced: a device, a pipe, or a link to this process's output.
bool is_stream(const std::filesystem::path& name);

// Where to make a file that is to get this name: its folder, or the temporary one for a stream.
std::filesystem::path scratch_folder_for(const std::filesystem::path& name);
// Replaces the file in one step, or writes to it if it is a stream.
void write_file(const std::filesystem::path& name, std::string_view content);

}  // namespace wia
