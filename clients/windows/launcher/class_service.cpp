#include "class_service.hpp"

#include <functional>

#include <wia/names.hpp>

#include "factory_marshaler.hpp"

namespace wia::windows {
namespace {

WCHAR service_name[] = L"wiad-classes";
// Installations share a prefix, so each process finds its own DLL through the environment.
constexpr const wchar_t* dll_variable = L"WIAD_RUN_DLL";
constexpr DWORD longest_start = 60'000;

struct CloseService {
    void operator()(SC_HANDLE handle) const { CloseServiceHandle(handle); }
};
using ServiceHandle = std::unique_ptr<SC_HANDLE__, CloseService>;

Error last_failure(std::string_view call) { return Error::from_call(call, HRESULT_FROM_WIN32(GetLastError())); }

void set_class_value(const std::string& key, const wchar_t* name, const std::wstring& text, DWORD type = REG_SZ) {
    const auto size = static_cast<DWORD>((text.size() + 1) * sizeof(WCHAR));
    require(
        HRESULT_FROM_WIN32(RegSetKeyValueW(HKEY_CLASSES_ROOT, to_wide(key).c_str(), name, type, text.c_str(), size)),
        "writing " + key);
}

void register_in_process(const CLSID& id) {
    const std::string key = cat("CLSID\\", guid_text(id), "\\InprocServer32");
    set_class_value(key, nullptr, L'%' + std::wstring(dll_variable) + L'%', REG_EXPAND_SZ);
    set_class_value(key, L"ThreadingModel", L"Both");
}

// On every run, since Wine puts its own classes back when it is upgraded.
void register_classes() {
    const std::string application_id = guid_text(unmarshaler_class);
    set_class_value("AppID\\" + application_id, L"LocalService", service_name);
    register_in_process(unmarshaler_class);
    for (const CLSID* id : device_manager_classes) {
        register_in_process(*id);
        set_class_value("CLSID\\" + guid_text(*id), L"AppID", to_wide(application_id));
    }
}

// `prepare` comes before each attempt to start it.
void keep_running(SC_HANDLE service, const std::function<void()>& prepare) {
    const DWORD start = GetTickCount();
    for (SERVICE_STATUS status{}; QueryServiceStatus(service, &status) && GetTickCount() - start < longest_start;
         Sleep(10)) {
        if (status.dwCurrentState == SERVICE_RUNNING) return;
        if (status.dwCurrentState == SERVICE_STOPPED) prepare(), StartServiceW(service, 0, nullptr);
    }
    throw last_failure("starting the server of WIA's classes");
}

void start_service(const std::wstring& command) {
    const ServiceHandle manager(OpenSCManagerW(nullptr, nullptr, SC_MANAGER_ALL_ACCESS));
    // COM would start this one itself, but cannot while another service is starting.
    keep_running(ServiceHandle(OpenServiceW(manager.get(), L"RpcSs", SERVICE_ALL_ACCESS)).get(), [] {});
    ServiceHandle service(OpenServiceW(manager.get(), service_name, SERVICE_ALL_ACCESS));
    if (!service)
        service.reset(CreateServiceW(manager.get(), service_name, service_name, SERVICE_ALL_ACCESS,
                                     SERVICE_WIN32_OWN_PROCESS | SERVICE_INTERACTIVE_PROCESS, SERVICE_DEMAND_START,
                                     SERVICE_ERROR_NORMAL, command.c_str(), nullptr, nullptr, nullptr, nullptr,
                                     nullptr));
    if (!service) throw last_failure("CreateService");
    keep_running(service.get(), [&] {
        ChangeServiceConfigW(service.get(), SERVICE_NO_CHANGE, SERVICE_NO_CHANGE, SERVICE_NO_CHANGE, command.c_str(),
                             nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
    });
}

void WINAPI service_main(DWORD, LPWSTR*) {
    const auto handle = RegisterServiceCtrlHandlerW(service_name, [](DWORD) {});
    CoInitializeEx(nullptr, COINIT_MULTITHREADED);
    for (const CLSID* id : device_manager_classes) {
        DWORD cookie = 0;
        IMarshal* factory = new FactoryMarshaler(*id);
        if (FAILED(CoRegisterClassObject(*id, factory, CLSCTX_LOCAL_SERVER, REGCLS_MULTIPLEUSE, &cookie)))
            ExitProcess(1);
    }
    SERVICE_STATUS status{SERVICE_WIN32_OWN_PROCESS, SERVICE_RUNNING};
    SetServiceStatus(handle, &status);
    Sleep(INFINITE);
}

}  // namespace

void offer_classes(const std::wstring& launcher) {
    SetEnvironmentVariableW(dll_variable, (launcher.substr(0, launcher.rfind(L'\\')) + L"\\wiad-client.dll").c_str());
    const OwnedHandle turn(CreateMutexW(nullptr, FALSE, L"Global\\wiad-classes"));
    WaitForSingleObject(turn.get(), INFINITE);
    register_classes();
    start_service(L'"' + launcher + L"\" " + std::wstring(serve_argument));
    ReleaseMutex(turn.get());
}

int serve_classes() {
    const SERVICE_TABLE_ENTRYW table[] = {{service_name, service_main}, {}};
    return StartServiceCtrlDispatcherW(table) ? 0 : 1;
}

}  // namespace wia::windows
