/* PROPVARIANT and PROPSPEC, with the types that WIA properties can have. */
#pragma once

#include <objbase.h>
#include <oleauto.h>

typedef USHORT VARTYPE;
typedef ULONG PROPID;
typedef SHORT VARIANT_BOOL;

#define VARIANT_TRUE ((VARIANT_BOOL)-1)
#define VARIANT_FALSE ((VARIANT_BOOL)0)
#define PRSPEC_LPWSTR 0
#define PRSPEC_PROPID 1

enum VARENUM {
    VT_EMPTY = 0,
    VT_NULL = 1,
    VT_I2 = 2,
    VT_I4 = 3,
    VT_R4 = 4,
    VT_R8 = 5,
    VT_BSTR = 8,
    VT_BOOL = 11,
    VT_I1 = 16,
    VT_UI1 = 17,
    VT_UI2 = 18,
    VT_UI4 = 19,
    VT_I8 = 20,
    VT_UI8 = 21,
    VT_INT = 22,
    VT_UINT = 23,
    VT_LPWSTR = 31,
    VT_CLSID = 72,
    VT_TYPEMASK = 0xFFF,
    VT_VECTOR = 0x1000
};

#define WIN32_COUNTED_ARRAY(name, type) \
    typedef struct tag##name {          \
        ULONG cElems;                   \
        type* pElems;                   \
    } name
WIN32_COUNTED_ARRAY(CAC, CHAR);
WIN32_COUNTED_ARRAY(CAUB, UCHAR);
WIN32_COUNTED_ARRAY(CAI, SHORT);
WIN32_COUNTED_ARRAY(CAUI, USHORT);
WIN32_COUNTED_ARRAY(CAL, LONG);
WIN32_COUNTED_ARRAY(CAUL, ULONG);
WIN32_COUNTED_ARRAY(CAH, LARGE_INTEGER);
WIN32_COUNTED_ARRAY(CAUH, ULARGE_INTEGER);
WIN32_COUNTED_ARRAY(CAFLT, FLOAT);
WIN32_COUNTED_ARRAY(CADBL, DOUBLE);
WIN32_COUNTED_ARRAY(CABOOL, VARIANT_BOOL);
WIN32_COUNTED_ARRAY(CACLSID, CLSID);
WIN32_COUNTED_ARRAY(CABSTR, BSTR);
WIN32_COUNTED_ARRAY(CALPWSTR, LPWSTR);

typedef struct tagPROPVARIANT {
    VARTYPE vt;
    WORD wReserved1;
    WORD wReserved2;
    WORD wReserved3;
    union {
        CHAR cVal;
        UCHAR bVal;
        SHORT iVal;
        USHORT uiVal;
        LONG lVal;
        ULONG ulVal;
        INT intVal;
        UINT uintVal;
        LARGE_INTEGER hVal;
        ULARGE_INTEGER uhVal;
        FLOAT fltVal;
        DOUBLE dblVal;
        VARIANT_BOOL boolVal;
        CLSID* puuid;
        BSTR bstrVal;
        LPWSTR pwszVal;
        CAC cac;
        CAUB caub;
        CAI cai;
        CAUI caui;
        CAL cal;
        CAUL caul;
        CAH cah;
        CAUH cauh;
        CAFLT caflt;
        CADBL cadbl;
        CABOOL cabool;
        CACLSID cauuid;
        CABSTR cabstr;
        CALPWSTR calpwstr;
    };
} PROPVARIANT, *LPPROPVARIANT;

typedef struct tagPROPSPEC {
    ULONG ulKind;
    union {
        PROPID propid;
        LPOLESTR lpwstr;
    };
} PROPSPEC;

static inline void PropVariantInit(PROPVARIANT* variant) { memset(variant, 0, sizeof *variant); }
/* Frees what the variant points to, and leaves it VT_EMPTY. */
WINBASEAPI HRESULT PropVariantClear(PROPVARIANT* variant);
WINBASEAPI HRESULT FreePropVariantArray(ULONG count, PROPVARIANT* variants);
