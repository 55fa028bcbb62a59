/* ATL's CComPtr, CComQIPtr and CComBSTR. */
#pragma once

#include <atldef.h>

namespace ATL {

template <class T>
class CComPtr {
public:
    CComPtr(T* object = NULL) : p(object) {
        if (p) p->AddRef();
    }
    CComPtr(const CComPtr& other) : CComPtr(other.p) {}
    CComPtr(CComPtr&& other) : p(other.Detach()) {}
    ~CComPtr() { Release(); }

    T* operator=(T* object) {
        if (object) object->AddRef();
        Attach(object);
        return p;
    }
    T* operator=(const CComPtr& other) { return *this = other.p; }
    template <class Other>
    T* operator=(const CComPtr<Other>& other) {
        return query(other.p, __uuidof(T));
    }

    operator T*() const { return p; }
    T& operator*() const { return *p; }
    T* operator->() const { return p; }
    T** operator&() { return &p; }

    void Release() { Attach(NULL); }
    void Attach(T* object) {
        T* old = p;
        p = object;
        if (old) old->Release();
    }
    T* Detach() {
        T* object = p;
        p = NULL;
        return object;
    }
    HRESULT CopyTo(T** copy) const {
        if (!copy) return E_POINTER;
        *copy = CComPtr(p).Detach();
        return S_OK;
    }
    template <class Other>
    HRESULT QueryInterface(Other** other) const {
        return p->QueryInterface(__uuidof(Other), reinterpret_cast<void**>(other));
    }
    bool IsEqualObject(IUnknown* other) const {
        CComPtr<IUnknown> mine, theirs;
        return mine.query(p, IID_IUnknown) == theirs.query(other, IID_IUnknown);
    }
    HRESULT CoCreateInstance(REFCLSID id, IUnknown* outer = NULL, DWORD context = CLSCTX_ALL) {
        return ::CoCreateInstance(id, outer, context, __uuidof(T), reinterpret_cast<void**>(&p));
    }
    HRESULT CoCreateInstance(LPCOLESTR name, IUnknown* outer = NULL, DWORD context = CLSCTX_ALL) {
        CLSID id;
        const HRESULT found = CLSIDFromProgID(name, &id);
        return FAILED(found) ? found : CoCreateInstance(id, outer, context);
    }

    T* p;

protected:
    template <class>
    friend class CComPtr;

    T* query(IUnknown* object, REFIID id) {
        T* found = NULL;
        if (object && FAILED(object->QueryInterface(id, reinterpret_cast<void**>(&found)))) found = NULL;
        Attach(found);
        return p;
    }
};

template <class T, const IID* id = nullptr>
class CComQIPtr : public CComPtr<T> {
public:
    CComQIPtr() = default;
    CComQIPtr(T* object) : CComPtr<T>(object) {}
    template <class Other>
    CComQIPtr(Other* object) {
        this->query(object, wanted(Tag<id == nullptr>()));
    }
    template <class Other>
    CComQIPtr(const CComPtr<Other>& other) : CComQIPtr(other.p) {}

    T* operator=(const CComQIPtr& other) { return CComPtr<T>::operator=(other.p); }
    CComQIPtr(const CComQIPtr& other) : CComPtr<T>(other.p) {}

private:
    template <bool>
    struct Tag {};
    template <class Own = T>
    static REFIID wanted(Tag<true>) {
        return __uuidof(Own);
    }
    static REFIID wanted(Tag<false>) { return *id; }
};

class CComBSTR {
public:
    CComBSTR() : m_str(NULL) {}
    CComBSTR(decltype(nullptr)) : m_str(NULL) {}
    CComBSTR(int length) : m_str(length > 0 ? SysAllocStringLen(NULL, static_cast<UINT>(length)) : NULL) {}
    CComBSTR(int length, LPCOLESTR text) : m_str(SysAllocStringLen(text, static_cast<UINT>(length))) {}
    CComBSTR(LPCOLESTR text) : m_str(SysAllocString(text)) {}
    CComBSTR(LPCSTR text) : m_str(NULL) { Append(text); }
    CComBSTR(REFGUID id) : CComBSTR(38) { StringFromGUID2(id, m_str, 39); }
    CComBSTR(const CComBSTR& other) : m_str(other.Copy()) {}
    ~CComBSTR() { Empty(); }

