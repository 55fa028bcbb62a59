// A driver that does on request what no driver should. It answers for any class id.
#include "unruly.hpp"

#include <cstdio>
#include <fstream>
#include <map>
#include <mutex>
#include <thread>

#ifndef _WIN32
#include <unistd.h>
#endif

#include "scripted_driver.hpp"

namespace wia::test {
namespace {

constexpr LONG band_rows = 64;

[[gnu::noinline]] void touch_nothing() {
    volatile int* volatile nothing = nullptr;
    *nothing = 1;
}

[[gnu::noinline]] int recurse(int depth) {
    const volatile int deeper[64] = {depth + 1};
    return depth < 0 ? 0 : recurse(deeper[0]) + deeper[1];
}

void scribble_on_shared_memory() {
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        if (line.find("memfd:wiad") == std::string::npos) continue;
        const auto start = std::stoull(line, nullptr, 16);
        memset(reinterpret_cast<BYTE*>(start), 0xFF, std::stoull(line.substr(line.find('-') + 1), nullptr, 16) - start);
    }
}

void close_descriptors() {
#ifdef _WIN32
    for (LONG_PTR handle = 4; handle < 4096; handle += 4) CloseHandle(reinterpret_cast<HANDLE>(handle));
#else
    for (int descriptor = 0; descriptor < 1024; ++descriptor) close(descriptor);
#endif
}

std::string bitmap_header(LONG rows) {
    constexpr DWORD size = sizeof(BITMAPFILEHEADER) + sizeof(BITMAPINFOHEADER) + 256 * sizeof(RGBQUAD);
    const BITMAPFILEHEADER file{0x4D42, size + static_cast<DWORD>(rows) * unruly::page_width, 0, 0, size};
    const BITMAPINFOHEADER info{sizeof info, unruly::page_width, -rows, 1, 8, BI_RGB, 0, 0, 0, 256, 0};
    std::string header = std::string(reinterpret_cast<const char*>(&file), sizeof file)
                             .append(reinterpret_cast<const char*>(&info), sizeof info);
    for (int grey = 0; grey < 256; ++grey) header.append(3, static_cast<char>(grey)).push_back('\0');
    return header;
}

class Unruly final : public ScriptedDriver {
public:
    Unruly() : ScriptedDriver({.capabilities = STI_GENCAP_NOTIFICATIONS}) {
        script.enter = [this](const std::string& call) { return arrive(call); };
        script.initialize = [this](HKEY key, IStiDeviceControl&) { read_device_data(key); };
        script.build_tree = [this](IWiaDrvItem& top) {
            add_item(top, L"Flatbed");
            for (DWORD i = 0; i < extra_items_ && add_item(top, L"Item " + std::to_wstring(i)); ++i) continue;
        };
        script.init_item = [this](BYTE* context) { return declare(context); };
        script.validate = [this](BYTE* context, Specs written) { return obey(context, written.front().propid); };
        script.acquire = [this](BYTE* context, LONG, MINIDRV_TRANSFER_CONTEXT& transfer) {
            return send_pages(context, transfer);
        };
    }

    ~Unruly() override {
        script.enter = nullptr;
        arrive("Release");
        CloseHandle(cancelled_);
    }

private:
    void read_device_data(HKEY device_key) {
        HKEY key = nullptr;
        RegOpenKeyExW(device_key, L"DeviceData", 0, KEY_READ, &key);
        char text[100] = {};
        DWORD size = sizeof text - 1;
        if (RegQueryValueExA(key, "Arm", nullptr, nullptr, reinterpret_cast<BYTE*>(text), &size) == ERROR_SUCCESS)
            arm(text);
        for (const auto& [name, number] : {std::pair{"Items", &extra_items_}, {"Properties", &extra_properties_}}) {
            size = sizeof(DWORD);
            RegQueryValueExA(key, name, nullptr, nullptr, reinterpret_cast<BYTE*>(number), &size);
        }
        RegCloseKey(key);
    }

