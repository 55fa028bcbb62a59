// One bug for each rule, named after it, a few for the checker itself, and legal habits that look like bugs. The sample
// is `scanner` unless ../rules.cpp says otherwise.
#include <array>
#include <atomic>
#include <cstdio>
#include <cstring>
#include <map>
#include <string>

#include "bug.hpp"

#include <winioctl.h>
#include <usbscan.h>

#include "driver-base/stream_transfer.hpp"
#include "driver-base/text.hpp"

namespace broken {
namespace {

// No bug: it scans the usb sample's top left pixel through the service, and checks that it is white.
HRESULT use_raw_calls(IStiDeviceControl& control) {
    LONG order[] = {FLATBED, 75, 75, 0, 0, 1, 1, 24, 0, 0, 0, 0};
    BYTE row[4] = {};
    DWORD first = 1, rest = 3, count = 0;
    DEVICE_DESCRIPTOR ids{};
    HANDLE port = nullptr;
    const bool fine =
        control.RawWriteCommand(order, sizeof order, nullptr) == S_OK &&
        control.RawReadCommand(row, &first, nullptr) == S_OK && control.RawReadData(row + 1, &rest, nullptr) == S_OK &&
        control.RawDeviceControl(IOCTL_GET_DEVICE_DESCRIPTOR, nullptr, 0, &ids, sizeof ids, &count) == S_OK &&
        control.RawWriteData(order, sizeof order, nullptr) == S_OK && control.GetMyDeviceHandle(&port) == S_OK &&
        ReadFile(port, order, sizeof order, &count, nullptr);
    return fine && first + rest == 4 && row[2] == 255 && ids.usVendorId == 0x1209 && count == 4 ? S_OK : E_FAIL;
}

using drivers::Item;

constexpr LONG source = WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage;
constexpr GUID strange{0x5C1A7EBA, 0, 0, {1, 2, 3, 4, 5, 6, 7, 8}};

// It lasts as long as the host.
BSTR text(const wchar_t* literal) {
    static std::map<std::wstring, BSTR>& kept = *new std::map<std::wstring, BSTR>();
    BSTR& made = kept[literal];
    return made = made ? made : SysAllocString(literal);
}

IWiaDrvItem* make_item(Memory& m, const std::wstring& name, const std::wstring& full_name, LONG flags,
                       BYTE** block = nullptr) {
    IWiaDrvItem* item = nullptr;
    wiasCreateDrvItem(flags, text(name.c_str()), text(full_name.c_str()), m.driver, block ? 16 : 0, block, &item);
    return item;
}

// The scanner gives an item that it does not know the properties of a flatbed.
void add_item(Memory& m, const std::wstring& name, LONG flags = source, const wchar_t* full_name = nullptr,
              BYTE** block = nullptr, IWiaDrvItem* folder = nullptr) {
    if (m.connections > 1) return;
    IWiaDrvItem* item = make_item(m, name, full_name ? full_name : L"0000\\Root\\" + name, flags, block);
    item->AddItemToFolder(folder ? folder : m.root);
    item->Release();
}

IWiaDrvItem* first_child(Memory& m) {
    IWiaDrvItem* child = nullptr;
    m.root->GetFirstChildItem(&child);
    return child;
}

void remove_first_child(Memory& m) {
    if (m.connections == 1) first_child(m)->RemoveItemFromFolder(WiaItemTypeDeleted);
}

bool is_extra(Call& c) { return c.item().text(WIA_IPA_ITEM_NAME) == "Extra"; }

void categorize_extra(Call& c, const GUID& category) {
    if (is_extra(c)) c.item().write(WIA_IPA_ITEM_CATEGORY, category);
}

void declare_bare_extra(Call& c, const GUID& category) {
    if (!is_extra(c)) return void(c.pass());
    DECLARE(fixed(NAMED(WIA_IPA_ITEM_CATEGORY), category));
}

void set_attributes(Call& c, PROPID id, ULONG flags, VARTYPE type) {
    PROPSPEC spec{PRSPEC_PROPID, {id}};
    WIA_PROPERTY_INFO info{flags, type};
    info.ValidVal.Range = {-1000, 0, 1000, 1};
    wiasSetItemPropAttribs(c.context, 1, &spec, &info);
}

LONG old_number(Call& c, PROPID id) {
    LONG now = 0;
    LONG old = 0;
    wiasReadPropLong(c.context, id, &now, &old, TRUE);
    return old;
}

// Undoes what the sample did to a property in answer to a write.
void keep_old(Call& c, PROPID id) { c.item().write(id, old_number(c, id)); }

bool feeder_job(Call& c, LONG pages) { return c.is_feeder() && c.item().number(WIA_IPS_PAGES) == pages; }
LONG sides(Call& c) { return c.is_feeder() ? c.item().number(WIA_IPS_DOCUMENT_HANDLING_SELECT) : 0; }

void replace_result(Call& c, HRESULT from, HRESULT to) { c.result = c.result == from ? to : c.result; }

void send(Memory& m, LONG kind) {
    WiaTransferParams message{kind, 100, 0, S_OK};
    m.callback->SendMessage(0, &message);
}

void open_stream(Memory& m) {
    IStream* stream = nullptr;
    if (m.callback->GetNextStream(0, text(L"Feeder"), text(L"0000\\Root\\Feeder"), &stream) == S_OK && stream)
        stream->Release();
}

void simulate(Call& c, Memory& m, const char* order) {
    const PROPSPEC spec{PRSPEC_PROPID, {WIA_PRIVATE_DEVPROP}};
    LONG error = 0;
    c.item().root().write(WIA_PRIVATE_DEVPROP, std::string(order));
    m.sample->drvValidateItemProperties(c.item().root().context(), 0, 1, &spec, &error);
}

void clear_status(Call& c, LONG bit) {
    if (c.item().is_root())
        c.item().write(WIA_DPS_DOCUMENT_HANDLING_STATUS, c.item().number(WIA_DPS_DOCUMENT_HANDLING_STATUS) & ~bit);
}

void offer(Call& c, std::vector<WIA_FORMAT_INFO> pairs) {
    static std::vector<WIA_FORMAT_INFO> kept;
    if (kept.empty()) kept = std::move(pairs);
    *c.count = static_cast<LONG>(kept.size());
    *c.formats = kept.data();
}

// Changes the header that starts a stream.
template <class Header>
Header* header(Call& c, Memory& m, BYTE first, std::size_t offset = 0) {
    static Header ignored;
    return m.writes == 0 && c.bytes.size() >= offset + sizeof(Header) && c.bytes[0] == first
               ? reinterpret_cast<Header*>(&c.bytes[offset])
               : &ignored;
}

void set_bitmap_field(Call& c, Memory& m, std::size_t field, LONG value) {
    std::memcpy(header<std::array<BYTE, 4>>(c, m, 'B', sizeof(BITMAPFILEHEADER) + field), &value, sizeof value);
}

// Stands for state that outlives the host, such as the scanner's own.
std::string marker_file() { return std::string(getenv("BROKEN_MARKER") ? getenv("BROKEN_MARKER") : ""); }

std::atomic<bool> transferring;

void declare_motor_commands(Call& c) {
    static WIA_DEV_CAP_DRV commands[] = {{const_cast<GUID*>(&WIA_CMD_START_FEEDER), 0, text(L"Start"), text(L"Start")},
                                         {const_cast<GUID*>(&WIA_CMD_STOP_FEEDER), 0, text(L"Stop"), text(L"Stop")}};
    if (c.number != WIA_DEVICE_COMMANDS || c.item().is_root()) return;
    *c.capabilities = commands;
    *c.count = 2;
}

void follow_x(Call& c, Memory& m) {
    const PROPSPEC spec{PRSPEC_PROPID, {WIA_IPS_YRES}};
    c.item().set_valid_list(WIA_IPS_YRES, {c.item().number(WIA_IPS_XRES)});
    c.item().write(WIA_IPS_YRES, c.item().number(WIA_IPS_XRES));
    m.sample->drvValidateItemProperties(c.context, 0, 1, &spec, c.error);
}

// What lies before it is no length.
BSTR plain_string() {
    static wchar_t letters[] = L"\0\0\0\0plain";
    return letters + 4;
}

void add_frame(Memory& m) {
    IWiaDrvItem* film = nullptr;
    m.root->FindChildItemByName(text(L"Extra"), &film);
    add_item(m, L"Frame", source, L"0000\\Root\\Extra\\Frame", nullptr, film);
    if (film) film->Release();
}

void declare_film(Call& c) {
    if (!is_extra(c) && c.item().text(WIA_IPA_ITEM_NAME) != "Frame") return;
    DECLARE(list(NAMED(WIA_IPS_FILM_SCAN_MODE), {WIA_FILM_COLOR_SLIDE}));
    c.item().write(WIA_IPA_ITEM_CATEGORY, WIA_CATEGORY_FILM);
}

void declare_reader(Call& c) {
    if (!is_extra(c)) return void(c.pass());
    DECLARE(fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_BARCODE_READER);
            properties.list(NAMED(WIA_IPA_TYMED), {TYMED_FILE});
            properties.guid_list(NAMED(WIA_IPA_FORMAT), {WiaImgFmt_XMLBAR});
            properties.fixed(NAMED(WIA_IPA_PREFERRED_FORMAT), WiaImgFmt_XMLBAR);
            properties.fixed(NAMED(WIA_IPA_ITEM_SIZE), 0); properties.fixed(NAMED(WIA_IPA_BUFFER_SIZE), 4096);
            properties.fixed(NAMED(WIA_IPA_FILENAME_EXTENSION), std::string("xml")));
}

void send_codes(Call& c, std::string_view xml) {
    if (!is_extra(c)) return void(c.pass());
    drivers::StreamTransfer transfer(*c.transfer);
    if (transfer.next_stream(c.item())) transfer.append({reinterpret_cast<const BYTE*>(xml.data()), xml.size()});
}

// Leaves the position only the room that the extent does.
void tighten_position(Call& c) {
    const LONG bed = c.item().number(WIA_IPS_MAX_HORIZONTAL_SIZE) * c.item().number(WIA_IPS_XRES) / 1000;
    c.item().set_valid_range(WIA_IPS_XPOS, {0, 0, bed - c.item().number(WIA_IPS_XEXTENT)});
}

#define EXTRA(name, flags, category) \
    BUG(name, after, connect, add_item(m, L"Extra", flags)), BUG(name, after, init_item, categorize_extra(c, category))
#define BARE(name, flags, category)                          \
    BUG(name, after, connect, add_item(m, L"Extra", flags)), \
        BUG(name, instead, init_item, declare_bare_extra(c, category))

// clang-format off
// Manual feeder control. The flag says that the motor runs.
#define MOTOR(name) \
    BUG(name, after, init_item, if (c.is_feeder()) { DECLARE(list(NAMED(WIA_IPS_FEEDER_CONTROL), {WIA_FEEDER_CONTROL_AUTO, WIA_FEEDER_CONTROL_MANUAL})); }), \
    BUG(name, after, capabilities, declare_motor_commands(c)), BUG(name, instead, command, m.flag = *c.guid == WIA_CMD_START_FEEDER), \
    BUG(name, before, acquire, if (c.is_feeder() && !m.flag) c.item().write(WIA_IPS_FEEDER_CONTROL, WIA_FEEDER_CONTROL_AUTO))

#define READER(name, xml) \
    BUG(name, after, connect, add_item(m, L"Extra", source & ~WiaItemTypeImage)), BUG(name, instead, init_item, declare_reader(c)), \
    BUG(name, instead, validate, if (is_extra(c)) c.result = wiasValidateItemProperties(c.context, 1, c.specs.data()); else c.pass()), \
    BUG(name, after, formats, if (is_extra(c)) offer(c, {{WiaImgFmt_XMLBAR, TYMED_FILE}})), BUG(name, instead, acquire, send_codes(c, xml))

const Bug table[] = {
    BUG("lifecycle-03", after, sti_capabilities, c.sti_capabilities->dwVersion = STI_VERSION),
    BUG("lifecycle-04", after, initialize, RegCloseKey(m.key)),
    BUG("lifecycle-05", after, initialize, HKEY key = nullptr; RegCreateKeyExW(HKEY_LOCAL_MACHINE, L"Software\\Vendor", 0, nullptr, 0, KEY_ALL_ACCESS, nullptr, &key, nullptr); RegSetValueExW(key, L"Count", 0, REG_BINARY, reinterpret_cast<const BYTE*>("1"), 1); RegCloseKey(key)),
    BUG("lifecycle-06", after, capabilities, if (!c.context) c.result = E_INVALIDARG),
    BUG("lifecycle-07", after, connect, *c.root = nullptr),
    BUG("lifecycle-08", after, connect, if (m.connections > 1) *c.root = make_item(m, L"Root", c.root_name, WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice)),
    BUG("lifecycle-09", after, disconnect, m.flag = m.connections > 0), BUG("lifecycle-09", after, acquire, if (m.flag) c.result = E_HANDLE),
    BUG("lifecycle-10", after, disconnect, m.flag = m.connections == 0), BUG("lifecycle-10", instead, connect, if (m.flag) c.result = E_HANDLE; else c.pass()),
    BUG("lifecycle-11", after, diagnostic, c.result = E_NOTIMPL),
    BUG("lifecycle-12", after, init_item, *c.error = 7),
    BUG("lifecycle-13", instead, command, c.result = E_NOTIMPL),
    BUG("lock-01", instead, lock, ), BUG("lock-01", instead, unlock, ),
    BUG("lock-02", after, acquire, m.flag = c.result == S_FALSE), BUG("lock-02", instead, unlock, if (!std::exchange(m.flag, false)) c.pass()),
    BUG("lock-03", after, lock, c.result = S_OK),
    BUG("lock-04", before, sti_lock, if (!m.root) trip_over_null()),
    BUG("lock-05", instead, acquire, transferring = true; c.pass(); transferring = false), BUG("lock-05", before, pnp, while (transferring) Sleep(1)),

    BUG("tree-01", after, connect, add_item(m, L"Extra", source & ~WiaItemTypeProgrammableDataSource)),
    BUG("tree-02", after, connect, make_item(m, L"Extra", L"0000\\Root\\Extra", WiaItemTypeImage)->Release()),
    BUG("tree-03", before, connect, c.root_name = text(L"Root")),
    BUG("tree-04", after, connect, add_item(m, L"Flatbed")),
    BUG("tree-05", after, connect, add_item(m, L"Extra", source, L"Extra")),
    BUG("tree-06", after, connect, add_item(m, L"Extra", source, nullptr, nullptr, first_child(m))),
    BUG("tree-07", after, connect, remove_first_child(m); add_item(m, L"Top")),
    BUG("tree-08", after, connect, remove_first_child(m); add_item(m, L"Flatbed")),
    EXTRA("tree-09", source, WIA_CATEGORY_FINISHED_FILE),
    EXTRA("tree-10", source, WIA_CATEGORY_FEEDER_FRONT),
    BUG("tree-11", after, connect, remove_first_child(m); remove_first_child(m)), EXTRA("tree-11", source, WIA_CATEGORY_AUTO),
    BUG("tree-12", after, init_root, c.item().write(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT | DUP)),
    BUG("tree-13", instead, command, if (*c.guid == WIA_CMD_SYNCHRONIZE) { remove_first_child(m); add_item(m, L"Flatbed"); } else c.pass()),
    BUG("tree-14", before, disconnect, first_child(m)->UnlinkItemTree(WiaItemTypeDisconnected)),

    BUG("prop-required-01", instead, init_root, DECLARE(fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_ROOT))), BUG("prop-required-01", instead, read, ),
    BARE("prop-required-02", source, WIA_CATEGORY_FLATBED),
    EXTRA("prop-required-03", source, WIA_CATEGORY_FEEDER),
    EXTRA("prop-required-04", source | WiaItemTypeFolder, WIA_CATEGORY_FILM),
    BARE("prop-required-05", WiaItemTypeFolder | WiaItemTypeStorage, WIA_CATEGORY_FOLDER),
    BARE("prop-required-06", source, WIA_CATEGORY_AUTO),
    BUG("prop-required-07", instead, init_root, DECLARE(access_rights(WIA_ITEM_READ))), BUG("prop-required-07", instead, read, ),
    BARE("prop-required-08", source, WIA_CATEGORY_BARCODE_READER),
    BUG("prop-required-09", after, init_item, DECLARE(guid_list(NAMED(WIA_IPA_FORMAT), {WiaImgFmt_BMP, WiaImgFmt_RAW}))),
    BUG("prop-required-10", after, formats, offer(c, {{WiaImgFmt_RAW, TYMED_FILE}})),
    BUG("prop-required-11", after, init_item, DECLARE(fixed(NAMED(WIA_IPS_SEGMENTATION), WIA_USE_SEGMENTATION_FILTER))),
    BUG("prop-required-12", before, init_item, c.item().write(WIA_IPS_BRIGHTNESS, 0)),
    BUG("prop-required-13", after, init_root, c.item().write(WIA_DIP_DEV_NAME, std::string("Mine"))),
    BARE("prop-required-14", source, WIA_CATEGORY_FLATBED),

