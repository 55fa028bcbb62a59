// Client writes, and the helpers that drivers validate them with.
#include "bench.hpp"

namespace wia::test {
namespace {

// Validates with a property context.
void validate_with(Bench& bench, const std::function<HRESULT(BYTE*, WIA_PROPERTY_CONTEXT&)>& body) {
    bench.driver->script.validate = [body](BYTE* context, ScriptedDriver::Specs written) {
        PROPID extra[] = {WIA_PRIVATE_ITEMPROP, WIA_IPS_XRES, WIA_PRIVATE_ITEMPROP + 1};
        WIA_PROPERTY_CONTEXT changes;
        wiasCreatePropContext(static_cast<ULONG>(written.size()), const_cast<PROPSPEC*>(written.data()), 3, extra,
                              &changes);
        const HRESULT result = body(context, changes);
        wiasFreePropContext(&changes);
        return result;
    };
}

// A bed of 8.5 by 11 inches at 100 dpi.
HRESULT declare_bed(BYTE* context) {
    for (const auto& [id, value] : {std::pair{WIA_IPS_XRES, 100},
                                    {WIA_IPS_YRES, 100},
                                    {WIA_IPS_XPOS, 0},
                                    {WIA_IPS_YPOS, 0},
                                    {WIA_IPS_XEXTENT, 850},
                                    {WIA_IPS_YEXTENT, 1100},
                                    {WIA_IPA_PIXELS_PER_LINE, 850},
                                    {WIA_IPA_TYMED, TYMED_FILE}})
        declare_long(context, id, value);
    declare_guid(context, WIA_IPA_FORMAT, WiaImgFmt_BMP);
    return wiasSetValidRangeLong(context, WIA_IPS_XRES, 75, 100, 600, 25);
}

}  // namespace

TEST_CASE("A value is judged by its range and step, its list or its mask") {
    Bench bench({.init_item = declare_bed});
    const auto accepts = [&](PROPID id, const Value& value) {
        try {
            return bench.set({{id, value}}), true;
        } catch (const Error& error) {
            return error.code() != E_INVALIDARG || error.blame() != Error::Blame::user;
        }
    };
    CHECK((accepts(WIA_IPS_XRES, 75) && accepts(WIA_IPS_XRES, 600) && !accepts(WIA_IPS_XRES, 50) &&
           !accepts(WIA_IPS_XRES, 625) && !accepts(WIA_IPS_XRES, 110)));
    wiasSetValidRangeLong(bench.flatbed(), WIA_IPS_XPOS, 5, 5, 9, 0);
    CHECK((accepts(WIA_IPS_XPOS, 6) && !accepts(WIA_IPS_XPOS, 10)));
    wiasSetValidFlag(bench.flatbed(), WIA_IPS_YPOS, 0, 5);
    CHECK((accepts(WIA_IPS_YPOS, 5) && !accepts(WIA_IPS_YPOS, 2)));
    GUID formats[] = {WiaImgFmt_BMP, WiaImgFmt_RAW};
    wiasSetValidListGuid(bench.flatbed(), WIA_IPA_FORMAT, 2, formats[0], formats);
    CHECK((accepts(WIA_IPA_FORMAT, WiaImgFmt_RAW) && !accepts(WIA_IPA_FORMAT, WiaImgFmt_PNG)));
    CHECK(std::string(error_of([&] {
                          bench.set({{WIA_IPS_XRES, 7}});
                      }).what()) == "7 is not valid for WIA_IPS_XRES (E_INVALIDARG); valid: 75 to 600 in steps of 25");
}

TEST_CASE("An unknown id or a wrong type never reaches the driver, and VT_UI4 does") {
    Bench bench({.init_item = declare_bed});
    bench.flatbed();
    bench.record.calls();
    CHECK_THAT(error_of([&] { bench.set({{WIA_IPS_XRES, 300}, {99999, 1}}); }).what(), has("no property 99999"));
    CHECK_THAT(error_of([&] { bench.set({{WIA_IPS_XRES, "high"}}); }).what(), has("takes a VT_I4"));
    bench.set({});
    CHECK(bench.record.calls().empty());
    const Value unsigned_medium(VT_UI4, Scalar(std::int64_t{TYMED_FILE}));
    bench.set({{WIA_IPA_TYMED, unsigned_medium}});
    CHECK(bench.get(WIA_IPA_TYMED) == unsigned_medium);
}

TEST_CASE("A refused write is rolled back whole, on every item that the driver touched") {
    Bench bench({.init_item = declare_bed});
    BYTE* root = nullptr;
    wiasGetRootItem(bench.flatbed(), &root);
    declare_long(root, WIA_DPS_PAGES, 1);
    bench.driver->script.validate = [&](BYTE* context, ScriptedDriver::Specs) {
        LONG now = 0;
        LONG old = 0;
        wiasReadPropLong(context, WIA_IPS_XRES, &now, &old, TRUE);
        CHECK((now == 300 && old == 100));
        wiasWritePropLong(context, WIA_IPS_XEXTENT, 1);
        wiasSetValidFlag(context, WIA_IPS_XRES, 0, 0xFFFF);
        wiasWritePropLong(root, WIA_DPS_PAGES, 2);
        return WIA_ERROR_INCORRECT_HARDWARE_SETTING;
    };
    CHECK(error_of([&] {
              bench.set({{WIA_IPS_XRES, 300}, {WIA_IPS_YRES, 300}});
          }).code() == WIA_ERROR_INCORRECT_HARDWARE_SETTING);
    CHECK(bench.client->read(bench.item("Flatbed"), {WIA_IPS_XRES, WIA_IPS_YRES, WIA_IPS_XEXTENT}) ==
          std::vector<Value>{100, 100, 850});
    CHECK(bench.valid(WIA_IPS_XRES) == "75 to 600 in steps of 25");
    CHECK(long_of(root, WIA_DPS_PAGES) == 1);
}

TEST_CASE("A property context covers the standard thirteen and the driver's own, and says what was written") {
    Bench bench({.init_item = declare_bed});
    validate_with(bench, [](BYTE* context, WIA_PROPERTY_CONTEXT& changes) {
        BOOL changed = FALSE;
        WIAS_CHANGED_VALUE_INFO info;
        CHECK(changes.cProps == 15);
        CHECK((wiasIsPropChanged(WIA_IPS_YRES, &changes, &changed) == S_OK && changed));
        CHECK((wiasIsPropChanged(WIA_IPS_XPOS, &changes, &changed) == S_OK && !changed));
        CHECK((wiasSetPropChanged(WIA_IPS_XPOS, &changes, TRUE) == S_OK &&
               wiasIsPropChanged(WIA_IPS_XPOS, &changes, &changed) == S_OK && changed));
        CHECK(wiasIsPropChanged(WIA_IPS_CONTRAST, &changes, &changed) == E_INVALIDARG);
        CHECK(wiasGetChangedValueLong(context, &changes, FALSE, WIA_IPS_XRES, &info) == E_INVALIDARG);
        CHECK((wiasGetChangedValueLong(context, &changes, TRUE, WIA_IPS_XRES, &info) == S_OK && info.bChanged &&
               info.vt == VT_I4 && info.Old.lVal == 100 && info.Current.lVal == 7));
        CHECK((wiasGetChangedValueGuid(context, &changes, FALSE, WIA_IPA_FORMAT, &info) == S_OK && !info.bChanged &&
               info.Current.guidVal == WiaImgFmt_BMP));
        CHECK((wiasGetChangedValueStr(context, &changes, FALSE, WIA_PRIVATE_ITEMPROP, &info) == S_OK &&
               taken(info.Old.bstrVal) == "old" && taken(info.Current.bstrVal) == "new"));
        wiasWritePropFloat(context, WIA_PRIVATE_ITEMPROP + 1, 2);
        CHECK((wiasGetChangedValueFloat(context, &changes, FALSE, WIA_PRIVATE_ITEMPROP + 1, &info) == S_OK &&
               info.Old.fltVal == 1 && info.Current.fltVal == 2));
        return S_OK;
    });
    declare_text(bench.flatbed(), WIA_PRIVATE_ITEMPROP, L"Text", L"old");
    wiasWritePropFloat(bench.flatbed(), WIA_PRIVATE_ITEMPROP + 1, 1);
    bench.set({{WIA_IPS_XRES, 7}, {WIA_IPS_YRES, 100}, {WIA_PRIVATE_ITEMPROP, "new"}});
    CHECK(bench.get(WIA_IPS_XRES) == Value(7));
}

TEST_CASE("wiasUpdateScanRect fits what was not written, and only checks what was") {
    Bench bench({.init_item = declare_bed});
    validate_with(bench, [](BYTE* context, WIA_PROPERTY_CONTEXT& changes) {
        const HRESULT first = wiasUpdateScanRect(context, &changes, 8500, 11000);
        return FAILED(first) ? first : wiasUpdateScanRect(context, &changes, 8500, 11000);
    });
    const auto x_axis = [&] {
        return bench.client->read(bench.item("Flatbed"), {WIA_IPS_XPOS, WIA_IPS_XEXTENT, WIA_IPA_PIXELS_PER_LINE});
    };
    bench.set({{WIA_IPS_XRES, 75}});
    CHECK(x_axis() == std::vector<Value>{0, 637, 637});
    bench.set({{WIA_IPS_XRES, 600}});
    CHECK(x_axis() == std::vector<Value>{0, 5100, 5100});
    bench.set({{WIA_IPS_XPOS, 600}});
    CHECK(x_axis() == std::vector<Value>{600, 4500, 4500});
    bench.set({{WIA_IPS_XEXTENT, 1200}});
    bench.set({{WIA_IPS_XRES, 200}});
    CHECK(x_axis() == std::vector<Value>{200, 400, 400});
    CHECK(bench.valid(WIA_IPS_XPOS) == "0 to 1699");
    CHECK(bench.valid(WIA_IPS_XEXTENT) == "1 to 1500");
    CHECK(bench.get(WIA_IPS_YEXTENT) == Value(1100));
    CHECK_THAT(error_of([&] {
                   bench.set({{WIA_IPS_XPOS, 1000}, {WIA_IPS_XEXTENT, 701}});
               }).what(),
               has("valid: 1 to 700"));
    CHECK(error_of([&] { bench.set({{WIA_IPS_XRES, 110}}); }).code() == E_INVALIDARG);
    bench.set({{WIA_IPS_XRES, 300}, {WIA_IPS_XEXTENT, 2250}});
    CHECK(x_axis() == std::vector<Value>{300, 2250, 2250});
}

TEST_CASE("wiasUpdateScanRect keeps the driver's smallest extent") {
    Bench bench({.init_item = declare_bed});
    validate_with(bench, [](BYTE* context, WIA_PROPERTY_CONTEXT& changes) {
        return wiasUpdateScanRect(context, &changes, 8500, 11000);
    });
    wiasSetValidRangeLong(bench.flatbed(), WIA_IPS_XEXTENT, 800, 850, 850, 1);
    bench.set({{WIA_IPS_XPOS, 20}});
    CHECK(bench.valid(WIA_IPS_XPOS) == "0 to 50");
    CHECK(bench.valid(WIA_IPS_XEXTENT) == "800 to 830");
    CHECK(error_of([&] { bench.set({{WIA_IPS_XPOS, 51}}); }).code() == E_INVALIDARG);
    CHECK(error_of([&] { bench.set({{WIA_IPS_XEXTENT, 799}}); }).code() == E_INVALIDARG);
}

TEST_CASE("wiasUpdateValidFormat offers the formats of the new medium, and moves one that no longer fits") {
    Bench bench({.formats = {{WiaImgFmt_BMP, TYMED_FILE},
                             {WiaImgFmt_RAW, TYMED_CALLBACK},
                             {WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}},
                 .init_item = declare_bed});
    validate_with(bench, [&](BYTE* context, WIA_PROPERTY_CONTEXT& changes) {
        return wiasUpdateValidFormat(context, &changes, bench.driver);
    });
    declare_guid(bench.flatbed(), WIA_IPA_PREFERRED_FORMAT, WiaImgFmt_MEMORYBMP);
    bench.set({{WIA_IPA_TYMED, TYMED_CALLBACK}});
    CHECK(bench.valid(WIA_IPA_FORMAT) == "WiaImgFmt_RAW, WiaImgFmt_MEMORYBMP");
    CHECK(bench.get(WIA_IPA_FORMAT) == Value(WiaImgFmt_MEMORYBMP));
    CHECK(error_of([&] {
              bench.set({{WIA_IPA_TYMED, TYMED_FILE}, {WIA_IPA_FORMAT, WiaImgFmt_RAW}});
          }).code() == E_INVALIDARG);
    bench.set({{WIA_IPA_TYMED, TYMED_FILE}});
    CHECK(bench.get(WIA_IPA_FORMAT) == Value(WiaImgFmt_BMP));
}

TEST_CASE("A changed value is one that differs from before, whether or not it was written or is in the context") {
    Bench bench({.init_item = declare_bed});
    declare_long(bench.flatbed(), WIA_IPS_BRIGHTNESS, 0);
    std::vector<BOOL> changed;
    validate_with(bench, [&](BYTE* context, WIA_PROPERTY_CONTEXT& changes) {
        wiasWritePropLong(context, WIA_IPS_YRES, 200);
        for (const PROPID id : {WIA_IPS_BRIGHTNESS, WIA_IPS_XRES, WIA_IPS_YRES, WIA_IPS_XPOS}) {
            WIAS_CHANGED_VALUE_INFO info;
            CHECK(wiasGetChangedValueLong(context, &changes, TRUE, id, &info) == S_OK);
            changed.push_back(info.bChanged);
        }
        return wiasIsPropChanged(WIA_IPS_XRES, &changes, &changed.emplace_back());
    });
    bench.set({{WIA_IPS_BRIGHTNESS, 500}, {WIA_IPS_XRES, 100}});
    CHECK(changed == std::vector<BOOL>{TRUE, FALSE, TRUE, FALSE, TRUE});
}

}  // namespace wia::test
