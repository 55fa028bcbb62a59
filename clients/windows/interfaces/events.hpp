#pragma once

#include "com_object.hpp"

namespace wia::windows {

// Has the callback hear of that event until the result is released. An empty id stands for every listed device.
// This loads their drivers.
ComPtr<IUnknown> register_for_event(std::string_view device_id, const GUID& event, IWiaEventCallback& callback);

}  // namespace wia::windows