    BUG("prop-valid-01", after, init_root, DECLARE(fixed(NAMED(WIA_DPA_FIRMWARE_VERSION), 10))),
    BUG("prop-valid-02", after, init_item, set_attributes(c, WIA_IPS_CONTRAST, WIA_PROP_RW | WIA_PROP_RANGE, VT_I2)),
    BUG("prop-valid-03", after, validate, if (c.has(WIA_IPA_DATATYPE)) c.item().write(WIA_IPS_THRESHOLD, 300)),
    BUG("prop-valid-04", after, init_item, c.item().set_valid_range(WIA_IPS_CONTRAST, {-100, 500, 100})),
    BUG("prop-valid-05", after, init_item, c.item().write(WIA_IPA_FORMAT, WiaImgFmt_RAW)),
    BUG("prop-valid-06", after, init_item, if (c.is_feeder()) c.item().write(WIA_IPS_DOCUMENT_HANDLING_SELECT, DUPLEX)),
    BUG("prop-valid-07", after, init_item, if (c.is_feeder()) { DECLARE(list(NAMED(WIA_IPS_PAGE_SIZE), {WIA_PAGE_AUTO, WIA_PAGE_CUSTOM})); }),
    BUG("prop-valid-08", after, formats, offer(c, {{WiaImgFmt_BMP, TYMED_FILE}, {WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}})),
    BUG("prop-valid-09", after, init_item, c.item().set_valid_range(WIA_IPS_BRIGHTNESS, {-5000, 0, 5000})),
    BUG("prop-valid-10", after, formats, --*c.count),
    BUG("prop-valid-11", after, init_item, DECLARE(fixed({9000, L"Lamp"}, 1))),
    BUG("prop-valid-12", after, init_item, c.item().set_valid_list(WIA_IPA_DATATYPE, {WIA_DATA_COLOR, WIA_DATA_AUTO})), BUG("prop-valid-12", instead, validate, if (!c.has(WIA_IPA_DATATYPE)) c.pass()),
    BUG("prop-valid-13", after, validate, c.item().write(WIA_IPA_RAW_BITS_PER_CHANNEL, drivers::Bytes{24})),
    BUG("prop-valid-14", after, init_root, DECLARE(fixed(NAMED(WIA_DPS_DOCUMENT_HANDLING_STATUS), 0))),
    BUG("prop-valid-15", after, init_item, c.item().set_valid_range(WIA_IPS_BRIGHTNESS, {0, 0, 1000})),
    BUG("prop-valid-16", after, init_item, c.item().write(WIA_IPA_PREFERRED_FORMAT, WiaImgFmt_JPEG)),

