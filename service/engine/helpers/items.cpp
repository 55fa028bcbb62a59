// The helpers that make and find items, and queue events.
#include "application_item.hpp"
#include "bstr_check.hpp"
#include "loaded_device.hpp"
#include "state_lock.hpp"

using namespace wia;

namespace {

template <class Body>
HRESULT serve_item(const char* name, BYTE* context, Body body) {
    return serve(name, [&](Call& call) {
        const StateLock lock;
        const auto item = ApplicationItem::from_context(context);
        call.note("item", item->full_name());
        return body(*item, call);
    });
}

void check_new_item(LONG flags, const std::string& name, const std::string& full_name) {
    const std::string shown = symbolic(static_cast<ULONG>(flags), item_type_symbols);
    expect(tree_02, flags & (WiaItemTypeFolder | WiaItemTypeFile), full_name, "the flags ", shown,
           " have neither WiaItemTypeFolder nor WiaItemTypeFile");
    expect(tree_02, (flags & WiaItemTypeFile) || !(flags & (WiaItemTypeImage | WiaItemTypeAudio)), full_name,
           "the flags ", shown, " have Image or Audio without WiaItemTypeFile");
    if (flags & WiaItemTypeRoot)
        expect(tree_03, name == "Root" && full_name == root_full_name, full_name, "the root is named ", in_quotes(name),
               " and ", in_quotes(full_name), "; expected \"Root\" and ", in_quotes(root_full_name));
}

}  // namespace

HRESULT WINAPI wiasCreateDrvItem(LONG flags, BSTR name, BSTR full_name, IWiaMiniDrv* driver, LONG context_bytes,
                                 BYTE** context_block, IWiaDrvItem** item) {
    return serve("wiasCreateDrvItem", [&](Call& call) {
        call.note("name", full_name).note("flags", [&] {
            return symbolic(static_cast<ULONG>(flags), item_type_symbols);
        });
        required(item, "ppIWiaDrvItem") = nullptr;
        required(name, "bstrItemName");
        required(full_name, "bstrFullItemName");
        if (context_bytes < 0 || context_bytes > WIA_MAX_CTX_SIZE)
            throw Error(E_INVALIDARG, "the context size is negative or above WIA_MAX_CTX_SIZE");
        for (const BSTR text : {name, full_name}) expect_bstr(memory_10, text, text_of(full_name));
        check_new_item(flags, text_of(name), text_of(full_name));
        const StateLock lock;
        DriverItem& made = LoadedDevice::current().tree().create(flags, text_of(name), text_of(full_name),
                                                                 required(driver, "pIMiniDrv"),
                                                                 static_cast<std::size_t>(context_bytes));
        if (context_block) *context_block = made.context_block();
        *item = &made;
        return S_OK;
    });
}

HRESULT WINAPI wiasCreateChildAppItem(BYTE* parent_context, LONG flags, BSTR name, BSTR full_name,
                                      BYTE** child_context) {
    return serve_item("wiasCreateChildAppItem", parent_context, [&](ApplicationItem& parent, Call& call) {
        call.note("name", full_name);
        required(child_context, "ppWiasChildContext") = nullptr;
        required(name, "bstrItemName");
        required(full_name, "bstrFullItemName");
        for (const BSTR text : {name, full_name}) expect_bstr(memory_10, text, text_of(full_name));
        required(parent.driver_item().get(), "the parent's driver item");
        *child_context = parent.tree()
                             .add_private(parent, ApplicationItem::Origin::driver, flags | WiaItemTypeGenerated,
                                          text_of(name), text_of(full_name))
                             ->context();
        return S_OK;
    });
}

HRESULT WINAPI wiasGetChildrenContexts(BYTE* parent_context, ULONG* count, BYTE*** children) {
    return serve_item("wiasGetChildrenContexts", parent_context, [&](ApplicationItem& parent, Call&) {
        required(count, "pulNumChildren") = 0;
        required(children, "pppChildren") = nullptr;
        parent.tree().synchronize();
        if (parent.children().empty()) return S_OK;
        auto contexts = allocate_task_memory<BYTE*>(parent.children().size());
        for (const auto& child : parent.children()) contexts[(*count)++] = child->context();
        *children = contexts.release();
        return S_OK;
    });
}

HRESULT WINAPI wiasGetContextFromName(BYTE* context, LONG, BSTR name, BYTE** found) {
    return serve_item("wiasGetContextFromName", context, [&](ApplicationItem& item, Call& call) {
        call.note("name", name);
        required(found, "ppWiasContext") = nullptr;
        const std::string wanted = text_of(&required(name, "bstrName"));
        for (const auto& candidate : item.tree().walk(item.tree().root())) {
            if (candidate->full_name() != wanted) continue;
            *found = candidate->context();
            return S_OK;
        }
        return S_FALSE;
    });
}

HRESULT WINAPI wiasGetDrvItem(BYTE* context, IWiaDrvItem** driver_item) {
    return serve_item("wiasGetDrvItem", context, [&](ApplicationItem& item, Call&) {
        // Asking for the root moves it to a rebuilt tree.
        required(driver_item, "ppIWiaDrvItem") = item.tree().item(item.id())->driver_item().get();
        if (!*driver_item) throw Error(E_INVALIDARG, "the root has no driver item until drvInitializeWia returns");
        return S_OK;
    });
}

HRESULT WINAPI wiasGetItemType(BYTE* context, LONG* type) {
    return serve_item("wiasGetItemType", context, [&](ApplicationItem& item, Call&) {
        required(type, "plType") = item.info().flags;
        return S_OK;
    });
}

HRESULT WINAPI wiasGetRootItem(BYTE* context, BYTE** root) {
    return serve_item("wiasGetRootItem", context, [&](ApplicationItem& item, Call&) {
        required(root, "ppWiasContext") = item.tree().root()->context();
        return S_OK;
    });
}

HRESULT WINAPI wiasQueueEvent(BSTR device_id, const GUID* event, BSTR full_item_name) {
    return serve("wiasQueueEvent", [&](Call& call) {
        call.note("event", required(event, "pEventGUID")).note("item", full_item_name);
        LoadedDevice& device = LoadedDevice::current();
        for (const BSTR text : {device_id, full_item_name}) expect_bstr(memory_10, text, text_of(full_item_name));
        const std::string given = text_of(device_id);
        if (!expect(event_04, given == device.facts().id, text_of(full_item_name),
                    "wiasQueueEvent was given the device id ", in_quotes(given), "; expected ",
                    in_quotes(device.facts().id)))
            return E_INVALIDARG;
        return device.events().queue(*event, text_of(full_item_name)) ? S_OK : E_INVALIDARG;
    });
}
