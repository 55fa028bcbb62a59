// Whether Windows would install a model of an INF, by the rules of the inf family. Nothing here touches the disk.
#pragma once

#include <wia/checking.hpp>

#include "inf_models.hpp"

namespace wia {

// `model` is one of `models`, which are all that read_models gave. It refuses no INF that was read.
InfReport judge_inf(const InfFile& inf, const std::vector<InfModel>& models, const InfModel& model);

}  // namespace wia