    BUG("validate-01", instead, validate, if (!c.has(WIA_IPS_CONTRAST)) c.pass()),
    BUG("validate-02", after, validate, if (c.has(WIA_IPS_CONTRAST) && c.item().number(WIA_IPS_CONTRAST) < 0) c.result = E_INVALIDARG),
    BUG("validate-03", instead, validate, if (c.specs.size() == 1 && c.has(WIA_IPA_DATATYPE)) c.result = wiasValidateItemProperties(c.context, 1, c.specs.data()); else c.pass()),
    BUG("validate-04", after, validate, c.item().write(WIA_IPA_CHANNELS_PER_PIXEL, 3)),
    BUG("validate-05", after, validate, if (c.has(WIA_IPS_XRES) && c.item().number(WIA_IPS_XRES) > old_number(c, WIA_IPS_XRES)) keep_old(c, WIA_IPS_XEXTENT)),
    BUG("validate-06", after, validate, if (c.has(WIA_IPS_XPOS)) keep_old(c, WIA_IPS_XEXTENT)),
    BUG("validate-07", before, validate, if (c.has(WIA_IPA_DATATYPE) && c.has(WIA_IPA_DEPTH)) c.specs = c.specs.first(1)),
    BUG("validate-08", after, validate, if (c.has(WIA_IPA_TYMED)) { DECLARE(guid_list(NAMED(WIA_IPA_FORMAT), {WiaImgFmt_BMP, WiaImgFmt_RAW})); }),
    BUG("validate-09", after, validate, c.item().write(WIA_IPA_FILENAME_EXTENSION, std::string("BMP"))),
    BUG("validate-10", after, validate, if (c.has(WIA_IPS_PAGE_SIZE)) keep_old(c, WIA_IPS_PAGE_HEIGHT)),
    BUG("validate-11", after, validate, if (c.is_feeder() && c.has(WIA_IPS_XEXTENT)) keep_old(c, WIA_IPS_PAGE_SIZE)),
    BUG("validate-12", after, validate, if (c.has(WIA_IPS_ORIENTATION)) c.item().set_valid_list(WIA_IPS_PAGE_SIZE, {WIA_PAGE_LETTER, WIA_PAGE_A4, WIA_PAGE_CUSTOM})),
    BUG("validate-13", after, validate, if (c.has(WIA_IPS_ROTATION)) c.item().write(WIA_IPS_XEXTENT, c.item().number(WIA_IPS_YEXTENT))),
    BUG("validate-14", instead, validate, if (!c.has(WIA_IPS_CUR_INTENT) || c.item().number(WIA_IPS_CUR_INTENT) != 3) c.pass()),
    BUG("validate-15", after, validate, if (c.has(WIA_IPS_XEXTENT)) m.number = c.item().number(WIA_IPS_XEXTENT)), BUG("validate-15", instead, acquire, if (m.connections > 1) acquire_with(c, WIA_IPS_XEXTENT, m.number); else c.pass()),
    BUG("validate-16", instead, validate, if (c.has(WIA_IPS_CUR_INTENT) && c.item().number(WIA_IPS_CUR_INTENT) != 3) c.result = wiasValidateItemProperties(c.context, 1, c.specs.data()); else c.pass()),
    BUG("validate-17", after, validate, c.item().write(WIA_IPA_PIXELS_PER_LINE, 1275)),
    BUG("validate-18", after, validate, if (c.has(WIA_IPS_CONTRAST)) c.item().write(WIA_IPS_XPOS, 0)),

