#include "transfers.hpp"

namespace wia::test {

std::vector<Image> Scanned::images() const {
    std::vector<Image> all;
    for (const std::string& file : files) {
        for (Image& image : decode_pages(as_octets(file))) all.push_back(std::move(image));
    }
    return all;
}

Scanned scan_all(const Item& item, const TransferOptions& options) {
    Scanned scanned;
    PageCollector collector([&](const Page& page) {
        scanned.files.emplace_back(as_text(page.file.map().bytes()));
        scanned.streams.push_back(page.stream);
    });
    try {
        scanned.result = item.scan(collector, options);
    } catch (const Error& error) {
        scanned.result = error.code();
        scanned.error = error.what();
    }
    return scanned;
}

std::vector<Image> images_in(const std::filesystem::path& file) { return decode_pages(MappedFile(file).bytes()); }

Event await_event(const Service& service) {
    if (auto event = service.next_event(std::chrono::seconds(120))) return *event;
    throw Error(E_FAIL, "no event came");
}

}  // namespace wia::test
