// The COM classes that installing a model registers.
#pragma once

#include "inf_review.hpp"

namespace wia {

struct ComServer {
    std::string class_id;  // In lower case.
    std::string key;       // CLSID\{...}\InProcServer32
    std::string path;
    std::size_t line = 0;
};

std::vector<ComServer> com_servers(const InfReview& review);
// Each `server` is as the registry has it.
std::vector<Extension> registered_extensions(const std::vector<RegistryValue>& registry, std::string_view ui_class_id);
// The class ids, in lower case, that are registered for the device as this kind of extension, such as "ErrorHandler".
std::set<std::string> extension_classes(const InfReview& review, std::string_view kind);

}  // namespace wia
