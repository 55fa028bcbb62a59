#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include <wia/records.hpp>
#ifndef _WIN32
#include <wia/scratch_file.hpp>
#endif

namespace wia {

// The client's end of a transfer. An exception from it fails the transfer, and is thrown again when that has ended.
// Its methods may list items, and describe and read properties, which gives the values that the service has stored.
// They may also call Service::interrupt. Whatever needs the driver throws WIA_ERROR_BUSY.
class TransferSink {
public:
    enum class Choice { take, skip, cancel };

    virtual ~TransferSink() = default;

    virtual Choice begin_stream(const StreamInfo&) { return Choice::take; }
    // Drivers go back to repair headers, so offsets come in any order.
    virtual void write(std::uint64_t /*offset*/, std::span<const std::uint8_t>) {}
    virtual void resize(std::uint64_t /*size*/) {}
    // Fills `bytes` from the stream: for an upload, or for a driver that reads back what it wrote.
    virtual void read(std::uint64_t offset, std::span<std::uint8_t> bytes);
    // A page boundary inside a stream that holds several.
    virtual void new_page() {}
    // Follows each stream that was taken. `whole` says that the driver is known to have finished it.
    virtual void end_stream(bool /*whole*/) {}

    virtual void progress(int /*percent*/) {}
    // A status such as WIA_STATUS_WARMING_UP, or an error such as a jam. Return S_OK to have the driver carry on,
    // S_FALSE to cancel, or WIA_STATUS_NOT_HANDLED, after which an error ends the transfer.
    virtual HRESULT device_status(HRESULT) { return WIA_STATUS_NOT_HANDLED; }
    // The same, with how far the device has got, as in warming up.
    virtual HRESULT device_status_at(HRESULT status, int /*percent*/) { return device_status(status); }
};

// Passes everything on, except for what a derived class overrides.
class SinkRelay : public TransferSink {
public:
    explicit SinkRelay(TransferSink& sink) : sink_(sink) {}

    Choice begin_stream(const StreamInfo& stream) override { return sink_.begin_stream(stream); }
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override { sink_.write(offset, bytes); }
    void resize(std::uint64_t size) override { sink_.resize(size); }
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override { sink_.read(offset, bytes); }
    void new_page() override { sink_.new_page(); }
    void end_stream(bool whole) override { sink_.end_stream(whole); }
    void progress(int percent) override { sink_.progress(percent); }
    HRESULT device_status_at(HRESULT status, int percent) override { return sink_.device_status_at(status, percent); }

protected:
    TransferSink& sink_;
};

#ifndef _WIN32

// One finished file from the driver. A TIFF may hold several pages.
struct Page {
    StreamInfo stream;
    ScratchFile file;
};

// Collects each stream in a file without a name, and hands over those that are whole.
class PageCollector : public TransferSink {
public:
    // A page can be published without copying if `folder` is on the file system where it is to go.
    explicit PageCollector(std::function<void(Page)> on_page,
                           std::filesystem::path folder = std::filesystem::temp_directory_path())
        : on_page_(std::move(on_page)), folder_(std::move(folder)) {}

    Choice begin_stream(const StreamInfo& stream) override;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    void resize(std::uint64_t size) override;
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override;
    void end_stream(bool whole) override;

private:
    Page& page();

    std::function<void(Page)> on_page_;
    std::filesystem::path folder_;
    std::optional<Page> page_;
    std::uint64_t unbroken_ = 0;  // Bytes from the start that have all been written.
};

#endif

}  // namespace wia
