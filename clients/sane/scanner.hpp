#pragma once

#include <atomic>
#include <deque>

#include <wia/error.hpp>
#include <wia/service.hpp>

#include "frame.hpp"
#include "options.hpp"

namespace wia::sane {

// What a SANE handle stands for: one connection to a device.
//
// A WIA driver may write a page from the bottom up, or mend its header last, and SANE needs the exact size and then the
// top row. So `start` runs a whole transfer into files that have no name, and `read` serves them.
class Scanner {
public:
    Scanner(Service service, std::string_view device) : service_(std::move(service)), options_(service_.open(device)) {}

    Options& options() { return options_; }
    // Throws while a frame is being read. A page that has been scanned already keeps the old settings.
    Options& options_to_change();
    // Exact from `start` until the next change of an option.
    SANE_Parameters parameters() const;
    bool is_reading() const { return stage_ == Stage::reading && !cancelled_; }

    void start();
    // Returns the count of bytes, or nothing at the end of the frame.
    std::optional<std::size_t> read(std::span<SANE_Byte> buffer);
    // This alone may be called from any thread and from a signal handler.
    void cancel();

private:
    enum class Stage { idle, reading, frame_ended };

    void transfer();
    void leave_frame();
    void end_batch();

    Service service_;
    Options options_;
    std::atomic<bool> cancelled_ = false;
    Stage stage_ = Stage::idle;
    std::optional<Frames> frames_;
    // The rest of the last transfer, such as the back of a sheet, and the failure that came after those pages.
    std::deque<Page> pages_;
    std::optional<Error> failure_;
};

}  // namespace wia::sane
