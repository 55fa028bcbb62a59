#include "interrupt_watch.hpp"

#include "driver-base/failure.hpp"
#include "flatbed_link.hpp"

namespace drivers {
namespace {

// Keeps a microdriver that returns at once from taking a whole processor.
constexpr DWORD pause_ms = 10;

}  // namespace

InterruptWatch::InterruptWatch(Microdriver& microdriver, EventLine& events)
    : microdriver_(microdriver), events_(events), thread_([this] {
          while (SUCCEEDED(call_once()) && WaitForSingleObject(shutdown_.get(), pause_ms) == WAIT_TIMEOUT) {
          }
      }) {}

InterruptWatch::~InterruptWatch() {
    SetEvent(shutdown_.get());
    wiadSetWaitOverdue(true);
    thread_.join();
    wiadSetWaitOverdue(false);
}

InterruptWatch::Event InterruptWatch::make_event(bool manual_reset) {
    Event event(CreateEventW(nullptr, manual_reset, FALSE, nullptr));
    if (!event) throw Failure(E_OUTOFMEMORY, "cannot create an event");
    return event;
}

// A microdriver may return after each button, or stay until the shutdown. So the call gets a thread of its own, and
// this one listens. Microsoft's pages put the handle to signal in lVal or in pHandle, and both are set.
HRESULT InterruptWatch::call_once() {
    GUID button{};
    HANDLE signal = signal_.get();
    VAL value{.lVal = static_cast<LONG>(reinterpret_cast<LONG_PTR>(signal)),
              .pGuid = &button,
              .handle = shutdown_.get(),
              .pHandle = &signal};
    HRESULT result = S_OK;
    std::thread call([&] {
        result = microdriver_.wait_for_interrupt(value);
        SetEvent(returned_.get());
    });
    const HANDLE wakers[] = {signal_.get(), returned_.get()};
    while (WaitForMultipleObjects(2, wakers, FALSE, INFINITE) == WAIT_OBJECT_0) {
        if (value.pGuid && *value.pGuid != GUID{}) events_.raise(*value.pGuid);
    }
    call.join();
    return result;
}

}  // namespace drivers
