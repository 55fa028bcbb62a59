// An item's settings as a whole, for the clients in this project.
#pragma once

#include "number_setting.hpp"

namespace wia {

bool is_offered(const std::vector<WIA_FORMAT_INFO>& offered, const WIA_FORMAT_INFO& wanted);

// Runs a transfer with other settings, and puts the client's own back.
HRESULT with_settings(const Item& item, const std::vector<Assignment>& settings,
                      const std::function<HRESULT()>& transfer);

using ReadValues = std::function<std::vector<Value>(const std::vector<PROPID>&)>;
using WriteValues = std::function<void(const std::vector<Assignment>&)>;

// Writes what differs, again and singly if need be, since one setting changes others. False if some still differ.
bool restore(const std::vector<Assignment>& settings, const ReadValues& read, const WriteValues& write);
bool restore(const std::vector<Assignment>& settings, const Item& item);

}  // namespace wia
