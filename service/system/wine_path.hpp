#pragma once

#include <algorithm>
#include <string>

namespace wia {

// The name under Wine of an absolute Linux path. Drive Z: is the root folder.
inline std::string wine_path(std::string linux_path) {
    std::replace(linux_path.begin(), linux_path.end(), '/', '\\');
    return "Z:" + linux_path;
}

}  // namespace wia
