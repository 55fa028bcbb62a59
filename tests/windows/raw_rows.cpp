// RAW files as Windows drivers write them.
#include "support.hpp"

namespace wia::test {

TEST_CASE("RAW rows are found whether or not BytesPerLine counts their padding") {
    const auto second_row = [](DWORD bytes_per_line, const std::string& rows) {
        const WIA_RAW_HEADER header{.Tag = 0x57415257,
                                    .Version = 0x10000,
                                    .HeaderSize = sizeof header,
                                    .XExtent = 1,
                                    .YExtent = 2,
                                    .BytesPerLine = bytes_per_line,
                                    .BitsPerPixel = 24,
                                    .ChannelsPerPixel = 3,
                                    .DataType = WIA_DATA_RAW_RGB,
                                    .LineOrder = WIA_LINE_ORDER_TOP_TO_BOTTOM,
                                    .RawDataSize = static_cast<DWORD>(rows.size())};
        const std::string file = std::string(reinterpret_cast<const char*>(&header), sizeof header) + rows;
        return decode_pages(as_octets(file)).at(0).rgb(0, 1);
    };
    CHECK(second_row(4, "aaa-ABC-") == 0x414243);
    CHECK(second_row(3, "aaa-ABC-") == 0x414243);
    CHECK(second_row(3, "aaaABC") == 0x414243);
}

}  // namespace wia::test
