// A WIA 2.0 camera: folders of pictures that clients fetch, delete and upload, in a tree that changes.
#pragma once

#include "driver-base/com_server.hpp"

namespace drivers {

extern const DriverClass camera_class;

}  // namespace drivers