    BUG("transfer-01", instead, acquire, if (c.transfer->tymed == TYMED_MULTIPAGE_FILE) c.result = E_NOTIMPL; else c.pass()),
    BUG("transfer-02", instead, acquire, PROPSPEC spec{PRSPEC_PROPID, {WIA_IPA_TYMED}}; PROPVARIANT medium; wiasReadMultiple(c.context, 1, &spec, &medium, nullptr); if (medium.vt == VT_I4) c.pass(); else c.result = E_INVALIDARG),
    BUG("transfer-03", after, write, if (c.result == S_OK) m.stream->Commit(0)),
    BUG("transfer-04", before, acquire, m.flag = c.number & WIA_MINIDRV_TRANSFER_UPLOAD), BUG("transfer-04", after, seek, if (m.flag) m.stream->Commit(0)),
    BUG("transfer-05", before, message, c.message->lPercentComplete *= 2),
    BUG("transfer-06", before, message, c.message->ulTransferredBytes = 0),
    BUG("transfer-07", after, next_stream, if (*c.stream) (*c.stream)->SetSize({})),
    BUG("transfer-08", instead, seek, if (m.writes == 0) c.pass()),
    BUG("transfer-09", after, next_stream, if (*c.stream) (*c.stream)->AddRef()),
    BUG("transfer-10", instead, next_stream, if (m.stream) *c.stream = m.stream; else if (c.pass(); *c.stream) (*c.stream)->AddRef(); if (m.stream) m.stream->AddRef()), BUG("transfer-10", after, acquire, if (m.stream) m.stream->Release()),
    BUG("transfer-11", after, acquire, if (c.result == S_OK) send(m, WIA_TRANSFER_MSG_END_OF_TRANSFER)),
    BUG("transfer-12", after, acquire, replace_result(c, S_FALSE, E_ABORT)),
    BUG("transfer-13", after, message, if (c.result == S_FALSE) send(m, WIA_TRANSFER_MSG_STATUS)),
    BUG("transfer-14", after, message, if (c.result == S_FALSE) m.stream->Write("x", 1, nullptr)),
    BUG("transfer-15", after, next_stream, if (c.result == S_FALSE) open_stream(m)),
    BUG("transfer-16", after, next_stream, replace_result(c, WIA_STATUS_SKIP_ITEM, E_FAIL)),
    BUG("transfer-17", after, acquire, replace_result(c, STG_E_MEDIUMFULL, S_OK)),
    BUG("transfer-18", after, next_stream, if (c.result == S_OK && !*c.stream) trip_over_null()),
    BUG("transfer-19", after, acquire, if (c.result == S_FALSE) Sleep(m.number)), BUG("transfer-19", instead, acquire, const DWORD start = GetTickCount(); if (c.pass() == S_OK) m.number = GetTickCount() - start),
    BUG("transfer-20", after, acquire, replace_result(c, WIA_ERROR_PAPER_JAM, E_FAIL)),
    BUG("transfer-21", instead, acquire, const LONG height = c.item().number(WIA_IPS_YEXTENT); c.item().write(WIA_IPS_YEXTENT, 1650); acquire_with(c, WIA_IPS_XEXTENT, 1275); c.item().write(WIA_IPS_YEXTENT, height)),
    BUG("transfer-22", instead, acquire, if (!(c.number & WIA_MINIDRV_TRANSFER_ACQUIRE_CHILDREN)) c.pass()),
    BUG("transfer-23", before, write, set_bitmap_field(c, m, offsetof(BITMAPINFOHEADER, biHeight), -5000)),
    BUG("transfer-24", before, write, header<WIA_RAW_HEADER>(c, m, 'W')->Version = 1),
    BUG("transfer-25", after, acquire, c.transfer->lNumBuffers = 5),
    BUG("transfer-26", instead, band, if (c.number != IT_MSG_DATA) return void(c.pass()); c.transfer->pTransferBuffer += (c.transfer->lActiveBuffer - 1) * std::ptrdiff_t{c.transfer->lBufferSize}; c.pass(); c.transfer->pTransferBuffer = c.transfer->pBaseBuffer),
    BUG("transfer-27", before, acquire, if (!c.transfer->pIWiaMiniDrvCallBack) trip_over_null()),
    BUG("transfer-28", instead, band, if (m.writes != 2 || c.number != IT_MSG_DATA) c.pass()),
    BUG("transfer-29", before, band, if (!c.transfer->bTransferDataCB) c.number = IT_MSG_DATA),
    BUG("transfer-30", instead, message, if (c.message->lPercentComplete == 100) c.pass()),
    BUG("transfer-31", before, message, c.message->lPercentComplete = 0),
    BUG("transfer-32", before, next_stream, c.root_name = plain_string()),
    BUG("transfer-33", after, validate, if (c.item().guid(WIA_IPA_FORMAT) == WiaImgFmt_BMP) c.item().write(WIA_IPA_ITEM_SIZE, 6'316'254)),
    BUG("transfer-34", before, write, header<BITMAPFILEHEADER>(c, m, 'B')->bfSize = 0),
    READER("transfer-35", "<Barcodes><Barcode>4006381333931</Barcodes>"),