    HRESULT declare(BYTE* context) {
        declare_text(context, unruly::arm, L"Arm", L"");
        declare_text(context, unruly::echo, L"Echo", L"");
        declare_long(context, unruly::burst, 0);
        declare_long(context, WIA_IPA_ACCESS_RIGHTS, WIA_ITEM_RWD);
        declare_long(context, WIA_IPS_YEXTENT, 4 * band_rows);
        declare_long(context, WIA_IPS_BRIGHTNESS, 0);
        declare_long(context, WIA_IPS_PAGES, 1);
        declare_guid(context, WIA_IPA_FORMAT, WiaImgFmt_BMP);
        for (DWORD i = 0; i < extra_properties_; ++i)
            declare_long(context, WIA_PRIVATE_ITEMPROP + 100 + i, static_cast<LONG>(i));
        if (!first_context_) first_context_ = context;
        return S_OK;
    }

    HRESULT obey(BYTE* context, PROPID id) {
        for (LONG i = 1, count = id == unruly::burst ? long_of(context, id) : 0; i <= count; ++i)
            queue_event(WIA_EVENT_SCAN_IMAGE, std::to_wstring(i));
        if (id != unruly::arm && id != unruly::echo) return S_OK;
        BSTR text = nullptr;
        wiasReadPropStr(context, id, &text, nullptr, TRUE);
        if (id == unruly::arm)
            arm({text, text + lstrlenW(text)});
        else
            queue_event(WIA_EVENT_SCAN_IMAGE, text);
        SysFreeString(text);
        return S_OK;
    }

    void arm(const std::string& order) {
        const std::lock_guard lock(mutex_);
        armed_[order.substr(order.find('@') + 1)] = order.substr(0, order.find('@'));
        if (order.ends_with("@GetNotificationData")) SetEvent(interrupt);
    }

    HRESULT arrive(const std::string& call) {
        if (call == "cancel") SetEvent(cancelled_);
        std::unique_lock lock(mutex_);
        const auto fault = armed_.extract(call);
        lock.unlock();
        return fault ? misbehave(fault.mapped()) : S_OK;
    }

