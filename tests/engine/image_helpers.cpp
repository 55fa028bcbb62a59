#include "bench.hpp"
#include "endorser.hpp"

namespace wia::test {

TEST_CASE("wiasGetImageInformation gives the sizes and header of a bitmap") {
    // 33 pixels take 5, 33 and 99 bytes before padding.
    const auto [depth, format, row, header] =
        GENERATE(table<LONG, GUID, LONG, LONG>({{1, WiaImgFmt_BMP, 8, 62},
                                                {8, WiaImgFmt_BMP, 36, 1078},
                                                {24, WiaImgFmt_BMP, 100, 54},
                                                {8, WiaImgFmt_MEMORYBMP, 36, 1064}}));
    Bench bench;
    BYTE* context = bench.flatbed();
    for (const auto& [id, value] : {std::pair<PROPID, LONG>{WIA_IPA_PIXELS_PER_LINE, 33},
                                    {WIA_IPA_NUMBER_OF_LINES, 10},
                                    {WIA_IPA_DEPTH, depth},
                                    {WIA_IPS_XRES, 300},
                                    {WIA_IPS_YRES, 100},
                                    {WIA_IPA_ITEM_SIZE, 0},
                                    {WIA_IPA_BYTES_PER_LINE, 0}})
        declare_long(context, id, value);
    declare_guid(context, WIA_IPA_FORMAT, format);
    MINIDRV_TRANSFER_CONTEXT transfer;
    memset(&transfer, 0xFF, sizeof transfer);
    REQUIRE(wiasGetImageInformation(context, WIAS_INIT_CONTEXT, &transfer) == S_OK);
    CHECK(std::vector{transfer.cbWidthInBytes, transfer.lHeaderSize, transfer.lImageSize, transfer.lItemSize} ==
          std::vector{row, header, row * 10, header + row * 10});
    CHECK(std::vector{long_of(context, WIA_IPA_BYTES_PER_LINE), long_of(context, WIA_IPA_ITEM_SIZE)} ==
          std::vector{row, header + row * 10});

    Bytes buffer(static_cast<std::size_t>(header));
    transfer.pTransferBuffer = buffer.data();
    transfer.lBufferSize = header - 1;
    CHECK(wiasGetImageInformation(context, 0, &transfer) == E_INVALIDARG);
    transfer.lBufferSize = header;
    REQUIRE(wiasGetImageInformation(context, 0, &transfer) == S_OK);
    const bool file = format == WiaImgFmt_BMP;
    BITMAPINFOHEADER info;
    memcpy(&info, buffer.data() + (file ? 14 : 0), sizeof info);
    CHECK(std::vector{info.biWidth, info.biHeight, LONG{info.biBitCount}, info.biXPelsPerMeter, info.biYPelsPerMeter} ==
          std::vector{33, file ? 10 : -10, depth, 11811, 3937});
    CHECK((buffer[0] == 'B') == file);
    if (depth <= 8) CHECK(Bytes(buffer.end() - 4, buffer.end()) == Bytes{255, 255, 255, 0});

    declare_guid(context, WIA_IPA_FORMAT, WiaImgFmt_JPEG);
    declare_long(context, WIA_IPA_COMPRESSION, WIA_COMPRESSION_JPEG);
    REQUIRE(wiasGetImageInformation(context, 0, &transfer) == S_OK);
    CHECK(std::vector{transfer.lHeaderSize, transfer.lItemSize, transfer.lImageSize} == std::vector{0, 0, row * 10});
}

TEST_CASE("wiasDownSampleBuffer averages pixels of each depth into padded rows") {
    const auto [depth, width, source, expected] = GENERATE(table<ULONG, ULONG, Bytes, Bytes>({
        {8, 4, {0, 10, 200, 200, 20, 30, 100, 100}, {15, 150, 0, 0}},
        {24, 2, {10, 0, 255, 20, 0, 255, 0, 0, 30, 4, 255, 40, 4, 255, 0, 0}, {25, 2, 255, 0}},
        {1, 8, {0b11'00'10'11, 0, 0, 0, 0b11'00'00'10, 0, 0, 0}, {0b1001'0000, 0, 0, 0}},
    }));
    Bytes pixels = source;
    WIAS_DOWN_SAMPLE_INFO info{.ulOriginalWidth = width,
                               .ulOriginalHeight = 2,
                               .ulBitsPerPixel = depth,
                               .ulXRes = 100,
                               .ulYRes = 100,
                               .pSrcBuffer = pixels.data()};
    REQUIRE(wiasDownSampleBuffer(WIAS_GET_DOWNSAMPLED_SIZE_ONLY, &info) == S_OK);
    CHECK((info.ulDownSampledWidth == width / 2 && info.ulDownSampledHeight == 1 && !info.pDestBuffer));
    REQUIRE(wiasDownSampleBuffer(0, &info) == S_OK);
    const TaskMemory<BYTE> result(info.pDestBuffer);
    CHECK(Bytes(result.get(), result.get() + info.ulActualSize) == expected);
    info.ulDestBufSize = 3;
    CHECK(wiasDownSampleBuffer(0, &info) == E_INVALIDARG);
}

TEST_CASE("Endorser tokens are replaced once, and other text stays") {
    const SYSTEMTIME time{2000, 10, 0, 1, 9, 5, 7, 0};
    CHECK(to_utf8(expand_endorser_string(L"$DATE$ $TIME$ $DAY$.$MONTH$.$YEAR$ #$PAGE_COUNT$ $5 $MINE$ $DATE",
                                         {{L"$MINE$", L"$DAY$"}}, time, 12)) ==
          "2000/10/01 09:05:07 01.10.2000 #12 $5 $DAY$ $DATE");

    Bench bench;
    declare_text(bench.flatbed(), WIA_DPS_ENDORSER_STRING, L"Endorser", L"This is $MY_TOKEN$, page $PAGE_COUNT$");
    WIAS_ENDORSER_VALUE token{bstr(L"$MY_TOKEN$"), bstr(L"mine")};
    WIAS_ENDORSER_INFO info{3, 1, &token};
    BSTR text = nullptr;
    CHECK((wiasParseEndorserString(bench.flatbed(), 0, &info, &text) == S_OK && taken(text) == "This is mine, page 3"));
    text = SysAllocStringLen(nullptr, 20);
    CHECK(FAILED(wiasParseEndorserString(bench.flatbed(), 0, nullptr, &text)));
    CHECK((wiasParseEndorserString(bench.flatbed(), 0, &info, &text) == S_OK && taken(text) == "This is mine, page 3"));
}

}  // namespace wia::test