    BUG("feeder-01", instead, acquire, if (feeder_job(c, 3)) acquire_with(c, WIA_IPS_PAGES, 4); else c.pass()),
    BUG("feeder-02", after, acquire, if (feeder_job(c, 0)) c.result = WIA_ERROR_PAPER_EMPTY),
    BUG("feeder-03", after, acquire, replace_result(c, WIA_STATUS_END_OF_MEDIA, S_OK)),
    BUG("feeder-04", after, acquire, replace_result(c, WIA_ERROR_PAPER_EMPTY, S_OK)),
    BUG("feeder-05", after, acquire, replace_result(c, WIA_ERROR_PAPER_JAM, S_OK)),
    BUG("feeder-06", instead, acquire, if (sides(c) & DUPLEX) acquire_with(c, WIA_IPS_PAGES, 2 * c.item().number(WIA_IPS_PAGES)); else c.pass()),
    BUG("feeder-06-order", instead, acquire, if (sides(c) & BACK_FIRST) acquire_with(c, WIA_IPS_DOCUMENT_HANDLING_SELECT, DUPLEX); else c.pass()),
    BUG("feeder-07", instead, acquire, if ((sides(c) & DUPLEX) && feeder_job(c, 1)) acquire_with(c, WIA_IPS_PAGES, 2); else c.pass()),
    BUG("feeder-08", instead, validate, if (sides(c) != (DUPLEX | FRONT_ONLY)) c.pass()),
    BUG("feeder-09", instead, acquire, if (!c.transfer->bTransferDataCB || c.item().root().number(WIA_DPS_PAGES) == 1) return void(c.pass()); c.item().root().write(WIA_DPS_PAGES, 1); m.sample->drvWriteItemProperties(c.context, 0, c.transfer, c.error); c.pass(); c.pass(); c.pass()),
    BUG("feeder-10", after, read, clear_status(c, FEED_READY)),
    BUG("feeder-11", after, read, clear_status(c, MULTIPLE_FEED)),
    BUG("feeder-12", after, capabilities, declare_motor_commands(c)), BUG("feeder-12", instead, command, if (*c.guid != WIA_CMD_START_FEEDER) c.pass()),
    BUG("feeder-14", instead, next_stream, if (m.streams == 8) c.result = E_OUTOFMEMORY; else c.pass()),
    MOTOR("feeder-13"),

    BUG("event-01", before, capabilities, c.number = WIA_DEVICE_COMMANDS | WIA_DEVICE_EVENTS),
    BUG("event-02", after, capabilities, if (c.number == WIA_DEVICE_EVENTS) (*c.capabilities)->wszDescription = nullptr),
    BUG("event-03", after, command, wiasQueueEvent(m.device_id.data(), &strange, nullptr)),
    BUG("event-04", before, connect, m.device_id = L"scanner"),
    BUG("event-05", after, sti_capabilities, c.sti_capabilities->dwGenericCaps |= STI_GENCAP_POLLING_NEEDED),
    BUG("event-06", instead, set_handle, ),
    BUG("event-07", after, notification, replace_result(c, STIERR_NOEVENTS, S_OK)),
    BUG("event-08", instead, set_handle, if (c.handle) c.pass()),
    BUG("event-09", instead, pnp, if (*c.guid != WIA_EVENT_POWER_RESUME) c.pass()),
    BUG("event-10", after, status, c.status->dwOnlineState = STI_ONLINESTATE_OPERATIONAL),
    BUG("event-11", instead, pnp, if (*c.guid != WIA_EVENT_DEVICE_DISCONNECTED) c.pass()),
    BUG("raw-calls", after, initialize, c.result = use_raw_calls(*m.control)),
    BUG("event-12", after, acquire, if (c.is_feeder()) wiasQueueEvent(m.device_id.data(), &WIA_EVENT_FEEDER_EMPTIED, nullptr)),

    BUG("delete-01", instead, erase, if (m.number++ == 0) c.pass(); else wiasQueueEvent(m.device_id.data(), &WIA_EVENT_ITEM_DELETED, drivers::make_bstr(c.item().text(WIA_IPA_FULL_ITEM_NAME)).get())),
    BUG("delete-02", after, erase, if (FAILED(c.result)) wiasQueueEvent(m.device_id.data(), &WIA_EVENT_ITEM_DELETED, nullptr)),
    BUG("delete-03", after, erase, if (c.result == S_OK) c.item().driver_item().RemoveItemFromFolder(WiaItemTypeDeleted)),
    BUG("delete-04", after, erase, *c.error = 0),
    BUG("delete-05", after, erase, m.flag = c.result == S_OK && m.connections > 2), BUG("delete-05", before, disconnect, if (m.flag) trip_over_null()),

