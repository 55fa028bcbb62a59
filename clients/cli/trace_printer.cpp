#include "trace_printer.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::cli {
namespace {

std::string indent_of(const CallRecord& call) { return std::string(2 * std::min<std::size_t>(call.depth, 32), ' '); }

}  // namespace

void TracePrinter::start(const CallRecord& call) {
    begin_line(stream_, indent_of(call) + call.name);
    last_started_ = {call.device, call.sequence};
}

void TracePrinter::end(const CallRecord& call) {
    const bool continues = line_is_open() && last_started_ == std::pair(call.device, call.sequence);
    if (!continues)
        begin_line(stream_,
                   cat(indent_of(call), call.callee == CallRecord::Callee::driver ? "end of " : "", call.name));
    end_line(cat('(', arguments_text(call), ") = ", hresult_name(call.result)));
}

}  // namespace wia::cli
