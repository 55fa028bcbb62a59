#include <wia/shared_memory.hpp>

#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {

namespace ipc = boost::interprocess;

struct SharedMemory::Mapping {
    ipc::mapped_region region;
};

SharedMemory::SharedMemory(const std::string& path, std::size_t size) : mapping_(std::make_unique<Mapping>()) {
    try {
        mapping_->region = ipc::mapped_region(ipc::file_mapping(path.c_str(), ipc::read_write), ipc::read_write);
    } catch (const ipc::interprocess_exception& error) {
        throw Error(E_FAIL, cat("cannot map the daemon's shared memory ", path, ": ", error.what()));
    }
    if (bytes().size() < size) throw Error(E_FAIL, cat("the daemon's shared memory ", path, " is too small"));
}

SharedMemory::~SharedMemory() = default;

std::span<std::uint8_t> SharedMemory::bytes() const {
    return {static_cast<std::uint8_t*>(mapping_->region.get_address()), mapping_->region.get_size()};
}

std::span<std::uint8_t> SharedMemory::slot(std::size_t index, std::size_t length) const {
    if (index >= slot_count || length > slot_bytes)
        throw Error(E_UNEXPECTED, "a transfer message points outside the image channel");
    return bytes().subspan(index * slot_bytes, length);
}

}  // namespace wia