    BUG("memory-01", after, connect, BYTE* block = nullptr; add_item(m, L"Extra", source, nullptr, &block); if (block) { LPVOID own = CoTaskMemAlloc(64); std::memcpy(block, &own, sizeof own); }),
    BUG("memory-01-block", after, connect, BYTE* block = nullptr; add_item(m, L"Extra", source, nullptr, &block)), BUG("memory-01-block", after, free_context, CoTaskMemFree(c.context)),
    BUG("memory-02", after, validate, BSTR name = nullptr; if (FAILED(c.result)) wiasReadPropStr(c.context, WIA_IPA_ITEM_NAME, &name, nullptr, TRUE)),
    BUG("memory-03", after, connect, first_child(m)->AddRef()),
    BUG("memory-04", after, destroy, m.control->Release()),
    BUG("memory-05", after, initialize, HKEY key = nullptr; RegOpenKeyExW(m.key, L"DeviceData", 0, KEY_READ, &key)),
    BUG("memory-06", after, formats, WIA_FORMAT_INFO local[512]; WIA_FORMAT_INFO* volatile first = local; std::copy_n(*c.formats, *c.count, first); *c.formats = first),
    BUG("memory-07", after, error_text, if (c.result == S_OK) { CoTaskMemFree(*c.text); *c.text = text(L"a literal"); }),
    BUG("memory-08", after, band, if (c.transfer->bTransferDataCB && c.transfer->lNumBuffers == 1) c.transfer->pTransferBuffer[c.transfer->lBufferSize] = 0),
    BUG("memory-09", after, next_stream, m.callback->AddRef()),
    BUG("memory-10", after, init_root, wiasWritePropStr(c.context, WIA_DPA_FIRMWARE_VERSION, plain_string())),
    BUG("memory-11", after, connect, BYTE* block = nullptr; add_item(m, L"Extra", source, nullptr, &block); if (block) std::memset(block, 0, 24)),

    BUG("robustness-01", after, pnp, m.flag = *c.guid == WIA_EVENT_CANCEL_IO && m.streams == 0), BUG("robustness-01", instead, acquire, if (std::exchange(m.flag, false)) c.result = S_FALSE; else c.pass()),
    BUG("robustness-02", instead, pnp, if (*c.guid != WIA_EVENT_CANCEL_IO) c.pass()), BUG("robustness-02", after, message, replace_result(c, S_FALSE, S_OK)),
    BUG("robustness-03", instead, acquire, if (m.flag) c.result = WIA_ERROR_BUSY; else m.flag = c.pass() == S_FALSE),
    BUG("robustness-04", before, acquire, if ((c.number & WIA_MINIDRV_TRANSFER_UPLOAD) && c.item().number(WIA_IPA_UPLOAD_ITEM_SIZE) == 0) trip_over_null()),
    BUG("robustness-06", instead, acquire, if (FILE* busy = fopen(marker_file().c_str(), "wx")) { fclose(busy); c.pass(); remove(marker_file().c_str()); } else c.result = WIA_ERROR_BUSY),
    BUG("robustness-07", after, command, replace_result(c, E_NOTIMPL, S_OK); *c.error = 0),
    BUG("robustness-08", after, error_text, replace_result(c, E_INVALIDARG, S_OK)),
    BUG("robustness-09", after, escape, c.result = S_OK),
    BUG("robustness-10", before, destroy, trip_over_null()),
    BUG("robustness-11", instead, acquire, if (m.flag) c.result = WIA_ERROR_OFFLINE; else m.flag = c.pass() == WIA_ERROR_OFFLINE),
    BUG("robustness-12", instead, connect, if (++m.number > 5) c.result = E_OUTOFMEMORY; else c.pass()),
    BUG("crash-01", before, validate, if (c.has(WIA_IPS_ORIENTATION)) trip_over_null()),

    BUG("field-01", instead, acquire, if (c.item().number(WIA_IPS_XRES) == 400) c.result = E_FAIL; else c.pass()),
    BUG("field-02", after, validate, if (feeder_job(c, 0)) c.result = E_INVALIDARG),
    BUG("field-03", instead, acquire, acquire_with(c, WIA_IPS_XEXTENT, c.item().number(WIA_IPA_DEPTH) == 1 ? c.item().number(WIA_IPS_XEXTENT) / 8 * 8 + 8 : c.item().number(WIA_IPS_XEXTENT))),
    BUG("field-04", before, write, set_bitmap_field(c, m, offsetof(BITMAPINFOHEADER, biXPelsPerMeter), 0)),
    BUG("field-05", after, validate, if (c.has(WIA_IPS_XRES)) c.item().write(WIA_IPS_XPOS, 0)),
    BUG("field-06", after, acquire, if (c.result == WIA_ERROR_PAPER_EMPTY) open_stream(m)),
    BUG("field-07", instead, acquire, while (c.pass() == S_OK && feeder_job(c, 0)) simulate(c, m, "Sheets=3")),
    BUG("field-08", after, validate, m.flag = m.flag || FAILED(c.result)), BUG("field-08", after, acquire, if (m.flag) c.result = E_FAIL),
    BUG("field-09", after, init_item, c.item().set_valid_range(WIA_IPS_CONTRAST, {-1000, 0, 1000, 0})),
    BUG("field-10", after, read, if (c.has(WIA_DPA_FIRMWARE_VERSION) && c.item().is_root()) c.result = E_FAIL),
    BUG("field-11", before, write, LARGE_INTEGER back; back.QuadPart = -4; if (m.writes == 0 && m.stream->Write("room", 4, nullptr) == S_OK) m.stream->Seek(back, STREAM_SEEK_CUR, nullptr)),
    BUG("field-12", before, acquire, if (c.item().number(WIA_IPS_XEXTENT) > 10'000 && c.item().number(WIA_IPS_YEXTENT) > 10'000) trip_over_null()),

