#include "ledger.hpp"

#include <atomic>
#include <cstring>
#include <map>
#include <mutex>
#include <unordered_map>

#include "allocation_monitor.hpp"
#include "call_log.hpp"

namespace wia::ledger {
namespace {

struct Allocation {
    const char* helper = nullptr;  // The one that gave it to the driver.
    std::string item;              // Whose context block pointed to it.
};

struct OpenKey {
    std::string path;
    bool outside = false;  // Not below the device's key.
};

struct Books {
    std::atomic<bool> kept = false;
    void (*leak_checker)() = nullptr;
    std::mutex mutex;
    // By the complement of the address, so that a leak checker does not take the ledger for an owner.
    std::unordered_map<std::uintptr_t, Allocation> allocations;
    std::map<LPCVOID, std::string> contexts;
    std::map<HKEY, OpenKey> keys;
    bool helpers_allocated = false;
    bool keys_opened = false;
};

// Never destroyed: a driver's threads may outlast main.
Books& books() {
    static Books& books = *new Books;
    return books;
}

std::uintptr_t entry_of(LPCVOID block) { return ~reinterpret_cast<std::uintptr_t>(block); }

bool driver_is_running() {
    const Call* call = Call::innermost();
    return call && call->callee() == CallRecord::Callee::driver;
}

OpenKey key_of(HKEY key) {
    if (key == HKEY_LOCAL_MACHINE) return {"HKEY_LOCAL_MACHINE", true};
    if (key == HKEY_CURRENT_USER) return {"HKEY_CURRENT_USER", true};
    if (key == HKEY_CLASSES_ROOT) return {"HKEY_CLASSES_ROOT", true};
    const auto found = books().keys.find(key);
    return found == books().keys.end() ? OpenKey{"HKR"} : found->second;
}

class Auditor final : public AllocationMonitor {
    // What the block points to may have other owners, so it only counts as leaked if it is still there at unload.
    void before_freeing_context(const std::string& item, std::span<const BYTE> block) override {
        CallLog::exercised(memory_01);
        const std::lock_guard lock(books().mutex);
        books().contexts[block.data()] = item;
        for (std::uintptr_t word = 0; block.size() >= sizeof word; block = block.subspan(sizeof word)) {
            std::memcpy(&word, block.data(), sizeof word);
            // A BSTR points past its length.
            for (const std::uintptr_t start : {word, word - sizeof(UINT)}) {
                if (const auto found = books().allocations.find(~start); found != books().allocations.end())
                    found->second.item = item;
            }
        }
    }

    void after_freeing_context(std::span<const BYTE> block) override {
        const std::lock_guard lock(books().mutex);
        books().contexts.erase(block.data());
    }

    bool may_free_error_text(LPCOLESTR text) override {
        const std::lock_guard lock(books().mutex);
        return expect(
            memory_07, books().allocations.contains(entry_of(text)), "",
            "the string from drvGetDeviceErrorStr did not come from CoTaskMemAlloc, and Windows would free it "
            "with CoTaskMemFree");
    }
};

}  // namespace

void open(void (*leak_checker)()) {
    books().leak_checker = leak_checker;
    books().kept = true;
    AllocationMonitor::current() = new Auditor;
}

void look_for_leaks() {
    if (books().kept) books().leak_checker();
}

void allocated(LPVOID block) {
    if (!block) return;
    const Call* call = Call::innermost();
    const char* helper = call && !driver_is_running() ? call->name() : nullptr;
    const std::lock_guard lock(books().mutex);
    books().allocations[entry_of(block)] = {helper};
    if (helper) books().helpers_allocated = true;
}

bool freeing(LPCVOID block) {
    const std::lock_guard lock(books().mutex);
    books().allocations.erase(entry_of(block));
    const auto context = books().contexts.find(block);
    return context == books().contexts.end() ||
           expect(memory_01, false, context->second,
                  "drvFreeDrvItemContext freed the context block itself, which is the service's");
}

void key_opened(HKEY key, HKEY parent, const std::string& path) {
    if (!driver_is_running()) return;
    const std::lock_guard lock(books().mutex);
    const OpenKey above = key_of(parent);
    books().keys[key] = {cat(above.path, '\\', path), above.outside};
    books().keys_opened = true;
}

void key_written(HKEY key) {
    if (!driver_is_running()) return;
    const std::lock_guard lock(books().mutex);
    const OpenKey written = key_of(key);
    expect(lifecycle_05, !written.outside, "", "the driver wrote to ", written.path,
           ", which is not below its device key");
}

void key_closed(HKEY key) {
    const std::lock_guard lock(books().mutex);
    books().keys.erase(key);
}

void settle() {
    if (!books().kept) return;
    const std::lock_guard lock(books().mutex);
    CallLog::exercised(lifecycle_05);
    if (books().keys_opened) CallLog::exercised(memory_05);
    if (books().helpers_allocated) CallLog::exercised(memory_02);
    for (const auto& [handle, key] : books().keys)
        expect(memory_05, false, "", "the key ", key.path, " was still open at unload");
    std::map<std::string, int> items;
    std::map<std::string, int> helpers;
    for (const auto& [entry, allocation] : books().allocations) {
        if (!allocation.item.empty())
            ++items[allocation.item];
        else if (allocation.helper)
            ++helpers[allocation.helper];
    }
    for (const auto& [item, count] : items)
        expect(memory_01, false, item, "memory that the item's context block pointed to was never freed");
    for (const auto& [helper, count] : helpers)
        expect(memory_02, false, "", "memory from ", helper, " was never freed (", count,
               count == 1 ? " block)" : " blocks)");
}

}  // namespace wia::ledger
