#include "bench.hpp"

namespace wia::test {
namespace {

Words names_in(Connection& connection) {
    Words names;
    for (const ItemInfo& item : connection.enumerate()) names.push_back(item.name);
    return names;
}

int count_of(const Words& calls, const char* name) {
    return static_cast<int>(std::count(calls.begin(), calls.end(), name));
}

const Script with_rights{
    .init_item = [](BYTE* context) { return declare_long(context, WIA_IPA_ACCESS_RIGHTS, WIA_ITEM_RWD), S_OK; }};

}  // namespace

TEST_CASE("A driver item has a zeroed block, and is freed at its last release") {
    Bench bench;
    IWiaDrvItem* item = nullptr;
    BYTE* block = nullptr;
    BYTE* again = nullptr;
    REQUIRE(wiasCreateDrvItem(WiaItemTypeFile, bstr(L"A"), bstr(L"0000\\Root\\A"), bench.driver, 8, &block, &item) ==
            S_OK);
    CHECK(Bytes(block, block + 8) == Bytes(8));
    CHECK((item->GetDeviceSpecContext(&again) == S_OK && again == block));
    CHECK(item->AddItemToFolder(bench.driver->root) == S_OK);
    CHECK(item->Release() == 1);
    bench.record.calls();
    CHECK(item->RemoveItemFromFolder(WiaItemTypeDeleted) == S_OK);
    CHECK(bench.record.calls() == Words{"drvFreeDrvItemContext"});

    LONG flags = 0;
    CHECK(item->GetItemFlags(&flags) == E_UNEXPECTED);
    CHECK(bench.record.broken_rules() == Words{"memory-03"});
    CHECK(wiasCreateDrvItem(WiaItemTypeFile, bstr(L"A"), bstr(L"A"), bench.driver, -1, nullptr, &item) == E_INVALIDARG);
    CHECK(wiasCreateDrvItem(WiaItemTypeFile, nullptr, bstr(L"A"), bench.driver, 0, nullptr, &item) == E_INVALIDARG);
}

TEST_CASE("Driver items are navigated and refuse as the reference says") {
    Bench bench;
    IWiaDrvItem& root = *bench.driver->root;
    IWiaDrvItem* folder = bench.driver->add_item(root, L"Store", WiaItemTypeFolder);
    IWiaDrvItem* file = bench.driver->add_item(*folder, L"Photo");
    IWiaDrvItem* found = nullptr;
    BSTR name = nullptr;
    CHECK((root.GetFirstChildItem(&found) == S_OK && found->GetNextSiblingItem(&found) == S_OK && found == folder));
    CHECK((folder->GetNextSiblingItem(&found) == S_FALSE && !found));
    CHECK((folder->GetParentItem(&found) == S_OK && found == &root && root.GetParentItem(&found) == S_FALSE));
    CHECK((folder->FindItemByName(0, bstr(L"0000\\Root\\Store\\Photo"), &found) == S_OK && found == file &&
           found->Release() == 1));
    CHECK((folder->FindChildItemByName(bstr(L"Photo"), &found) == S_OK && found == file && found->Release() == 1));
    CHECK(root.FindChildItemByName(bstr(L"Photo"), &found) == S_FALSE);
    CHECK((file->GetItemName(&name) == S_OK && taken(name) == "Photo"));
    CHECK(file->GetFirstChildItem(&found) == E_INVALIDARG);
    CHECK(folder->RemoveItemFromFolder(WiaItemTypeDeleted) == E_INVALIDARG);
    CHECK(file->RemoveItemFromFolder(WiaItemTypeFile) == E_INVALIDARG);
    CHECK(root.AddItemToFolder(folder) == E_INVALIDARG);
    CHECK(file->DumpItemData(&name) == E_NOTIMPL);
    CHECK(bench.record.broken_rules().empty());
    CHECK(folder->UnlinkItemTree(WiaItemTypeDeleted) == E_INVALIDARG);
    CHECK(bench.driver->add_item(*file, L"Below") == nullptr);
    CHECK(bench.record.broken_rules() == Words{"tree-14", "tree-06"});
}

TEST_CASE("Helpers find the root, children and driver item of a context") {
    Bench bench;
    BYTE* flatbed = bench.flatbed();
    BYTE* root = nullptr;
    BYTE* missing = nullptr;
    BYTE** children = nullptr;
    IWiaDrvItem* item = nullptr;
    ULONG count = 0;
    LONG type = 0;
    REQUIRE(wiasGetRootItem(flatbed, &root) == S_OK);
    CHECK((wiasGetDrvItem(root, &item) == S_OK && item == bench.driver->root));
    CHECK((wiasGetItemType(flatbed, &type) == S_OK && type == source_flags));
    bench.driver->add_item(*item, L"Later");
    REQUIRE(wiasGetChildrenContexts(root, &count, &children) == S_OK);
    CHECK((count == 2 && children[0] == flatbed));
    bench.record.calls();
    CHECK(long_of(children[1], WIA_IPA_ITEM_FLAGS) == source_flags);
    CHECK(bench.record.calls() == Words{"drvInitItemProperties"});
    CoTaskMemFree(children);
    CHECK(wiasGetContextFromName(root, 0, bstr(L"0000\\Root\\Nothing"), &missing) == S_FALSE);
}

TEST_CASE("Items get their properties at first use, or all at once if the device is configured so") {
    const bool eager = GENERATE(false, true);
    Bench bench({}, {.eager_items = eager});
    bench.client->enumerate();
    CHECK(count_of(bench.record.calls(), "drvInitItemProperties") == (eager ? 2 : 1));
}

TEST_CASE("The three refused deletions never reach the driver") {
    Bench bench(with_rights);
    bench.driver->add_item(*bench.driver->add_item(*bench.driver->root, L"Store", WiaItemTypeFolder), L"Photo");
    wiasWritePropLong(bench.flatbed(), WIA_IPA_ACCESS_RIGHTS, WIA_ITEM_READ);
    CHECK_THAT(error_of([&] { bench.client->remove(ItemId::root); }).what(), has("it is the root (E_INVALIDARG)"));
    CHECK_THAT(error_of([&] { bench.client->remove(bench.item("Store")); }).what(),
               has("it has children (E_INVALIDARG)"));
    CHECK(error_of([&] { bench.client->remove(bench.item("Flatbed")); }).code() == E_ACCESSDENIED);
    CHECK(count_of(bench.record.calls(), "drvDeleteItem") == 0);
    CHECK(names_in(*bench.client) == Words{"Root", "Flatbed", "Store", "Photo"});
}

TEST_CASE("A deleted item leaves every tree, and lasts until the last client lets go of it") {
    Bench bench(with_rights);
    Connection& other = bench.connect();
    const ItemId stale = other.enumerate().at(1).item;
    other.describe(stale);
    bench.client->remove(bench.item("Flatbed"));
    CHECK(names_in(*bench.client) == Words{"Root"});
    CHECK(count_of(bench.record.calls(), "drvFreeDrvItemContext") == 0);
    CHECK(other.read(stale, {WIA_IPA_ITEM_NAME, WIA_IPA_ITEM_FLAGS}) ==
          std::vector<Value>{"Flatbed", source_flags | WiaItemTypeDeleted});
    CHECK(error_of([&] { other.read(stale, {WIA_IPA_ACCESS_RIGHTS}); }).code() == WIA_ERROR_ITEM_DELETED);
    CHECK(names_in(other) == Words{"Root"});
    CHECK(bench.record.calls() == Words{"drvFreeDrvItemContext"});
    CHECK_THAT(error_of([&] { other.remove(stale); }).what(), has("enumerate the items again"));
}

TEST_CASE("An item stays if the driver does not answer its deletion with S_OK") {
    const HRESULT result = GENERATE(S_FALSE, E_FAIL);
    Script script = with_rights;
    script.enter = [=](const std::string& call) { return call == "drvDeleteItem" ? result : S_OK; };
    const Bench bench(script);
    CHECK_THAT(error_of([&] { bench.client->remove(bench.item("Flatbed")); }).what(), has("drvDeleteItem"));
    CHECK(names_in(*bench.client) == Words{"Root", "Flatbed"});
}

TEST_CASE("Every client follows the driver to a tree that it has rebuilt") {
    Bench bench(with_rights);
    Connection& other = bench.connect();
    const ItemId old_flatbed = bench.item("Flatbed");
    bench.driver->script.build_tree = [&](IWiaDrvItem& root) { bench.driver->add_item(root, L"New"); };
    other.command(ItemId::root, WIA_CMD_SYNCHRONIZE);
    CHECK(error_of([&] { bench.client->describe(old_flatbed); }).code() == WIA_ERROR_ITEM_DELETED);
    CHECK(names_in(*bench.client) == Words{"Root", "New"});
    CHECK(names_in(other) == Words{"Root", "New"});
    CHECK_THAT(error_of([&] { other.command(ItemId::root, WIA_CMD_FORMAT); }).what(),
               has("WIA_ERROR_INVALID_COMMAND") && has("it has: WIA_CMD_SYNCHRONIZE"));
    CHECK(count_of(bench.record.calls(), "drvDeviceCommand") == 1);
}

TEST_CASE("A root whose tree is gone is offline, but still takes the command that rebuilds it") {
    const Bench bench;
    bench.driver->root->UnlinkItemTree(WiaItemTypeDisconnected);
    CHECK(error_of([&] { bench.client->analyze(ItemId::root); }).code() == WIA_ERROR_OFFLINE);
    CHECK(names_in(*bench.client) == Words{"Root"});
    bench.client->command(ItemId::root, WIA_CMD_SYNCHRONIZE);
    CHECK(names_in(*bench.client) == Words{"Root", "Flatbed"});
}

TEST_CASE("A client's own child item copies its parent's values, and no other client sees it") {
    Bench bench({.init_item = [](BYTE* context) { return declare_long(context, WIA_IPS_XRES, 100), S_OK; }});
    bench.set({{WIA_IPS_XRES, 300}});
    const ItemInfo region =
        bench.client->create_child(bench.item("Flatbed"), "Region", source_flags | COPY_PARENT_PROPERTY_VALUES);
    CHECK(bench.client->read(region.item, {WIA_IPA_FULL_ITEM_NAME, WIA_IPA_ITEM_FLAGS, WIA_IPS_XRES}) ==
          std::vector<Value>{"0000\\Root\\Flatbed\\Region", source_flags | WiaItemTypeGenerated, 300});
    CHECK(names_in(bench.connect()) == Words{"Root", "Flatbed"});
    CHECK_THAT(error_of([&] { bench.client->create_child(region.parent, "Region", source_flags); }).what(),
               has("exists already"));
    bench.client->remove(region.item);
    CHECK(count_of(bench.record.calls(), "drvDeleteItem") == 0);

    bench.driver->script.init_item = [](BYTE*) { return E_INVALIDARG; };
    CHECK(error_of([&] { bench.client->create_child(region.parent, "Refused", source_flags); }).code() == E_INVALIDARG);
    CHECK(names_in(*bench.client) == Words{"Root", "Flatbed"});
}

TEST_CASE("A driver's private item has only the service's properties, and its parent's driver item") {
    Bench bench;
    BYTE* child = nullptr;
    IWiaDrvItem* own = nullptr;
    IWiaDrvItem* parents = nullptr;
    REQUIRE(wiasCreateChildAppItem(bench.flatbed(), WiaItemTypeTransfer, bstr(L"Mine"),
                                   bstr(L"0000\\Root\\Flatbed\\Mine"), &child) == S_OK);
    wiasGetDrvItem(bench.flatbed(), &parents);
    CHECK((wiasGetDrvItem(child, &own) == S_OK && own == parents));
    bench.record.calls();
    CHECK(bench.client->describe(bench.item("Mine")).size() == 4);
    CHECK(count_of(bench.record.calls(), "drvInitItemProperties") == 0);
}

}  // namespace wia::test