    // Other ways to break a rule.
    EXTRA("validate-01-reader", source, WIA_CATEGORY_BARCODE_READER), BUG("validate-01-reader", instead, validate, if (!is_extra(c)) c.pass()),
    BUG("validate-05-position", after, validate, if (c.has(WIA_IPS_XRES)) keep_old(c, WIA_IPS_XPOS)),
    BUG("transfer-13-next-page", after, message, if (c.result == S_FALSE) m.flag = true), BUG("transfer-13-next-page", after, acquire, if (std::exchange(m.flag, false) && feeder_job(c, 3)) open_stream(m)),
    BUG("transfer-15-next-page", after, next_stream, if (c.result == S_FALSE && m.streams > 0) open_stream(m)),
    BUG("transfer-21-whole-bed", before, acquire, m.number = c.item().number(WIA_IPS_XEXTENT); c.item().write(WIA_IPS_YEXTENT, 1650); c.item().write(WIA_IPS_XEXTENT, 1275)),
    BUG("transfer-21-whole-bed", after, acquire, c.item().write(WIA_IPS_XEXTENT, m.number); c.item().write(WIA_IPA_PIXELS_PER_LINE, 1275); c.item().write(WIA_IPA_NUMBER_OF_LINES, 1650)),
    BUG("transfer-17-pixels", after, write, if (m.writes > 3) replace_result(c, STG_E_MEDIUMFULL, S_OK)),
    BUG("transfer-23-data-type", before, write, header<WIA_RAW_HEADER>(c, m, 'W')->DataType = 0),
    BUG("transfer-23-second-page", before, write, if (m.streams == 2) set_bitmap_field(c, m, offsetof(BITMAPINFOHEADER, biHeight), -5000)),
    BUG("feeder-07-refusal", after, validate, if (c.has(WIA_IPS_PAGES) && (sides(c) & DUPLEX) && feeder_job(c, 1)) c.result = E_INVALIDARG),
    BUG("field-01-largest", instead, acquire, if (c.item().number(WIA_IPS_XEXTENT) > 10'000) c.result = E_OUTOFMEMORY; else c.pass()),
    BUG("field-10-setting", after, read, if (!c.item().is_root() && c.has(WIA_IPS_BRIGHTNESS)) c.result = E_FAIL),
    BUG("feeder-06-fronts", instead, acquire, if (sides(c) & DUPLEX) acquire_with(c, WIA_IPS_DOCUMENT_HANDLING_SELECT, FRONT_ONLY); else c.pass()),
    BUG("validate-16-depth", after, validate, if (c.has(WIA_IPS_CUR_INTENT) && c.result == S_OK) { keep_old(c, WIA_IPA_DEPTH); c.item().set_valid_list(WIA_IPA_DEPTH, {c.item().number(WIA_IPA_DEPTH)}); }),
    BUG("validate-02-first-maximum", after, init_item, const LONG width = c.item().number(WIA_IPS_XEXTENT); c.item().set_valid_range(WIA_IPS_XEXTENT, {1, width, width + 4})),
    BUG("validate-02-first-maximum", before, validate, if (c.has(WIA_IPS_XEXTENT) && c.item().number(WIA_IPS_XPOS) == 0 && c.item().number(WIA_IPS_XRES) == 150) c.item().set_valid_range(WIA_IPS_XEXTENT, {1, 1275, 1275})),
    BUG("field-09-one-y", after, init_item, c.item().set_valid_list(WIA_IPS_YRES, {150})),
    BUG("memory-09-twice", after, next_stream, m.callback->Release()),
    BUG("field-08-second-scan", instead, acquire, if (std::exchange(m.flag, true)) c.result = WIA_ERROR_BUSY; else c.pass()),
    BUG("field-12-halfway", before, acquire, m.flag = c.item().number(WIA_IPS_YRES) == 600), BUG("field-12-halfway", before, message, if (m.flag && c.message->ulTransferredBytes > 50'000'000) trip_over_null()),
    BUG("transfer-08-far-down", instead, seek, if (m.writes < 15) c.pass()),
    BUG("field-03-frame", after, connect, add_item(m, L"Extra", source | WiaItemTypeFolder); add_frame(m)), BUG("field-03-frame", after, init_item, declare_film(c)),
    BUG("field-03-frame", after, init_root, c.item().write(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT | FEED | DUP | FILM_TPA)),
    BUG("field-03-frame", instead, acquire, if (c.item().text(WIA_IPA_ITEM_NAME) == "Frame") acquire_with(c, WIA_IPS_YEXTENT, c.item().number(WIA_IPS_YEXTENT) + 1); else c.pass()),
    BUG("validate-02-no-extent", after, init_item, const LONG width = c.item().number(WIA_IPS_XEXTENT); c.item().set_valid_range(WIA_IPS_XEXTENT, {0, width, width})),
    BUG("prop-valid-16-preview", after, init_item, if (!c.is_feeder()) c.item().write(WIA_IPS_PREVIEW, WIA_PREVIEW_SCAN)),
    BUG("prop-valid-16-intents", after, init_item, DECLARE(flags(NAMED(WIA_IPS_CUR_INTENT), WIA_INTENT_NONE, WIA_INTENT_IMAGE_TYPE_COLOR))),
    BUG("validate-11-width", after, validate, if (c.is_feeder() && c.has(WIA_IPS_XEXTENT)) keep_old(c, WIA_IPS_PAGE_WIDTH)),
    BUG("validate-02-size-intent", after, validate, if (c.has(WIA_IPS_CUR_INTENT) && c.item().number(WIA_IPS_CUR_INTENT) == WIA_INTENT_MAXIMIZE_QUALITY) c.result = E_INVALIDARG),
    BUG("validate-12-any-turn", after, validate, if (c.has(WIA_IPS_ORIENTATION) && c.result == S_OK) c.item().write(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM)),
    BUG("transfer-05-status", before, message, if (c.message->lMessage == WIA_TRANSFER_MSG_DEVICE_STATUS) c.message->lPercentComplete = c.message->hrErrorStatus),
    BUG("transfer-10-new-page", before, acquire, m.flag = true), BUG("transfer-10-new-page", instead, message, if (c.message->lMessage != WIA_TRANSFER_MSG_NEW_PAGE || !std::exchange(m.flag, false)) c.pass()),
    BUG("event-10-never", after, status, c.status->dwOnlineState = 0),
    BUG("transfer-11-unknown", before, message, if (c.message->lPercentComplete == 100) c.message->lMessage = 0),
    BUG("transfer-24-channels", before, write, header<WIA_RAW_HEADER>(c, m, 'W')->ChannelsPerPixel = 0),
    BUG("crash-01-retry", instead, write, while (FAILED(c.pass())) continue),
    BUG("crash-01-endless", before, write, if (m.writes == 1) for (WiaTransferParams still{WIA_TRANSFER_MSG_STATUS, 0, 54, S_OK}; m.callback->SendMessage(0, &still) == S_OK;) Sleep(20)),

    // These break no rule.
    EXTRA("legal-deep-stack", source, WIA_CATEGORY_AUTO), BUG("legal-deep-stack", instead, acquire, while (c.pass() == S_OK && is_extra(c) && c.transfer->tymed == TYMED_FILE && m.streams < 200) continue),
    BUG("legal-resolved-intent", before, validate, if (c.has(WIA_IPS_CUR_INTENT) && c.item().number(WIA_IPS_CUR_INTENT) == 3) c.item().write(WIA_IPS_CUR_INTENT, WIA_INTENT_IMAGE_TYPE_COLOR)),
    BUG("legal-fixed-threshold", after, init_item, c.item().set_valid_range(WIA_IPS_THRESHOLD, {128, 128, 128})),
    BUG("legal-attributes", after, init_item, DECLARE(fixed(NAMED(WIA_IPS_PRINTER_ENDORSER_INK), 50); properties.fixed(NAMED(WIA_IPS_SCAN_AHEAD_CAPACITY), 5); properties.unconstrained(NAMED(WIA_IPS_PRINTER_ENDORSER_STRING), std::string("Paid")); properties.list(NAMED(WIA_IPS_MIRROR), {0, 1}))),
    BUG("legal-last-message", after, next_stream, if (c.result == S_FALSE) send(m, WIA_TRANSFER_MSG_STATUS)), BUG("legal-last-message", after, write, if (FAILED(c.result)) send(m, WIA_TRANSFER_MSG_STATUS)),
    BUG("legal-inexact-width", after, validate, c.item().write(WIA_IPA_PIXELS_PER_LINE, c.item().number(WIA_IPS_XEXTENT) + 3)),
    BUG("legal-scaling", after, init_item, DECLARE(range(NAMED(WIA_IPS_XSCALING), {10, 100, 100}))),
    BUG("legal-long-document", after, init_item, DECLARE(list(NAMED(WIA_IPS_LONG_DOCUMENT), {WIA_LONG_DOCUMENT_DISABLED, WIA_LONG_DOCUMENT_ENABLED}))),
    BUG("legal-long-document", after, validate, if (c.item().number(WIA_IPS_LONG_DOCUMENT) == WIA_LONG_DOCUMENT_ENABLED && (!c.is_feeder() || c.item().number(WIA_IPS_PAGE_SIZE) != WIA_PAGE_AUTO)) c.result = E_INVALIDARG),
    BUG("legal-tight-position", after, init_item, tighten_position(c)), BUG("legal-tight-position", after, validate, if (c.result == S_OK) tighten_position(c)),
    BUG("legal-no-sensor", after, init_root, c.item().write(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT | FEED | DUP | DETECT_SCAN)), BUG("legal-no-sensor", after, read, clear_status(c, FEED_READY)),
    BUG("legal-quiet-double-feed", after, init_item, DECLARE(list(NAMED(WIA_IPS_MULTI_FEED), {WIA_MULTI_FEED_DETECT_STOP_SUCCESS}))), BUG("legal-quiet-double-feed", after, acquire, replace_result(c, WIA_ERROR_MULTI_FEED, S_OK)),
    BUG("legal-whole-sheets", after, init_item, if (c.is_feeder()) { DECLARE(range(NAMED(WIA_IPS_PAGES), {0, 0, 100, 2})); }),
    BUG("legal-feeder-first", after, init_root, c.item().write(WIA_DPS_DOCUMENT_HANDLING_SELECT, FEEDER)),
    BUG("legal-coarse-extent", after, validate, if (c.has(WIA_IPS_PAGE_SIZE) && c.result == S_OK) { const LONG width = c.item().number(WIA_IPS_XEXTENT) / 64 * 64; c.item().set_valid_range(WIA_IPS_XEXTENT, {64, width, width, 64}); c.item().write(WIA_IPS_XEXTENT, width); }),
    BUG("legal-writable-rights", after, init_item, DECLARE(flags(NAMED(WIA_IPA_ACCESS_RIGHTS), WIA_ITEM_READ, WIA_ITEM_RD))), BUG("legal-writable-rights", before, validate, if (c.has(WIA_IPA_ACCESS_RIGHTS)) trip_over_null()),
    BUG("legal-size-without-palette", before, write, BITMAPFILEHEADER* start = header<BITMAPFILEHEADER>(c, m, 'B'); start->bfSize -= start->bfOffBits - 54),
    BUG("legal-more-y", after, init_item, c.item().set_valid_list(WIA_IPS_YRES, {75, 100, 150, 200, 300, 400, 600, 1200, 2400})),
    BUG("legal-y-follows", after, init_item, c.item().set_valid_list(WIA_IPS_YRES, {150})), BUG("legal-y-follows", after, validate, if (c.has(WIA_IPS_XRES) && c.result == S_OK) follow_x(c, m)),
    READER("legal-reader", "<?xml version='1.0'?><!-- <one> --><Barcodes><Barcode type='1'>4006381333931</Barcode><Empty/></Barcodes>"),
    MOTOR("legal-motor"), BUG("legal-motor", after, disconnect, m.flag = false),

    BUG("surplus-rows", after, write, if (m.writes == 1) m.stream->Write(c.bytes.data(), static_cast<ULONG>(c.bytes.size()), nullptr)),
    BUG("jam-on-page-2", after, write, if (m.streams == 2 && m.writes == 2) c.result = WIA_ERROR_PAPER_JAM),
    BUG("always-grey", before, acquire, m.context = c.context; c.item().write(WIA_IPA_DEPTH, 8)), BUG("always-grey", after, next_stream, wiasWritePropLong(m.context, WIA_IPA_DEPTH, 24)),
    BUG("always-150-dpi", before, write, set_bitmap_field(c, m, offsetof(BITMAPINFOHEADER, biYPelsPerMeter), 5906)),
    BUG("tiff-first", after, init_item, c.item().write(WIA_IPA_TYMED, TYMED_MULTIPAGE_FILE); c.item().write(WIA_IPA_FORMAT, WiaImgFmt_TIFF)),
    BUG("ignored-cancel", after, message, replace_result(c, S_FALSE, S_OK)),
    BUG("crash-in-all-pages", before, acquire, if (feeder_job(c, 0)) trip_over_null()),
    // Only a change of resolution after a rotation goes wrong, which no scenario but the walk tries.
    BUG("order", after, validate, if (c.has(WIA_IPS_ROTATION)) m.flag = c.item().number(WIA_IPS_ROTATION) != 0; if (m.flag && c.has(WIA_IPS_YRES)) c.item().write(WIA_IPS_THRESHOLD, 300)), BUG("order", after, connect, m.flag = false),
    BUG("two-pages-at-most", after, init_item, if (c.is_feeder()) c.item().set_valid_range(WIA_IPS_PAGES, {1, 1, 2})),
    BUG("crash-in-every-scan", before, acquire, trip_over_null()),
    BUG("hang-in-diagnostic", before, diagnostic, Sleep(INFINITE)),
    BUG("markup", after, connect, add_item(m, L"<img src=x onerror=\"document.title='broken'\">]]>&amp;'\x1B[31m\n\xFFFF", source & ~WiaItemTypeProgrammableDataSource)),
};
// clang-format on

}  // namespace

[[gnu::noinline]] void trip_over_null() {
    volatile int* volatile nowhere = nullptr;
    *nowhere = 1;  // NOLINT(clang-analyzer-core.NullDereference)
}

void acquire_with(Call& c, PROPID id, LONG value) {
    const LONG own = c.item().number(id);
    c.item().write(id, value);
    c.pass();
    c.item().write(id, own);
}

std::span<const Bug> bugs() { return table; }

}  // namespace broken
