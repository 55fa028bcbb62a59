// What every minidriver does in the same way: connections, locking, capabilities, events and errors. A driver fills in
// the protected methods, which are plain C++ and may throw Failure.
#pragma once

#include <atomic>
#include <span>
#include <string>
#include <vector>

#include "capability.hpp"
#include "com_server.hpp"
#include "event_line.hpp"
#include "failure.hpp"
#include "item.hpp"

namespace drivers {

enum class EventModel { interrupts, polling };

// A vendor's code for IStiUSD::Escape, which answers with the count of connections as a DWORD.
constexpr STI_RAW_CONTROL_CODE escape_count_connections = STI_RAW_RESERVED + 1;

class Minidriver : public ComObject {
public:
    ~Minidriver() override;

    STDMETHODIMP Initialize(IStiDeviceControl* control, DWORD sti_version, HKEY device_key) final;
    STDMETHODIMP GetCapabilities(STI_USD_CAPS* capabilities) final;
    STDMETHODIMP GetStatus(STI_DEVICE_STATUS* status) final;
    STDMETHODIMP DeviceReset() final;
    STDMETHODIMP Diagnostic(STI_DIAG* diagnostic) final;
    STDMETHODIMP Escape(STI_RAW_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                        LPDWORD written) override;
    STDMETHODIMP GetLastError(LPDWORD error) final;
    STDMETHODIMP GetLastErrorInfo(STI_ERROR_INFO* error) final;
    STDMETHODIMP SetNotificationHandle(HANDLE event) final;
    STDMETHODIMP GetNotificationData(STINOTIFY* notification) final;
    // A driver for a real port opens and closes it in these two.
    STDMETHODIMP LockDevice() override { return S_OK; }
    STDMETHODIMP UnLockDevice() override { return S_OK; }
    STDMETHODIMP RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) final { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawWriteData(LPVOID, DWORD, LPOVERLAPPED) final { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) final { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) final { return STIERR_UNSUPPORTED; }

    STDMETHODIMP drvInitializeWia(BYTE* context, LONG flags, BSTR device_id, BSTR root_name, IUnknown* sti_device,
                                  IUnknown* outer, IWiaDrvItem** root, IUnknown** inner, LONG* error) final;
    STDMETHODIMP drvUnInitializeWia(BYTE* context) final;
    STDMETHODIMP drvLockWiaDevice(BYTE* context, LONG flags, LONG* error) final;
    STDMETHODIMP drvUnLockWiaDevice(BYTE* context, LONG flags, LONG* error) final;
    STDMETHODIMP drvInitItemProperties(BYTE* context, LONG flags, LONG* error) final;
    STDMETHODIMP drvReadItemProperties(BYTE* context, LONG flags, ULONG count, const PROPSPEC* specs,
                                       LONG* error) final;
    STDMETHODIMP drvValidateItemProperties(BYTE* context, LONG flags, ULONG count, const PROPSPEC* specs,
                                           LONG* error) final;
    STDMETHODIMP drvWriteItemProperties(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                        LONG* error) final;
    STDMETHODIMP drvAcquireItemData(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer, LONG* error) final;
    STDMETHODIMP drvGetWiaFormatInfo(BYTE* context, LONG flags, LONG* count, WIA_FORMAT_INFO** list, LONG* error) final;
    STDMETHODIMP drvGetCapabilities(BYTE* context, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) final;
    STDMETHODIMP drvDeviceCommand(BYTE* context, LONG flags, const GUID* id, IWiaDrvItem** made, LONG* error) final;
    STDMETHODIMP drvAnalyzeItem(BYTE* context, LONG flags, LONG* error) final;
    STDMETHODIMP drvDeleteItem(BYTE* context, LONG flags, LONG* error) final;
    STDMETHODIMP drvFreeDrvItemContext(LONG flags, BYTE* block, LONG* error) final;
    STDMETHODIMP drvGetDeviceErrorStr(LONG flags, LONG code, LPOLESTR* text, LONG* error) final;
    STDMETHODIMP drvNotifyPnpEvent(const GUID* event, BSTR device_id, ULONG reserved) final;

protected:
    // The version is STI_VERSION_3 for WIA 2.0, and STI_VERSION for WIA 1.0.
    Minidriver(DWORD sti_version, EventModel event_model);

    // The device. cancel_io() alone may arrive in the middle of another call, and must not block.
    virtual void open_device(IStiDeviceControl& control, HKEY device_key) = 0;
    virtual bool is_online() = 0;
    virtual void reset_device() {}
    virtual void diagnose_device();
    virtual void cancel_io() {}

    // Events. The device passes them to event_line(): when polled, or by itself while interrupts are enabled.
    virtual DWORD event_capabilities() const;
    virtual void poll_device() {}
    virtual void enable_interrupts(bool /*enabled*/) {}
    // Runs just before clients hear of an event, one at a time with the service's other calls.
    virtual void prepare_event(const GUID& /*event*/) {}

    // The tree, which exists while any client is connected.
    virtual void build_tree(IWiaDrvItem& root) = 0;
    virtual void forget_tree() {}
    virtual void analyze_item(Item item);
    virtual void delete_item(Item item);
    // Returns the item that the command made, if any. WIA_CMD_SYNCHRONIZE does not come here.
    virtual IWiaDrvItem* run_command(Item item, const GUID& id);

    // Properties.
    virtual void declare_properties(Item item) = 0;
    virtual void refresh_properties(Item item, PropertySpecs wanted) = 0;
    virtual void validate_properties(Item item, PropertySpecs written) = 0;

    // Transfers. The formats must stay valid until unloading. The item's context may be null.
    virtual std::span<const WIA_FORMAT_INFO> formats(Item item) = 0;
    virtual void apply_settings(Item /*item*/) {}
    virtual HRESULT acquire(Item item, LONG flags, MINIDRV_TRANSFER_CONTEXT& transfer) = 0;

    // For use up to the end of open_device(). An entry is a command if it has no event flags.
    void declare(const WIA_DEV_CAP_DRV& entry);
    // The service allocates the item's context block, and copies `block` into it.
    Reference<IWiaDrvItem> add_item(IWiaDrvItem& folder, const std::string& name, LONG flags,
                                    std::span<const BYTE> block = {});
    void queue_event(const GUID& event, IWiaDrvItem* item = nullptr) const;
    IWiaDrvItem* root_item() const { return root_.get(); }
    EventLine& event_line() { return event_line_; }

private:
    static constexpr DWORD lock_timeout_ms = 1000;

    template <class Body>
    HRESULT serve(LONG* error, Body body);
    template <class Body>
    HRESULT use_device(LONG* error, Body body);
    HRESULT remember(HRESULT result, const char* text, LONG* error) noexcept;
    Reference<IWiaDrvItem> create_item(const std::string& name, const std::string& full_name, LONG flags,
                                       std::span<const BYTE> block);
    void create_tree();
    void unlink_tree();

    DWORD sti_version_;
    EventModel event_model_;
    bool opened_ = false;
    std::atomic<bool> unplugged_ = false;
    EventLine event_line_;
    std::vector<WIA_DEV_CAP_DRV> capabilities_;  // Events, then commands.
    LONG event_count_ = 0;

    DWORD connections_ = 0;
    IStiDevice* sti_device_ = nullptr;  // The service's, and it outlives the driver.
    std::string device_id_;
    std::string root_name_;
    Reference<IWiaDrvItem> root_;

    // A device error value is the serial number of a failure. Only the latest has a text.
    LONG error_code_ = 0;
    HRESULT error_result_ = S_OK;
    std::wstring error_text_;
};

}  // namespace drivers
