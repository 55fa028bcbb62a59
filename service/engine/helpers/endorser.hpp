#pragma once

#include <wiakit/base.h>

#include <string>
#include <vector>

namespace wia {

struct EndorserToken {
    std::wstring name;  // With its dollar signs.
    std::wstring value;
};

// Replaces the driver's tokens and then the service's, in one pass. All other text stays as it is.
std::wstring expand_endorser_string(std::wstring_view text, std::vector<EndorserToken> tokens, const SYSTEMTIME& now,
                                    ULONG page_count);

}  // namespace wia
