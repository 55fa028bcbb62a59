#pragma once

#include <filesystem>
#include <fstream>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {

// Reads pieces of a file whose offsets cannot be trusted. A read beyond the end throws a usage Error.
class BinaryFile {
public:
    // `path` is UTF-8.
    explicit BinaryFile(std::string path)
        : path_(std::move(path)),
          stream_(std::filesystem::path(std::u8string(path_.begin(), path_.end())), std::ios::binary) {
        if (!stream_) throw Error::from_errno("cannot read " + path_, Error::Blame::user);
        size_ = static_cast<std::uint64_t>(std::max<std::streamoff>(stream_.seekg(0, std::ios::end).tellg(), 0));
    }

    bool starts_with(std::string_view signature) { return text(0).starts_with(signature); }

    template <class Record>
    std::vector<Record> read_array(std::uint64_t offset, std::size_t count) {
        if (count > size_ / sizeof(Record)) throw damaged();
        std::vector<Record> records(count);
        if (!seek(offset).read(reinterpret_cast<char*>(records.data()),
                               static_cast<std::streamsize>(count * sizeof(Record))))
            throw damaged();
        return records;
    }

    template <class Record>
    Record read(std::uint64_t offset) {
        return read_array<Record>(offset, 1).front();
    }

    // Up to a zero byte, the end of the file, or a length that no name has.
    std::string text(std::uint64_t offset) {
        char characters[1024] = {};
        seek(offset).get(characters, sizeof characters, '\0');
        return characters;
    }

    Error damaged() const {
        return Error::usage(cat("cannot load ", path_, " as a driver: the file is damaged or cut short"));
    }

private:
    std::istream& seek(std::uint64_t offset) {
        stream_.clear();
        return stream_.seekg(static_cast<std::streamoff>(offset));
    }

    std::string path_;
    std::ifstream stream_;
    std::uint64_t size_ = 0;
};

}  // namespace wia
