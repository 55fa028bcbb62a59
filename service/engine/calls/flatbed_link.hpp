// The flatbed driver's way into the record of calls. The host exports these, but they are no part of the driver ABI:
// both ends come from one build. On Windows each end has a C++ library of its own, so none of its types cross.
#pragma once

#include <wiakit/base.h>

#include "rules.hpp"

namespace wia {
class Call;
using CallBody = HRESULT (*)(void* context, Call& call);
}  // namespace wia

// Runs `body` as a call into the driver. `subject` and `waits` are those of Call::Manner.
WIAS_API HRESULT wiadCallDriver(const char* name, const char* subject, bool waits, wia::CallBody body,
                                void* context) noexcept;
WIAS_API void wiadNoteNumber(wia::Call& call, const char* name, LONG number) noexcept;
WIAS_API void wiadNoteText(wia::Call& call, const char* name, const char* text) noexcept;
WIAS_API void wiadExpect(wia::Rule rule, bool holds, const char* item, const char* message) noexcept;
WIAS_API void wiadProgress() noexcept;
WIAS_API void wiadSetWaitOverdue(bool overdue) noexcept;
