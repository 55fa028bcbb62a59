#include "probe.hpp"

#include "compatibility.hpp"

namespace wia::windows {

STDMETHODIMP Recorder::TransferCallback(LONG, WiaTransferParams* message) {
    if (!message) return E_POINTER;
    messages.push_back(message->lMessage);
    return message_answer;
}

STDMETHODIMP Recorder::GetNextStream(LONG, BSTR, BSTR, IStream** stream) {
    return answer([&] {
        cleared(stream);
        if (stream_answer == S_OK) *stream = retained(*(stream_ = memory_stream())).release();
        return stream_answer;
    });
}

Bytes Recorder::content() const {
    Bytes bytes(stream_ ? position_of(*stream_, STREAM_SEEK_END).value_or(0) : 0);
    if (stream_) seek(*stream_, 0), read_some(*stream_, bytes);
    return bytes;
}

FilterProbe::FilterProbe(ItemHandle handle, std::string_view kind, std::string folder)
    : item(std::move(handle)),
      extension_(required(find_extension(*item.connection, kind), "the extension")),
      folder_(std::move(folder)) {}

void FilterProbe::report(std::string_view kind, const std::vector<std::string>& words) {
    std::string line(kind);
    for (const std::string& word : words) line += '\t' + printable(word);
    line += '\n';
    linux_call(LinuxCall::write, filter_report::descriptor, line.data(), line.size());
}

bool FilterProbe::expect(Rule rule, bool holds, const std::string& breach) {
    report(filter_report::judged, {id_of(rule), holds ? "" : breach});
    return holds;
}

HRESULT FilterProbe::call(const std::string& method, const std::function<HRESULT()>& body) {
    report(filter_report::call, {method});
    const HRESULT result = answer(body);
    report(filter_report::call, {""});
    return result;
}

ComPtr<IUnknown> FilterProbe::create(REFIID id) const {
    ComPtr<IUnknown> object;
    std::string failure;
    call("its creation", [&] {
        try {
            object = create_extension(extension_, id);
        } catch (const Error& error) {
            failure = error.what();
        }
        return S_OK;
    });
    expect(filter_01, object != nullptr, cat("the ", extension_.kind, " cannot be created: ", failure));
    return object;
}

LONG FilterProbe::number(PROPID id) const { return static_cast<LONG>(bits_in(item.get(id))); }

RECT FilterProbe::area() const {
    const LONG left = number(WIA_IPS_XPOS), top = number(WIA_IPS_YPOS);
    return {left, top, left + number(WIA_IPS_XEXTENT), top + number(WIA_IPS_YEXTENT)};
}

void FilterProbe::select_area(const RECT& wanted) const {
    const auto value = [](LONG number) { return Value(static_cast<std::int32_t>(number)); };
    item.restore({{WIA_IPS_XEXTENT, value(wanted.right - wanted.left)},
                  {WIA_IPS_YEXTENT, value(wanted.bottom - wanted.top)},
                  {WIA_IPS_XPOS, value(wanted.left)},
                  {WIA_IPS_YPOS, value(wanted.top)}});
}

ComPtr<IStream> FilterProbe::scan() const {
    Unfiltered image =
        acquire_unfiltered(item, *make_object<Recorder>(), [](HRESULT, LONG) { return WIA_STATUS_NOT_HANDLED; });
    if (!image.stream) throw Error(E_FAIL, "the driver delivered no page");
    seek(*image.stream, 0);
    return std::move(image.stream);
}

std::string FilterProbe::save(const Bytes& image) {
    std::string name = cat(extension_.kind, '-', ++files_);
    write_whole(*file_stream(to_wide(cat(folder_, '\\', name))), image);
    return name;
}

}  // namespace wia::windows

int main() {
    using namespace wia;
    using namespace wia::windows;
    int count = 0;
    LPWSTR* arguments = CommandLineToArgvW(GetCommandLineW(), &count);
    if (count != 4) return tell("wia-filters is started by wia check"), 2;
    CoInitialize(nullptr);
    try {
        const std::string kind = to_utf8(arguments[1]);
        const ItemHandle root = ItemHandle::open(listed_devices(reach_daemon()).at(0).id(), DriverModel::wia2);
        const auto named = root.find([&](const ItemInfo& info) { return info.full_name == to_utf8(arguments[2]); });
        FilterProbe probe(named ? *named : root.current_source(), kind, to_utf8(arguments[3]));
        probe.item.restore({{WIA_IPS_PAGES, 1}, {WIA_IPA_TYMED, TYMED_FILE}, {WIA_IPA_FORMAT, WiaImgFmt_BMP}});
        if (kind == extension_kind::image_filter) probe_image_filter(probe);
        if (kind == extension_kind::segmentation_filter) probe_segmentation_filter(probe);
        if (kind == extension_kind::error_handler) probe_error_handler(probe);
    } catch (const Error& error) {
        FilterProbe::report(filter_report::obstacle, {error.what()});
    }
    FilterProbe::report(filter_report::end, {});
    return 0;
}
