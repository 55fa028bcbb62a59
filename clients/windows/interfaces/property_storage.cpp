#include "enumerator.hpp"
#include "items.hpp"
#include "settings.hpp"
#include "streams.hpp"
#include "variant.hpp"

namespace wia::windows {
namespace {

LPOLESTR task_text(const std::string& text) { return to_variant({VT_LPWSTR, Scalar(text)}).pwszVal; }

STATPROPSTG export_property(const PropertyInfo& info) { return {task_text(info.name), info.id, info.type}; }

// Wine cannot put the other types into a property stream, so they go as their text.
bool is_streamable(VARTYPE type) {
    return type == VT_I4 || type == VT_UI4 || type == VT_I2 || type == VT_R8 || type == VT_BSTR || type == VT_CLSID;
}

struct OwnedVariant {
    OwnedVariant() { PropVariantInit(&variant); }
    explicit OwnedVariant(const Value& value) : variant(to_variant(value)) {}
    OwnedVariant(const OwnedVariant&) = delete;
    ~OwnedVariant() { PropVariantClear(&variant); }

    PROPVARIANT variant;
};

class PropertyStorage : public ComObject<IWiaPropertyStorage> {
public:
    using ComObject::ComObject;

    STDMETHODIMP ReadMultiple(ULONG count, const PROPSPEC specs[], PROPVARIANT variants[]) override {
        return answer([&] {
            std::ranges::for_each(required_array(variants, count, "the values"),
                                  [](PROPVARIANT& one) { PropVariantInit(&one); });
            const std::vector<Value> values = read(ids_of(specs, count));
            std::ranges::transform(values, variants, to_variant);
            return count > 0 && std::ranges::all_of(values, &Value::empty) ? S_FALSE : S_OK;
        });
    }

    STDMETHODIMP WriteMultiple(ULONG count, const PROPSPEC specs[], const PROPVARIANT variants[], PROPID) override {
        return answer([&] {
            const auto given = required_array(variants, count, "the values");
            std::vector<Assignment> assignments;
            for (const PROPID id : ids_of(specs, count))
                assignments.push_back({id, from_variant(given[assignments.size()])});
            write(assignments);
        });
    }

    STDMETHODIMP GetPropertyAttributes(ULONG count, PROPSPEC specs[], ULONG flags[], PROPVARIANT variants[]) override {
        return answer([&] {
            std::ranges::fill(required_array(flags, count, "the flags"), 0);
            std::ranges::for_each(required_array(variants, count, "the values"),
                                  [](PROPVARIANT& one) { PropVariantInit(&one); });
            return for_each_known(ids_of(specs, count), [&](std::size_t place, const PropertyInfo& info) {
                flags[place] = info.attributes;
                variants[place] = to_variant(to_valid_vector(info));
            });
        });
    }

    STDMETHODIMP ReadPropertyNames(ULONG count, const PROPID ids[], LPOLESTR names[]) override {
        return answer([&] {
            std::ranges::fill(required_array(names, count, "the names"), nullptr);
            return for_each_known(
                required_array(ids, count, "the ids"),
                [&](std::size_t place, const PropertyInfo& info) { names[place] = task_text(info.name); });
        });
    }

    STDMETHODIMP Enum(IEnumSTATPROPSTG** result) override {
        return enumerate(
            result, [&] { return describe(); }, export_property);
    }

    STDMETHODIMP GetCount(ULONG* count) override {
        return answer([&] { cleared(count) = static_cast<ULONG>(describe().size()); });
    }

    STDMETHODIMP Stat(STATPROPSETSTG* facts) override {
        return answer([&] { cleared(facts).clsid = class_; });
    }

    STDMETHODIMP GetPropertyStream(GUID* compatibility, IStream** result) override {
        return answer([&] {
            cleared(result);
            cleared(compatibility) = compatibility_id();
            std::vector<PROPID> ids;
            for (const PropertyInfo& info : describe()) ids.push_back(info.id);
            const std::vector<Value> values = read(ids);
            ComPtr<IStream> stream = memory_stream();
            IPropertyStorage* made = nullptr;
            require(StgCreatePropStg(stream.get(), GUID_NULL, &CLSID_NULL, PROPSETFLAG_DEFAULT, 0, &made),
                    "StgCreatePropStg");
            ComPtr<IPropertyStorage> snapshot(made);
            for (std::size_t i = 0; i < ids.size(); ++i) {
                const PROPSPEC spec{PRSPEC_PROPID, {ids[i]}};
                const OwnedVariant value(
                    is_streamable(values[i].type()) ? values[i] : Value(value_text(0, Level::child, values[i])));
                require(snapshot->WriteMultiple(1, &spec, &value.variant, WIA_IPA_FIRST),
                        "IPropertyStorage::WriteMultiple");
            }
            require(snapshot->Commit(STGC_DEFAULT), "IPropertyStorage::Commit");
            snapshot.reset();
            seek(*stream, 0);
            *result = stream.release();
        });
    }

