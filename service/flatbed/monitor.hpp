// Judges a microdriver's answers by the micro rules. It only reports: a scan goes the same way without it.
#pragma once

#include <cstdint>

#include "commands.hpp"
#include "scan_buffer.hpp"

namespace drivers {

// The after_ methods belong within the traced call, so that a finding's last calls end with it.
class Monitor {
public:
    explicit Monitor(const SCANINFO& info) : info_(info) {}

    static void on_export(const char* name, bool found);

    void before_command(const Command& command, const VAL& value);
    // `frame` is where the stack ended when MicroEntry was called.
    void after_command(const Command& command, const VAL& value, HRESULT result, const void* frame);
    void after_set_window(const SCANWINDOW& asked, bool window_is_kept);
    void after_scan(LONG phase, LONG length, LONG received, HRESULT result, const Overrun& overrun);

    static void on_whole_page();
    // Scan has long given nothing, short of `rows` rows of `row_bytes` each.
    void on_stall(LONG rows, std::size_t row_bytes, DWORD seconds) const;

private:
    void judge_description() const;
    void judge_setting(const Command& command) const;
    void judge_image_members() const;

    const SCANINFO& info_;
    // Of the command in progress.
    LONG argument_ = 0;
    LONG setting_before_ = 0;

    bool in_own_format_ = false;
    LONG depth_ = 0;
    SCANWINDOW asked_{};
    bool window_is_kept_ = false;
    std::int64_t delivered_ = 0;  // Since SCAN_FIRST.
};

}  // namespace drivers
