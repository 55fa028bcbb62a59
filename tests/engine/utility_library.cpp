#include <wiautil.h>

#include "bench.hpp"

namespace wia::test {

TEST_CASE("CWiauPropertyList declares names, values and valid values") {
    Bench bench;
    CWiauPropertyList list;
    int index = 0;
    LONG depths[] = {1, 8, 24};
    SYSTEMTIME time{2026, 12, 1, 21, 10, 0, 0, 0};
    REQUIRE(list.Init(3) == S_OK);
    list.DefineProperty(&index, WIA_IPS_XRES, L"Across", WIA_PROP_RW, WIA_PROP_RANGE),
        list.SetValidValues(index, 100, 200, 50, 600, 50);
    list.DefineProperty(&index, WIA_IPA_DEPTH, L"Depth", WIA_PROP_RW, WIA_PROP_LIST),
        list.SetValidValues(index, 8, 24, 3, depths);
    list.DefineProperty(&index, WIA_IPA_ITEM_TIME, L"Time", WIA_PROP_READ, WIA_PROP_NONE),
        list.SetCurrentValue(index, &time);
    CHECK(list.DefineProperty(&index, WIA_IPS_YRES, L"One too many", WIA_PROP_READ, WIA_PROP_NONE) == E_FAIL);
    CHECK((list.LookupPropId(WIA_IPA_DEPTH) == 1 && list.GetPropId(0) == WIA_IPS_XRES &&
           list.SetCurrentValue(3, LONG{0}) == E_INVALIDARG));
    REQUIRE(list.SendToWia(bench.flatbed()) == S_OK);
    CHECK(bench.get(find_property(bench.client->describe(bench.item("Flatbed")), Level::child, "across").id) ==
          Value(200));
    CHECK(bench.valid(WIA_IPS_XRES) == "50 to 600 in steps of 50");
    CHECK(bench.valid(WIA_IPA_DEPTH) == "1, 8, 24");
    CHECK(value_text(0, Level::child, bench.get(WIA_IPA_ITEM_TIME)) == "2026,12,1,21,10,0,0,0");
}

TEST_CASE("The wiau functions find contexts, formats and properties, and size a bitmap") {
    Bench bench(
        {.formats = {{WiaImgFmt_BMP, TYMED_FILE}, {WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}, {WiaImgFmt_RAW, TYMED_FILE}}});
    BYTE* context = bench.flatbed();
    VOID* block = nullptr;
    BYTE* expected = nullptr;
    IWiaDrvItem* item = nullptr;
    CHECK((wiauGetDrvItemContext(context, &block, &item) == S_OK && item->GetDeviceSpecContext(&expected) == S_OK &&
           block == expected));
    int count = 0;
    GUID* formats = nullptr;
    CHECK((wiauGetValidFormats(bench.driver, context, TYMED_FILE, &count, &formats) == S_OK && count == 2 &&
           formats[1] == WiaImgFmt_RAW));
    delete[] formats;
    const PROPSPEC specs[] = {spec_of(5), spec_of(7)};
    const PROPID wanted[] = {6, 7};
    CHECK((wiauPropInPropSpec(2, specs, 7, &count) && count == 1 && wiauPropsInPropSpec(2, specs, 2, wanted) &&
           !wiauPropsInPropSpec(2, specs, 1, wanted)));
    declare_guid(context, WIA_IPA_FORMAT, WiaImgFmt_BMP);
    REQUIRE(wiauSetImageItemSize(context, 33, 10, 8, 0, L"jpg") == S_OK);
    CHECK(bench.client->read(bench.item("Flatbed"),
                             {WIA_IPA_ITEM_SIZE, WIA_IPA_BYTES_PER_LINE, WIA_IPA_FILENAME_EXTENSION}) ==
          std::vector<Value>{1438, 36, "BMP"});
}

TEST_CASE("The wiau functions read the device's data, and convert text that fits") {
    DWORD number = 0;
    WCHAR wide[8] = {};
    CHAR narrow[8] = {};
    const auto initialize = [&](HKEY key, IStiDeviceControl&) {
        HKEY data = nullptr;
        DWORD size = sizeof wide;
        REQUIRE(wiauRegOpenDataW(key, &data) == S_OK);
        wiauRegGetDwordW(data, L"Sheets", &number), wiauRegGetStrW(data, L"Ink", wide, &size);
        CHECK(FAILED(wiauRegGetDwordA(data, "Missing", &size)));
        RegCloseKey(data);
        REQUIRE(wiauRegOpenDataA(key, &data) == S_OK);
        CHAR ink[5] = {};
        size = sizeof ink;
        CHECK((wiauRegGetStrA(data, "Ink", ink, &size) == S_OK && std::string(ink) == "cyan" && size == 5));
        CHECK(FAILED(wiauRegGetStrA(data, "Sheets", ink, &size)));
        RegCloseKey(data);
    };
    const Bench bench({.initialize = initialize}, {.registry = {{.key = "DeviceData", .name = "Sheets", .data = 4U},
                                                                {.key = "DeviceData", .name = "Ink", .data = "cyan"}}});
    CHECK((number == 4 && wiauStrW2C(wide, narrow, sizeof narrow) == S_OK && std::string(narrow) == "cyan"));
    CHECK((wiauStrC2W("blue", wide, sizeof wide) == S_OK && text_of(wide) == "blue"));
    CHECK((FAILED(wiauStrC2C("too long for it", narrow, sizeof narrow)) &&
           FAILED(wiauStrW2W(L"too long", wide, sizeof wide))));
}

TEST_CASE("The wiauDbg functions log what the debug flags allow") {
    Bench bench;
    wiauDbgInit(nullptr);
    {
        DBG_FN("scan");
        wiauDbgWarning("feed", "%d left", 2);
        wiauDbgErrorHr(WIA_ERROR_PAPER_JAM, "feed", "%ws", L"stuck");
    }
    CHECK(wiauDbgSetFlags(WIAUDBG_ERRORS) == WIAUDBG_DEFAULT_FLAGS);
    wiauDbgTrace("feed", "left out");
    wiauDbgLegacyError("kept");
    wiauDbgSetFlags(WIAUDBG_ERRORS | WIAUDBG_DONT_LOG);
    wiauDbgErrorHr(E_FAIL, "feed", "left out");
    CHECK(bench.record.log() == Words{"0 scan: entering", "0 WARN feed: 2 left", "2 ERROR feed: stuck",
                                      "2 HRESULT WIA_ERROR_PAPER_JAM", "0 scan: leaving", "2 ERROR kept"});
}

}  // namespace wia::test