    STDMETHODIMP SetPropertyStream(GUID* compatibility, IStream* stream) override {
        return answer([&] {
            if (compatibility && *compatibility != GUID_NULL && !is_compatible(*compatibility))
                throw Error(E_INVALIDARG, "the stream comes from an item with other properties");
            seek(required(stream, "the stream"), 0);
            IPropertyStorage* opened = nullptr;
            require(StgOpenPropStg(stream, GUID_NULL, PROPSETFLAG_DEFAULT, 0, &opened), "StgOpenPropStg");
            const ComPtr<IPropertyStorage> snapshot(opened);
            std::vector<Assignment> settings;
            for (const PropertyInfo& info : describe()) {
                const PROPSPEC spec{PRSPEC_PROPID, {info.id}};
                OwnedVariant kept;
                if (!info.writable() || snapshot->ReadMultiple(1, &spec, &kept.variant) != S_OK) continue;
                const Value value = from_variant(kept.variant);
                settings.push_back(
                    {info.id, value.type() == VT_BSTR ? parse_value(info, Level::child, value.text()) : value});
            }
            if (!restore(
                    settings, [&](const auto& ids) { return read(ids); }, [&](const auto& some) { write(some); }))
                throw Error(E_INVALIDARG, "the driver does not take all the values of the stream");
        });
    }

    // The driver decides which properties there are, and what they are called.
    STDMETHODIMP DeleteMultiple(ULONG, const PROPSPEC[]) override { return E_ACCESSDENIED; }
    STDMETHODIMP WritePropertyNames(ULONG, const PROPID[], const LPOLESTR[]) override { return E_ACCESSDENIED; }
    STDMETHODIMP DeletePropertyNames(ULONG, const PROPID[]) override { return E_ACCESSDENIED; }
    // Each write takes effect at once, and no times are kept.
    STDMETHODIMP Commit(DWORD) override { return S_OK; }
    STDMETHODIMP Revert() override { return S_OK; }
    STDMETHODIMP SetTimes(const FILETIME*, const FILETIME*, const FILETIME*) override { return S_OK; }
    STDMETHODIMP SetClass(REFCLSID id) override { return class_ = id, S_OK; }

private:
    virtual std::vector<PropertyInfo> describe() = 0;
    virtual std::vector<Value> read(const std::vector<PROPID>& ids) = 0;
    virtual void write(const std::vector<Assignment>& assignments) = 0;

    // A name that no property has becomes an id that none has.
    std::vector<PROPID> ids_of(const PROPSPEC* specs, ULONG count) {
        std::optional<std::vector<PropertyInfo>> infos;
        std::vector<PROPID> ids;
        for (const PROPSPEC& spec : required_array(specs, count, "the properties")) {
            PROPID& id = ids.emplace_back(spec.ulKind == PRSPEC_PROPID ? spec.propid : PID_ILLEGAL);
            if (spec.ulKind != PRSPEC_LPWSTR) continue;
            for (const PropertyInfo& info : infos ? *infos : infos.emplace(describe())) {
                if (equal_ignoring_case(info.name, text_of(spec.lpwstr))) id = info.id;
            }
        }
        return ids;
    }

    // S_FALSE if none is known.
    HRESULT for_each_known(std::span<const PROPID> ids,
                           const std::function<void(std::size_t, const PropertyInfo&)>& take) {
        const std::vector<PropertyInfo> infos = describe();
        HRESULT result = ids.empty() ? S_OK : S_FALSE;
        for (std::size_t place = 0; place < ids.size(); ++place) {
            if (const auto info = std::ranges::find(infos, ids[place], &PropertyInfo::id); info != infos.end())
                take(place, *info), result = S_OK;
        }
        return result;
    }

    GUID compatibility_id() {
        const Value id = read({WIA_IPA_PROP_STREAM_COMPAT_ID}).at(0);
        return id.get_if<GUID>() ? id.guid() : GUID_NULL;
    }

    bool is_compatible(const GUID& id) {
        const std::vector<PropertyInfo> infos = describe();
        const auto info = std::ranges::find(infos, PROPID{WIA_IPA_PROP_STREAM_COMPAT_ID}, &PropertyInfo::id);
        return id == compatibility_id() ||
               (info != infos.end() && std::holds_alternative<ValidList>(info->valid) && allows(info->valid, id));
    }

    CLSID class_{};
};

class ItemProperties final : public PropertyStorage {
public:
    ItemProperties(ItemHandle item, IUnknown& owner) : PropertyStorage(&owner), item_(std::move(item)) {}

private:
    std::vector<PropertyInfo> describe() override { return item_.describe(); }
    std::vector<Value> read(const std::vector<PROPID>& ids) override { return item_.read(ids); }
    void write(const std::vector<Assignment>& assignments) override { item_.write(assignments); }

    ItemHandle item_;
};

class FixedProperties final : public PropertyStorage {
public:
    explicit FixedProperties(std::vector<PropertyValue> properties) : properties_(std::move(properties)) {}

private:
    std::vector<PropertyInfo> describe() override {
        std::vector<PropertyInfo> infos;
        for (const PropertyValue& property : properties_) infos.push_back(property.info);
        return infos;
    }

    std::vector<Value> read(const std::vector<PROPID>& ids) override {
        std::vector<Value> values;
        for (const PROPID id : ids) {
            const auto found = std::ranges::find(properties_, id, [](const PropertyValue& one) { return one.info.id; });
            values.push_back(found == properties_.end() ? Value() : found->value);
        }
        return values;
    }

    void write(const std::vector<Assignment>&) override {
        throw Error(E_ACCESSDENIED, "a listed device's properties are read-only");
    }

    std::vector<PropertyValue> properties_;
};

}  // namespace

ComPtr<IWiaPropertyStorage> make_property_storage(const ItemHandle& item, IUnknown& owner) {
    return ComPtr<IWiaPropertyStorage>(new ItemProperties(item, owner));
}

ComPtr<IWiaPropertyStorage> make_property_storage(std::vector<PropertyValue> fixed) {
    return ComPtr<IWiaPropertyStorage>(new FixedProperties(std::move(fixed)));
}

}  // namespace wia::windows
