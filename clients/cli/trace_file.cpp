#include "trace_file.hpp"

#include <wia/text.hpp>

#include "messages.hpp"

namespace wia::cli {
namespace {

constexpr std::size_t most_pending = 100'000;

double microseconds(std::chrono::nanoseconds time) { return static_cast<double>(time.count()) / 1000; }

std::string event_text(const CallRecord& call, std::size_t process) {
    Json arguments = {{"result", hresult_name(call.result)}};
    for (const auto& [name, value] : call.arguments) {
        Json& entry = arguments[name];
        if (entry.is_null())
            entry = value;
        else
            entry.get_ref<std::string&>() += ", " + value;
    }
    // The name comes first, for those who read the file as text.
    return cat(",\n", std::string(call.depth, ' '), R"({"name":)", dump(call.name), R"(,"args":)", dump(arguments),
               R"(,"cat":")", call.callee == CallRecord::Callee::driver ? "driver" : "service", R"(","ph":"X","ts":)",
               dump(microseconds(call.start)), R"(,"dur":)", dump(microseconds(call.duration)), R"(,"pid":)", process,
               R"(,"tid":)", call.thread, '}');
}

}  // namespace

TraceFile::TraceFile(std::filesystem::path name) : name_(std::move(name)), file_(scratch_folder_for(name_)) {
    append(R"({"version":1,"traceEvents":[)"
           "\n"
           R"({"name":"process_name","ph":"M","pid":0,"args":{"name":"wiad"}})");
}

void TraceFile::append(std::string_view text) {
    try {
        if (!failure_) file_.write(size_, as_octets(text));
        size_ += text.size();
    } catch (const Error& error) {
        failure_ = error;
    }
}

void TraceFile::add(const CallRecord& call) {
    pending_.push_back(last_ = call);
    if (call.depth == 0 || pending_.size() >= most_pending) write_pending();
}

void TraceFile::add(const Crash& crash) {
    add({.device = crash.device,
         .sequence = UINT64_MAX,
         .thread = last_.thread,
         .name = crash.call.empty() ? "crash" : crash.call,
         .arguments = {{"error", crash.message}},
         .result = WIA_ERROR_EXCEPTION_IN_DRIVER,
         .start = last_.start + last_.duration});
}

void TraceFile::write_pending() {
    std::sort(pending_.begin(), pending_.end(),
              [](const CallRecord& a, const CallRecord& b) { return a.sequence < b.sequence; });
    std::string text;
    for (const CallRecord& call : std::exchange(pending_, {})) {
        // Each host has a clock of its own, so it gets a track of its own.
        if (call.sequence == 1) std::replace(devices_.begin(), devices_.end(), call.device, std::string());
        const auto process =
            static_cast<std::size_t>(std::find(devices_.begin(), devices_.end(), call.device) - devices_.begin()) + 1;
        if (process > devices_.size())
            text += cat(",\n", R"({"name":"process_name","ph":"M","pid":)", process, R"(,"args":{"name":)",
                        dump(devices_.emplace_back(call.device)), "}}");
        text += event_text(call, process);
    }
    append(text);
}

void TraceFile::finish() {
    write_pending();
    append("\n]}\n");
    if (failure_) throw Error(*failure_);
    file_.publish(name_);
}

}  // namespace wia::cli
