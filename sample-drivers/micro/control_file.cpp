#include "control_file.hpp"

#include <fstream>

#include "driver-base/device_data.hpp"
#include "driver-base/failure.hpp"
#include "simulation/picture.hpp"

namespace drivers {

ControlFile::ControlFile(HKEY device_key) : path_(to_path(read_device_data(device_key, "ControlFile").value_or(""))) {}

void ControlFile::follow(const Controls& controls) {
    if (path_.empty()) return;
    std::ifstream file(path_, std::ios::binary);
    file.seekg(followed_);
    for (std::string line; std::getline(file, line) && !file.eof();) {
        followed_ += static_cast<std::streamoff>(line.size()) + 1;
        try {
            controls.apply(line);
        } catch (const Failure& failure) {
            OutputDebugStringA(failure.what());
        }
    }
}

}  // namespace drivers
