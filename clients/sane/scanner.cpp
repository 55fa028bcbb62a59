#include "scanner.hpp"

namespace wia::sane {
namespace {

Error cancellation() { return {E_ABORT, "the scan was cancelled"}; }

}  // namespace

void Scanner::leave_frame() {
    if (std::exchange(stage_, Stage::idle) == Stage::frame_ended && !frames_->next_frame()) frames_.reset();
}

void Scanner::end_batch() {
    stage_ = Stage::idle;
    frames_.reset();
    pages_.clear();
    failure_.reset();
}

Options& Scanner::options_to_change() {
    if (is_reading()) throw Error(WIA_ERROR_BUSY, "an option cannot change in the middle of a page");
    leave_frame();
    return options_;
}

SANE_Parameters Scanner::parameters() const {
    return stage_ != Stage::idle && !cancelled_ ? frames_->parameters() : options_.estimate();
}

void Scanner::transfer() {
    options_.prepare_scan();
    PageCollector collector([this](Page page) { pages_.push_back(std::move(page)); });
    try {
        if (options_.source().item.scan(collector) == S_FALSE) throw cancellation();
        if (!pages_.empty()) return;
        throw Error(options_.source().is_feeder() ? WIA_ERROR_PAPER_EMPTY : E_FAIL, "the driver delivered no page");
    } catch (const Error& error) {
        failure_ = error;
    }
}

void Scanner::start() {
    // In this order, a cancel that comes between the two still stops the transfer.
    service_.clear_interrupt();
    if (cancelled_.exchange(false)) end_batch();
    if (stage_ == Stage::reading) throw Error(WIA_ERROR_BUSY, "the last page has been neither read nor cancelled");
    try {
        leave_frame();
        if (!frames_) {
            if (pages_.empty() && !failure_) transfer();
            if (cancelled_) throw cancellation();
            if (pages_.empty()) throw Error(failure_.value());
            frames_.emplace(pages_.front().file);
            pages_.pop_front();
        }
        stage_ = Stage::reading;
    } catch (...) {
        end_batch();
        throw;
    }
}

std::optional<std::size_t> Scanner::read(std::span<SANE_Byte> buffer) {
    if (stage_ == Stage::idle && !cancelled_) throw Error::usage("no scan has been started");
    try {
        if (cancelled_) throw cancellation();
        const std::size_t count = frames_->read(buffer);
        if (count > 0 || buffer.empty()) return count;
        stage_ = Stage::frame_ended;
        return std::nullopt;
    } catch (...) {
        end_batch();
        throw;
    }
}

void Scanner::cancel() {
    cancelled_ = true;
    service_.interrupt();
}

}  // namespace wia::sane
