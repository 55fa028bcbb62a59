// The files in images/, and a driver that delivers one.
#pragma once

#include "support.hpp"

namespace wia::test {

inline std::string example(const std::string& name) { return source_folder() / "tests/clients/images" / name; }

inline Words delivering(const std::string& file) {
    return {"--driver", test_driver(Host::linux_host, "courier"), "--data", "Deliver=" + file};
}

// The mean over all channels.
inline double difference(const Image& one, const Image& other) {
    REQUIRE(one.info.width == other.info.width);
    REQUIRE(one.info.height == other.info.height);
    double sum = 0;
    for (std::uint32_t at = 0; at < one.info.width * one.info.height * 3; ++at) {
        const auto shade = [&](const Image& image) {
            return static_cast<int>(image.rgb(at / 3 % one.info.width, at / 3 / one.info.width) >> at % 3 * 8 & 0xFF);
        };
        sum += std::abs(shade(one) - shade(other));
    }
    return sum / (one.info.width * one.info.height * 3);
}

}  // namespace wia::test
