#pragma once

#include <wia/client.hpp>
#include <wia/image.hpp>

namespace wia::test {

struct Scanned {
    HRESULT result = S_OK;  // Or the code of the Error.
    std::string error;
    std::vector<std::string> files;  // The content of each whole stream.
    std::vector<StreamInfo> streams;

    // Every page of every file.
    std::vector<Image> images() const;
};

// Item::scan, which keeps the finished pages of a transfer that fails.
Scanned scan_all(const Item& item, const TransferOptions& options = {});
std::vector<Image> images_in(const std::filesystem::path& file);
// Fails the test if none comes.
Event await_event(const Service& service);

}  // namespace wia::test
