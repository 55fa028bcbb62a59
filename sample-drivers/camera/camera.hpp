// A WIA 2.0 camera: folders of pictures that clients fetch, delete and upload, in a tree that changes.
#pragma once

#include "common/com_server.hpp"

namespace sample {

extern const DriverClass camera_class;

}  // namespace sample
