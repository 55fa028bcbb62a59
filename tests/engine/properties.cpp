// The helpers for values and attributes.
#include "bench.hpp"
#include "variant.hpp"

namespace wia::test {
namespace {

constexpr PROPID own = WIA_PRIVATE_ITEMPROP;

Value vector_of(VARTYPE type, std::vector<Scalar> elements) {
    return {static_cast<VARTYPE>(VT_VECTOR | type), std::move(elements)};
}

Scalar whole(std::int64_t number) { return number; }

Value valid_vector(BYTE* context, PROPID id, ULONG expected_flags) {
    PROPSPEC spec = spec_of(id);
    ULONG flags = 0;
    PROPVARIANT variant;
    REQUIRE(wiasGetPropertyAttributes(context, 1, &spec, &flags, &variant) == S_OK);
    CHECK(flags == expected_flags);
    Value value = from_variant(variant);
    PropVariantClear(&variant);
    return value;
}

}  // namespace

TEST_CASE("Each typed helper reads what its twin wrote") {
    Bench bench;
    BYTE* context = bench.flatbed();
    BYTE bytes[] = {1, 2, 255};
    wiasWritePropLong(context, own, -5);
    wiasWritePropFloat(context, own + 1, 1.5F);
    wiasWritePropGuid(context, own + 2, WiaImgFmt_PNG);
    wiasWritePropStr(context, own + 3, bstr(L"\U0001F4F7 text"));
    wiasWritePropBin(context, own + 4, 3, bytes);
    FLOAT real = 0;
    GUID guid{};
    BSTR text = nullptr;
    BYTE* copy = nullptr;
    CHECK(long_of(context, own) == -5);
    CHECK((wiasReadPropFloat(context, own + 1, &real, nullptr, TRUE) == S_OK && real == 1.5F));
    CHECK((wiasReadPropGuid(context, own + 2, &guid, nullptr, TRUE) == S_OK && guid == WiaImgFmt_PNG));
    CHECK((wiasReadPropStr(context, own + 3, &text, nullptr, TRUE) == S_OK && taken(text) == "\U0001F4F7 text"));
    REQUIRE(wiasReadPropBin(context, own + 4, &copy, nullptr, TRUE) == S_OK);
    CHECK(Bytes(copy, copy + 3) == Bytes{1, 2, 255});
    CoTaskMemFree(copy);
}

TEST_CASE("A missing property is an error only if it must exist, and a wrong type only a warning") {
    Bench bench;
    BYTE* context = bench.flatbed();
    LONG number = 9;
    CHECK((wiasReadPropLong(context, own, &number, nullptr, FALSE) == S_FALSE && number == 0));
    CHECK(wiasReadPropLong(context, own, &number, nullptr, TRUE) == E_INVALIDARG);
    CHECK(wiasReadPropLong(context, WIA_IPA_ITEM_NAME, nullptr, nullptr, TRUE) == E_INVALIDARG);
    CHECK(wiasReadPropLong(context, WIA_IPA_ITEM_NAME, &number, nullptr, TRUE) == S_OK);
    CHECK(bench.record.log() == Words{"1 wiasReadPropLong was used on WIA_IPA_ITEM_NAME, which is a VT_BSTR"});

    PROPSPEC specs[] = {spec_of(own), {}};
    specs[1].lpwstr = bstr(L"item name");
    PROPVARIANT values[2];
    CHECK(wiasReadMultiple(context, 1, specs, values, nullptr) == S_FALSE);
    REQUIRE(wiasReadMultiple(context, 2, specs, values, nullptr) == S_OK);
    CHECK((values[0].vt == VT_EMPTY && values[1].vt == VT_BSTR && text_of(values[1].bstrVal) == "Flatbed"));
    FreePropVariantArray(2, values);
}

TEST_CASE("Every type and its vector survive the store") {
    const auto [type, scalar] = GENERATE(table<VARTYPE, Scalar>({{VT_I1, whole(-128)},
                                                                 {VT_UI2, whole(65535)},
                                                                 {VT_I2, whole(-32768)},
                                                                 {VT_I4, whole(INT32_MIN)},
                                                                 {VT_UI4, whole(UINT32_MAX)},
                                                                 {VT_I8, whole(INT64_MIN)},
                                                                 {VT_UI8, whole(-1)},
                                                                 {VT_BOOL, whole(-1)},
                                                                 {VT_R4, 0.25},
                                                                 {VT_R8, 1e300},
                                                                 {VT_BSTR, std::string("b")},
                                                                 {VT_LPWSTR, std::string("w")},
                                                                 {VT_CLSID, WiaImgFmt_GIF}}));
    Bench bench;
    const PROPSPEC spec = spec_of(own);
    for (const Value& value : {Value(type, scalar), vector_of(type, {scalar, scalar}), vector_of(type, {})}) {
        PROPVARIANT variant = to_variant(value);
        REQUIRE(wiasWriteMultiple(bench.flatbed(), 1, &spec, &variant) == S_OK);
        PropVariantClear(&variant);
        CHECK(bench.get(own) == value);
    }
}

TEST_CASE("Variants have the fields that a driver reads") {
    PROPVARIANT variant = to_variant(vector_of(VT_UI2, {whole(2026), whole(12)}));
    CHECK((variant.vt == (VT_VECTOR | VT_UI2) && variant.caui.cElems == 2 && variant.caui.pElems[0] == 2026 &&
           variant.caui.pElems[1] == 12));
    PropVariantClear(&variant);
    CHECK(to_variant(Value(VT_R4, Scalar(0.5))).fltVal == 0.5F);
    CHECK(to_variant(Value(VT_I2, whole(-3))).iVal == -3);
    variant.vt = VT_VECTOR | VT_I4;
    variant.cal = {3, nullptr};
    CHECK(error_of([&] { from_variant(variant); }).code() == E_INVALIDARG);
    variant.vt = 0x42;
    CHECK(error_of([&] { from_variant(variant); }).code() == E_INVALIDARG);
}

TEST_CASE("Valid values come back as the vectors of the reference, and keep the access") {
    Bench bench;
    BYTE* context = bench.flatbed();
    declare_long(context, own, 0);
    CHECK(valid_vector(context, own, WIA_PROP_RW | WIA_PROP_NONE).empty());
    wiasSetValidRangeLong(context, own, -10, 0, 50, 5);
    CHECK(valid_vector(context, own, WIA_PROP_RW | WIA_PROP_RANGE) ==
          vector_of(VT_I4, {whole(-10), whole(0), whole(50), whole(5)}));
    LONG numbers[] = {75, 150, 300};
    wiasSetValidListLong(context, own, 3, 150, numbers);
    CHECK(valid_vector(context, own, WIA_PROP_RW | WIA_PROP_LIST) ==
          vector_of(VT_I4, {whole(3), whole(150), whole(75), whole(150), whole(300)}));
    wiasSetValidFlag(context, own, 1, 7);
    CHECK(valid_vector(context, own, WIA_PROP_RW | WIA_PROP_FLAG) == vector_of(VT_I4, {whole(1), whole(7)}));

    wiasWritePropFloat(context, own + 1, 1);
    wiasSetValidRangeFloat(context, own + 1, 0.5F, 1, 2, 0.25F);
    CHECK(valid_vector(context, own + 1, WIA_PROP_READ | WIA_PROP_RANGE) == vector_of(VT_R4, {0.5, 1.0, 2.0, 0.25}));
    FLOAT reals[] = {1, 2.5F};
    wiasSetValidListFloat(context, own + 1, 2, 1, reals);
    CHECK(valid_vector(context, own + 1, WIA_PROP_READ | WIA_PROP_LIST) == vector_of(VT_R4, {2.0, 1.0, 1.0, 2.5}));

    GUID guids[] = {WiaImgFmt_BMP, WiaImgFmt_PNG};
    declare_guid(context, own + 2, WiaImgFmt_BMP);
    wiasSetValidListGuid(context, own + 2, 2, WiaImgFmt_PNG, guids);
    CHECK(valid_vector(context, own + 2, WIA_PROP_RW | WIA_PROP_LIST) ==
          vector_of(VT_CLSID, {GUID{2, 0, 0, {}}, WiaImgFmt_PNG, WiaImgFmt_BMP, WiaImgFmt_PNG}));
    BSTR texts[] = {bstr(L"red"), bstr(L"blue")};
    declare_text(context, own + 3, L"Ink", L"red");
    wiasSetValidListStr(context, own + 3, 2, texts[0], texts);
    CHECK(bench.valid(own + 3) == "red, blue");
    CHECK(wiasSetValidFlag(context, own + 9, 0, 0) == E_INVALIDARG);
}

TEST_CASE("Attributes are copied from either form, and a missing property gives S_FALSE") {
    Bench bench;
    BYTE* context = bench.flatbed();
    declare_long(context, own, 4);
    PROPSPEC specs[] = {spec_of(own), spec_of(own + 1)};
    LONG list[] = {4, 8};
    WIA_PROPERTY_INFO infos[2] = {{WIA_PROP_READ | WIA_PROP_LIST | WIA_PROP_CACHEABLE, VT_I4, {}}};
    infos[0].ValidVal.List = {2, 4, reinterpret_cast<BYTE*>(list)};
    CHECK(wiasSetItemPropAttribs(context, 2, specs, infos) == S_FALSE);
    list[1] = 0;
    CHECK(valid_vector(context, own, 0x10021) == vector_of(VT_I4, {whole(2), whole(4), whole(4), whole(8)}));

    ULONG flags = WIA_PROP_RW | WIA_PROP_RANGE;
    PROPVARIANT range = to_variant(vector_of(VT_I4, {whole(2), whole(4), whole(10), whole(2)}));
    CHECK(wiasSetPropertyAttributes(context, 1, specs, &flags, &range) == S_OK);
    CHECK(bench.valid(own) == "2 to 10 in steps of 2");
    range.cal.cElems = 3;
    CHECK(wiasSetPropertyAttributes(context, 1, specs, &flags, &range) == E_INVALIDARG);
    PropVariantClear(&range);
}

TEST_CASE("An item cannot have more properties than the limit") {
    Bench bench;
    BYTE* context = bench.flatbed();
    PROPID id = own;
    while (wiasWritePropLong(context, id, 0) == S_OK) ++id;
    CHECK(bench.client->describe(bench.item("Flatbed")).size() == 4096);
    CHECK(wiasWritePropLong(context, id, 0) == E_OUTOFMEMORY);
}

}  // namespace wia::test
