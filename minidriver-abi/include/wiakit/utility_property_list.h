/* CWiauPropertyList: collects an item's properties, then declares them all. */
#pragma once

#include <new>
#include <wiamindr.h>

/* Names, strings, GUIDs and lists are borrowed, and must stay valid until SendToWia. Use a list on one thread. */
class CWiauPropertyList {
public:
    CWiauPropertyList() = default;
    CWiauPropertyList(const CWiauPropertyList&) = delete;
    CWiauPropertyList& operator=(const CWiauPropertyList&) = delete;
    ~CWiauPropertyList() { delete[] entries_; }

    /* Reserves room for up to NumProps properties. E_FAIL the second time. */
    HRESULT Init(INT NumProps) {
        if (entries_) return E_FAIL;
        if (NumProps < 0) return E_INVALIDARG;
        entries_ = new (std::nothrow) Entry[static_cast<size_t>(NumProps)]();
        capacity_ = entries_ ? NumProps : 0;
        return entries_ ? S_OK : E_OUTOFMEMORY;
    }

    HRESULT DefineProperty(int* pIdx, PROPID PropId, LPCOLESTR PropName, ULONG Access, ULONG SubType) {
        if (count_ == capacity_) return E_FAIL;
        entries_[count_].id = PropId;
        entries_[count_].name = const_cast<LPOLESTR>(PropName);
        entries_[count_].info.lAccessFlags = Access | SubType;
        if (pIdx) *pIdx = count_;
        ++count_;
        return S_OK;
    }

    HRESULT SendToWia(BYTE* pWiasContext) {
        HRESULT result = count_ > 0 ? S_OK : E_FAIL;
        for (INT i = 0; i < count_ && SUCCEEDED(result); ++i) {
            Entry& entry = entries_[i];
            PROPSPEC spec{};
            spec.ulKind = PRSPEC_PROPID;
            spec.propid = entry.id;
            result = wiasSetItemPropNames(pWiasContext, 1, &entry.id, &entry.name);
            if (SUCCEEDED(result)) result = wiasWriteMultiple(pWiasContext, 1, &spec, &entry.value);
            if (SUCCEEDED(result)) result = wiasSetItemPropAttribs(pWiasContext, 1, &spec, &entry.info);
        }
        return result;
    }

    /* 0 for a bad index. */
    PROPID GetPropId(INT index) const { return has(index) ? entries_[index].id : 0; }

    /* -1 if the list lacks the property. */
    INT LookupPropId(PROPID PropId) const {
        for (INT i = 0; i < count_; ++i) {
            if (entries_[i].id == PropId) return i;
        }
        return -1;
    }

    /* The rest give E_INVALIDARG for a bad index. */
    HRESULT SetAccessSubType(INT index, ULONG Access, ULONG SubType) {
        if (has(index)) entries_[index].info.lAccessFlags = Access | SubType;
        return outcome(index);
    }

    HRESULT SetCurrentValue(INT index, LONG value) {
        typed(index, VT_I4).lVal = value;
        return outcome(index);
    }
    HRESULT SetCurrentValue(INT index, FLOAT value) {
        typed(index, VT_R4).fltVal = value;
        return outcome(index);
    }
    HRESULT SetCurrentValue(INT index, BSTR value) {
        typed(index, VT_BSTR).bstrVal = value;
        return outcome(index);
    }
    HRESULT SetCurrentValue(INT index, const CLSID* pValue) {
        typed(index, VT_CLSID).puuid = const_cast<CLSID*>(pValue);
        return outcome(index);
    }
    HRESULT SetCurrentValue(INT index, PSYSTEMTIME value) {
        typed(index, VT_UI2 | VT_VECTOR).caui = {sizeof(SYSTEMTIME) / sizeof(WORD), reinterpret_cast<WORD*>(value)};
        return outcome(index);
    }
    HRESULT SetCurrentValue(INT index, BYTE* value, INT size) {
        typed(index, VT_UI1 | VT_VECTOR).caub = {static_cast<ULONG>(size), value};
        return outcome(index);
    }

    HRESULT SetValidValues(INT index, LONG defaultValue, LONG currentValue, LONG validFlags) {
        valid(index, WIA_PROP_FLAG).ValidVal.Flag = {defaultValue, validFlags};
        return SetCurrentValue(index, currentValue);
    }
    HRESULT SetValidValues(INT index, LONG defaultValue, LONG currentValue, LONG minValue, LONG maxValue,
                           LONG stepValue) {
        valid(index, WIA_PROP_RANGE).ValidVal.Range = {minValue, defaultValue, maxValue, stepValue};
        return SetCurrentValue(index, currentValue);
    }
    HRESULT SetValidValues(INT index, LONG defaultValue, LONG currentValue, INT numValues, PLONG pValues) {
        valid(index, WIA_PROP_LIST).ValidVal.List = {numValues, defaultValue, reinterpret_cast<BYTE*>(pValues)};
        return SetCurrentValue(index, currentValue);
    }
    HRESULT SetValidValues(INT index, FLOAT defaultValue, FLOAT currentValue, FLOAT minValue, FLOAT maxValue,
                           FLOAT stepValue) {
        valid(index, WIA_PROP_RANGE).ValidVal.RangeFloat = {minValue, defaultValue, maxValue, stepValue};
        return SetCurrentValue(index, currentValue);
    }
    HRESULT SetValidValues(INT index, FLOAT defaultValue, FLOAT currentValue, INT numValues, PFLOAT pValues) {
        valid(index, WIA_PROP_LIST).ValidVal.ListFloat = {numValues, defaultValue, reinterpret_cast<BYTE*>(pValues)};
        return SetCurrentValue(index, currentValue);
    }
    HRESULT SetValidValues(INT index, BSTR defaultValue, BSTR currentValue, INT numValues, BSTR* pValues) {
        valid(index, WIA_PROP_LIST).ValidVal.ListBStr = {numValues, defaultValue, pValues};
        return SetCurrentValue(index, currentValue);
    }
    /* *pValues is the address of the first GUID. */
    HRESULT SetValidValues(INT index, const CLSID* defaultValue, const CLSID* currentValue, INT numValues,
                           CLSID** pValues) {
        if (!defaultValue || !pValues) return E_INVALIDARG;
        valid(index, WIA_PROP_LIST).ValidVal.ListGuid = {numValues, *defaultValue, *pValues};
        return SetCurrentValue(index, currentValue);
    }

private:
    struct Entry {
        PROPID id;
        LPOLESTR name;
        PROPVARIANT value;
        WIA_PROPERTY_INFO info;
    };

    bool has(INT index) const { return index >= 0 && index < count_; }
    HRESULT outcome(INT index) const { return has(index) ? S_OK : E_INVALIDARG; }
    Entry& at(INT index) { return has(index) ? entries_[index] : discarded_; }

    PROPVARIANT& typed(INT index, VARTYPE type) {
        at(index).value.vt = at(index).info.vt = type;
        return at(index).value;
    }

    WIA_PROPERTY_INFO& valid(INT index, ULONG kind) {
        const ULONG kinds = WIA_PROP_NONE | WIA_PROP_RANGE | WIA_PROP_LIST | WIA_PROP_FLAG;
        WIA_PROPERTY_INFO& info = at(index).info;
        info.lAccessFlags = (info.lAccessFlags & ~kinds) | kind;
        return info;
    }

    Entry* entries_ = nullptr;
    Entry discarded_{}; /* Takes the writes to a bad index. */
    INT capacity_ = 0;
    INT count_ = 0;
};
