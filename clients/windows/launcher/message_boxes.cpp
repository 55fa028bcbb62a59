#include "message_boxes.hpp"

#include "com.hpp"
#include "linux_calls.hpp"

namespace wia::windows {
namespace {

// The controls of Wine's message box.
constexpr int text_control = 0xFFFF;
constexpr int icon_control = 0x440;
constexpr int most_acceptances = 2;
constexpr UINT patience = 1000;

std::string window_text(HWND window) {
    WCHAR text[1024] = {};
    SendMessageTimeoutW(window, WM_GETTEXT, std::size(text), reinterpret_cast<LPARAM>(text), SMTO_NORMAL, patience,
                        nullptr);
    return to_utf8(text);
}

bool has_button(HWND box, int id) { return IsWindowVisible(GetDlgItem(box, id)); }

}  // namespace

void MessageBoxes::answer_all() {
    std::erase_if(answered_, [](HWND box) { return !IsWindow(box); });
    for (HWND box = nullptr; (box = FindWindowExW(nullptr, box, L"#32770", nullptr));) {
        if (!IsWindowVisible(box) || !GetDlgItem(box, text_control) || !GetDlgItem(box, icon_control)) continue;
        DWORD owner = 0;
        GetWindowThreadProcessId(box, &owner);
        const OwnedHandle process(OpenProcess(PROCESS_QUERY_INFORMATION, FALSE, owner));
        if (BOOL ours = FALSE; IsProcessInJob(process.get(), job_, &ours) && ours && answered_.insert(box).second)
            answer_one(box);
    }
}

void MessageBoxes::answer_one(HWND box) {
    const std::string text = cat(window_text(box), ": ", window_text(GetDlgItem(box, text_control)));
    int button = IDOK;
    for (int id = IDOK; id <= IDCONTINUE; ++id) {
        if (has_button(box, id) && (GetWindowLongW(GetDlgItem(box, id), GWL_STYLE) & BS_TYPEMASK) == BS_DEFPUSHBUTTON)
            button = id;
    }
    if (++times_[text] > most_acceptances) {
        for (const int id : {IDNO, IDABORT, IDCANCEL}) button = has_button(box, id) ? id : button;
    }
    std::string label = window_text(GetDlgItem(box, button));
    std::erase(label, '&');
    tell(cat("there is no display, so the message box ", in_quotes(text), " gets ", label));
    PostMessageW(box, WM_COMMAND, button, 0);
}

}  // namespace wia::windows