    HRESULT misbehave(const std::string& fault) {
        if (fault == "crash") touch_nothing();
        if (fault == "crash_on_own_thread") std::thread(touch_nothing).join();
        if (fault == "overflow_stack") return recurse(0);
        if (fault == "abort") std::abort();
        if (fault == "exit") std::exit(0);
        if (fault == "throw") throw std::runtime_error("the driver's own exception");
        if (fault == "deadlock") Sleep(INFINITE);
        for (volatile bool spinning = fault == "spin"; spinning;) continue;
        while (fault == "spin_on_lock") sti_device->LockDevice(0), sti_device->UnLockDevice();
        if (fault == "close_descriptors") close_descriptors();
        if (fault == "scribble" || fault == "scribble_and_crash") scribble_on_shared_memory();
        if (fault == "scribble_and_crash") touch_nothing();
        for (int i = 0; i < (fault == "print" ? 1 : fault == "flood_log" ? 20'000 : 0); ++i) {
            std::printf("{\"id\":1,\"result\":null}\033[31m printed\n");
            std::fflush(stdout);
            WIAS_ERROR((nullptr, "logged %d", i));
        }
        for (int i = 0; fault == "over_release" && i < 10; ++i) root->Release();
        if (fault == "bad_contexts") return try_bad_contexts();
        if (fault == "jam") return WIA_ERROR_PAPER_JAM;
        return job_ ? misbehave_in_transfer(fault) : S_OK;
    }

    HRESULT misbehave_in_transfer(const std::string& fault) {
        if (fault == "block") {
            std::printf("blocked\n");
            std::fflush(stdout);
            WaitForSingleObject(cancelled_, INFINITE);
            return S_FALSE;
        }
        for (int i = 0; fault == "dawdle" && i < 30; ++i, Sleep(50)) job_->send(WIA_TRANSFER_MSG_STATUS, 50);
        while (fault == "write_for_ever") job_->seek(0, STREAM_SEEK_SET), job_->write("again");
        if (fault == "seek_absurdly") return job_->seek(LONGLONG{1} << 60, STREAM_SEEK_SET);
        if (fault == "seek_before_start") return job_->seek(-(LONGLONG{1} << 40), STREAM_SEEK_CUR);
        if (fault == "grow_absurdly") return job_->stream->SetSize({{0, 1U << 28}});
        return S_OK;
    }

    // Fails unless the service refuses them all. The first context is stale if its connection has been closed.
    HRESULT try_bad_contexts() {
        BYTE foreign[64] = {};
        LONG number = 0;
        BYTE* other = nullptr;
        for (BYTE* context : {static_cast<BYTE*>(nullptr), &foreign[0], first_context_}) {
            const HRESULT results[] = {wiasReadPropLong(context, WIA_IPS_PAGES, &number, nullptr, FALSE),
                                       wiasWritePropLong(context, WIA_IPS_PAGES, 1), wiasGetItemType(context, &number),
                                       wiasGetRootItem(context, &other),
                                       wiasSetValidFlag(context, WIA_IPS_PAGES, 0, 0)};
            for (const HRESULT result : results) {
                if (result != E_INVALIDARG) return E_UNEXPECTED;
            }
        }
        return root->AddItemToFolder(reinterpret_cast<IWiaDrvItem*>(foreign)) == E_INVALIDARG ? S_OK : E_UNEXPECTED;
    }

    HRESULT send_pages(BYTE* context, MINIDRV_TRANSFER_CONTEXT& transfer) {
        ResetEvent(cancelled_);
        StreamJob job(transfer);
        job_ = &job;
        HRESULT result = S_OK;
        const LONG pages = long_of(context, WIA_IPS_PAGES);
        for (LONG page = 1; page <= pages && result == S_OK; ++page)
            result = send_page(long_of(context, WIA_IPS_YEXTENT),
                               static_cast<char>(long_of(context, WIA_IPS_BRIGHTNESS)), page == pages);
        job_ = nullptr;
        return result;
    }

    HRESULT send_page(LONG rows, char grey, bool last) {
        const std::string band(std::size_t{band_rows} * unruly::page_width, grey);
        const std::string header = bitmap_header(rows);
        HRESULT result = job_->next_stream();
        if (result == S_OK) result = job_->write(header);
        for (LONG done = 0; done < rows && result == S_OK;) {
            const LONG count = std::min(band_rows, rows - done);
            result =
                job_->write(std::string_view(band).substr(0, static_cast<std::size_t>(count) * unruly::page_width));
            done += count;
            if (result == S_OK)
                result = job_->send(WIA_TRANSFER_MSG_STATUS, static_cast<LONG>(100LL * done / rows),
                                    header.size() + ULONG64{unruly::page_width} * done);
            if (result == S_OK && last && done >= rows / 2 && done < rows) result = arrive("band");
        }
        return result;
    }

    std::mutex mutex_;
    std::map<std::string, std::string> armed_;
    HANDLE cancelled_ = CreateEventW(nullptr, TRUE, FALSE, nullptr);
    DWORD extra_items_ = 0;
    DWORD extra_properties_ = 0;
    BYTE* first_context_ = nullptr;
    StreamJob* job_ = nullptr;
};

// The calls that come before the driver has its key are armed through the environment.
void crash_if_armed(const char* call) {
    const char* armed = std::getenv("UNRULY_CRASH_AT");
    if (armed && std::string_view(armed) == call) touch_nothing();
}

const struct Loading {
    Loading() { crash_if_armed("LoadLibrary"); }
} loading;

}  // namespace
}  // namespace wia::test

STDAPI DllGetClassObject(REFCLSID wanted, REFIID id, LPVOID* object) {
    wia::test::crash_if_armed("DllGetClassObject");
    static const drivers::DriverClass own{wanted, drivers::create_driver<wia::test::Unruly>};
    return drivers::get_class_object(own, wanted, id, object);
}

STDAPI DllCanUnloadNow() {
    wia::test::crash_if_armed("DllCanUnloadNow");
    return drivers::can_unload_now();
}
