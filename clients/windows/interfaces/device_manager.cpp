#include "device_manager.hpp"

#include "dialogs.hpp"
#include "enumerator.hpp"
#include "events.hpp"
#include "items.hpp"
#include "settings.hpp"
#include "wia1_transfer.hpp"

namespace wia::windows {
namespace {

// What both versions have in common.
template <class Interface, class ItemInterface, DriverModel version, ComPtr<ItemInterface> (*make)(const ItemHandle&)>
class AnyManager : public ComObject<Interface> {
public:
    STDMETHODIMP EnumDeviceInfo(LONG, IEnumWIA_DEV_INFO** result) override {
        return enumerate(
            result, [] { return listed_devices(reach_daemon()); },
            +[](const ListedDevice& device) {
                return make_property_storage(device_properties(device.installation)).release();
            });
    }

    STDMETHODIMP SelectDeviceDlg(HWND, LONG type, LONG, BSTR* id, ItemInterface** root) override {
        return answer([&] {
            cleared(root);
            const std::string selected = select_device(type);
            *root = make(ItemHandle::open(selected, version)).release();
            if (id) *id = make_bstr(selected).release();
        });
    }

    STDMETHODIMP SelectDeviceDlgID(HWND, LONG type, LONG, BSTR* id) override {
        return answer([&] {
            cleared(id);
            *id = make_bstr(select_device(type)).release();
        });
    }

    STDMETHODIMP RegisterEventCallbackInterface(LONG, BSTR id, const GUID* event, IWiaEventCallback* callback,
                                                IUnknown** registration) override {
        return answer([&] {
            cleared(registration);
            *registration =
                register_for_event(text_of(id), required(event, "the event"), required(callback, "the callback"))
                    .release();
        });
    }

    STDMETHODIMP RegisterEventCallbackCLSID(LONG, BSTR, const GUID*, const GUID*, BSTR, BSTR, BSTR) override {
        return refuse_lasting_registration();
    }

protected:
    static HRESULT create(BSTR id, ItemInterface** root) {
        return answer([&] {
            cleared(root);
            *root = make(ItemHandle::open(text_of(&required(id, "the device's id")), version)).release();
        });
    }

    static HRESULT refuse_lasting_registration() {
        tell("note: the application wants to be started on an event, which wiad does not do");
        return E_NOTIMPL;
    }
};

class Manager1 final : public AnyManager<IWiaDevMgr, IWiaItem, DriverModel::wia1, make_item1> {
public:
    STDMETHODIMP CreateDevice(BSTR id, IWiaItem** root) override { return create(id, root); }
    STDMETHODIMP RegisterEventCallbackProgram(LONG, BSTR, const GUID*, BSTR, BSTR, BSTR, BSTR) override {
        return refuse_lasting_registration();
    }
    STDMETHODIMP AddDeviceDlg(HWND, LONG) override { return E_NOTIMPL; }

    STDMETHODIMP GetImageDlg(HWND, LONG type, LONG, LONG intent, IWiaItem* root, BSTR name, GUID* format) override {
        return answer([&] {
            required(name, "the file's name");
            const ItemHandle item = select_item(
                root ? handle_behind(root) : ItemHandle::open(select_device(type), DriverModel::wia1), intent);
            item.restore({{WIA_IPA_TYMED, TYMED_FILE}});
            if (format && is_offered(item.formats(), {*format, TYMED_FILE})) item.write({{WIA_IPA_FORMAT, *format}});
            if (format) *format = item.get(WIA_IPA_FORMAT).guid();
            return transfer_to_file(item, name, nullptr);
        });
    }
};

class Manager2 final : public AnyManager<IWiaDevMgr2, IWiaItem2, DriverModel::wia2, make_item2> {
public:
    STDMETHODIMP CreateDevice(LONG, BSTR id, IWiaItem2** root) override { return create(id, root); }
    STDMETHODIMP RegisterEventCallbackProgram(LONG, BSTR, const GUID*, BSTR, BSTR, BSTR, BSTR, BSTR) override {
        return refuse_lasting_registration();
    }

    STDMETHODIMP GetImageDlg(LONG, BSTR id, HWND, BSTR folder, BSTR name, LONG* count, BSTR** paths,
                             IWiaItem2** item) override {
        return answer([&] {
            const std::string device = id && *id ? text_of(id) : select_device(StiDeviceTypeDefault);
            return acquire_files(ItemHandle::open(device, DriverModel::wia2), folder, name, {count, paths, item});
        });
    }
};

}  // namespace

ComPtr<IUnknown> make_device_manager(DriverModel version) {
    return version == DriverModel::wia1 ? ComPtr<IUnknown>(new Manager1) : ComPtr<IUnknown>(new Manager2);
}

}  // namespace wia::windows
