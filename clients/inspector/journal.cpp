#include "journal.hpp"

#include <wia/error.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

#include "rules.hpp"

namespace wia::inspector {
namespace {

// Of one action.
constexpr std::size_t most_calls = 2000, most_remarks = 100;

// The shell joins quoted parts that touch. A control character cannot be written, and shows as an escape.
std::string script_word(const std::string& text) {
    const std::string word = printable(text);
    if (!word.empty() && word.find_first_of(" '\"#\u00A0") == std::string::npos) return word;
    return cat('\'', join(split(word, '\''), R"('"'"')"), '\'');
}

}  // namespace

Journal::Journal(Board& board, std::string_view command) : board_(board) {
    comment(cat("Run this with: ", command, " shell < FILE"));
}

void Journal::begin(std::string title) {
    ++entries_;
    entry_ = {std::move(title)};
    muted_ = false;
    post(true);
}

void Journal::end() {
    post(false);
    entry_.reset();
}

void Journal::post(bool running) {
    Json remarks = Json::array();
    for (const Remark& remark : entry_->remarks)
        remarks.push_back({{"kind", remark.kind}, {"text", remark.text}, {"details", remark.details}});
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - entry_->start;
    board_.post("entry", cat(entries_),
                {{"id", entries_},
                 {"title", entry_->title},
                 {"running", running},
                 {"seconds", taken.count()},
                 {"calls", entry_->calls},
                 {"remarks", remarks}},
                Board::Stay::passing);
}

void Journal::post(const CallRecord& call, bool running) {
    const std::uint64_t order = hosts_ << 36 | call.sequence;
    // The outermost calls frame the rest, so they have an allowance of their own. One whose start is shown has its end
    // shown.
    std::size_t& shown = call.depth == 0 ? entry_->outer_shown : entry_->inner_shown;
    if (entry_->running.erase(order) == 0 && ++shown > most_calls) return;
    if (running) entry_->running.insert(order);
    const char* callee = call.callee == CallRecord::Callee::driver ? "driver"
                         : call.name.starts_with("USB ")           ? "usb"
                                                                   : "helper";
    board_.post("call", cat(order),
                {{"entry", entries_},
                 {"order", order},
                 {"depth", call.depth},
                 {"callee", callee},
                 {"name", call.name},
                 {"arguments", arguments_text(call)},
                 {"result", running ? "" : hresult_name(call.result)},
                 {"failed", FAILED(call.result)},
                 {"seconds", std::chrono::duration<double>(call.duration).count()}},
                Board::Stay::passing);
}

void Journal::add_start(const CallRecord& call) {
    if (call.sequence == 1) ++hosts_;
    if (entry_ && !muted_) post(call, true);
}

void Journal::add(const CallRecord& call) {
    if (!entry_ || muted_) return;
    ++entry_->calls;
    post(call, false);
}

void Journal::add(Remark remark, const char* own_title) {
    const bool alone = !entry_;
    if (alone) begin(own_title);
    // A crash is told twice: as such, and as the failure of the request.
    std::vector<Remark>& remarks = entry_->remarks;
    const auto repeats = [&](const Remark& other) {
        return other.kind == "error" && remark.kind == "error" && remark.text.find(other.text) != std::string::npos;
    };
    if ((remarks.size() < most_remarks || remark.kind == "error") && std::ranges::none_of(remarks, repeats))
        remarks.push_back(std::move(remark));
    alone ? end() : post(true);
}

void Journal::add(const Finding& finding) {
    const RuleInfo& rule = info_of(rules_named({finding.rule}).at(0));
    add({"finding",
         cat(finding.rule, finding.item.empty() ? "" : " on " + finding.item, ": ", finding.message),
         {cat(rule.level_name(), ": the driver ", rule.text), std::string(rule.why), std::string(rule.remedy)}},
        "Finding");
}

void Journal::add(const Crash& crash) { add({"error", crash.message, crash.log}, "Crash"); }

void Journal::add(const Event& event) {
    add({"event",
         event.missed > 0 ? cat(event.missed, " events were missed") : cat(guid_name(event.guid), ' ', event.item),
         {}},
        "Event");
}

void Journal::note(const std::string& text) { add({"note", text, {}}, "Note"); }
void Journal::fail(const std::string& reason) { add({"error", reason, {}}, "Error"); }

void Journal::repeat_with(const std::vector<std::string>& words) {
    for (const std::string& word : words) script_ += script_word(word) + (&word == &words.back() ? '\n' : ' ');
    board_.post("script", "", script_);
}

void Journal::comment(std::string_view text) { board_.post("script", "", script_ += cat("# ", printable(text), '\n')); }

}  // namespace wia::inspector