    CComBSTR& operator=(const CComBSTR& other) { return Attach(other.Copy()), *this; }
    CComBSTR& operator=(LPCOLESTR text) { return Attach(SysAllocString(text)), *this; }
    CComBSTR& operator=(LPCSTR text) { return *this = CComBSTR(text); }
    template <class Text>
    CComBSTR& operator+=(const Text& text) {
        return Append(text), *this;
    }

    operator BSTR() const { return m_str; }
    BSTR* operator&() { return &m_str; }
    bool operator!() const { return m_str == NULL; }

    UINT Length() const { return SysStringLen(m_str); }
    UINT ByteLength() const { return SysStringByteLen(m_str); }
    BSTR Copy() const { return m_str ? SysAllocStringByteLen(reinterpret_cast<LPCSTR>(m_str), ByteLength()) : NULL; }
    HRESULT CopyTo(BSTR* copy) const {
        if (!copy) return E_POINTER;
        *copy = Copy();
        return *copy || !m_str ? S_OK : E_OUTOFMEMORY;
    }
    void Attach(BSTR text) {
        if (text != m_str) SysFreeString(m_str);
        m_str = text;
    }
    BSTR Detach() {
        BSTR text = m_str;
        m_str = NULL;
        return text;
    }
    void Empty() { Attach(NULL); }
    HRESULT AssignBSTR(BSTR text) { return Attach(text ? SysAllocStringLen(text, SysStringLen(text)) : NULL), S_OK; }

    template <class Char>
    HRESULT Append(const Char* text, int count) {
        if (!text) return S_OK;
        const int room = detail::convert(text, count, m_str, 0, CP_ACP);
        BSTR whole = SysAllocStringLen(NULL, Length() + static_cast<UINT>(room));
        if (!whole) return E_OUTOFMEMORY;
        if (m_str) memcpy(whole, m_str, ByteLength());
        detail::convert(text, count, whole + Length(), room, CP_ACP);
        return Attach(whole), S_OK;
    }
    HRESULT Append(LPCOLESTR text) { return Append(text, detail::length_of(text)); }
    HRESULT Append(LPCSTR text) { return Append(text, detail::length_of(text)); }
    HRESULT Append(wchar_t letter) { return Append(&letter, 1); }
    HRESULT Append(char letter) { return Append(&letter, 1); }
    HRESULT Append(const CComBSTR& other) { return AppendBSTR(other.m_str); }
    HRESULT AppendBSTR(BSTR text) { return Append(text, static_cast<int>(SysStringLen(text))); }
    HRESULT ToUpper() { return CharUpperBuffW(m_str, Length()), S_OK; }
    HRESULT ToLower() { return CharLowerBuffW(m_str, Length()), S_OK; }
    bool LoadString(HINSTANCE module, UINT id) {
        const wchar_t* text = NULL;
        const int count = ::LoadStringW(module, id, reinterpret_cast<LPWSTR>(&text), 0);
        Empty();
        return count > 0 && SUCCEEDED(Append(text, count));
    }

    /* Templates, so that a text is compared and not its address. */
    template <class Text>
    bool operator==(const Text& other) const {
        return compare(other) == VARCMP_EQ;
    }
    template <class Text>
    bool operator!=(const Text& other) const {
        return compare(other) != VARCMP_EQ;
    }
    bool operator<(const CComBSTR& other) const { return compare(other) == VARCMP_LT; }
    bool operator>(const CComBSTR& other) const { return compare(other) == VARCMP_GT; }

    BSTR m_str;

private:
    HRESULT compare(const CComBSTR& other) const { return VarBstrCmp(m_str, other.m_str, LOCALE_USER_DEFAULT, 0); }
};

}  // namespace ATL
