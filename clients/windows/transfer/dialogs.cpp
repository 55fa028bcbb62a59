#include "dialogs.hpp"

#include "items.hpp"
#include "stream_transfer.hpp"
#include "streams.hpp"

namespace wia::windows {
namespace {

class FolderReceiver final : public ComObject<IWiaTransferCallback> {
public:
    FolderReceiver(std::string stem, std::string extension)
        : stem_(std::move(stem)), extension_(std::move(extension)) {}

    STDMETHODIMP TransferCallback(LONG, WiaTransferParams*) override { return S_OK; }

    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** stream) override {
        return answer([&] {
            std::string name;
            do {
                name = cat(stem_, ++number_ == 1 ? "" : cat(' ', number_), '.', extension_);
            } while (PathFileExistsW(to_wide(name).c_str()));
            *stream = file_stream(to_wide(name), STGM_FAILIFTHERE).release();
            files.push_back(name);
        });
    }

    std::vector<std::string> files;

private:
    std::string stem_, extension_;
    int number_ = 0;
};

// The driver's text must not choose the folder.
std::string extension_for(const ItemHandle& item) {
    const std::vector<Value> values = item.read({WIA_IPA_FILENAME_EXTENSION, WIA_IPA_FORMAT});
    const std::string format = values[1].get_if<GUID>() ? guid_name(values[1].guid()) : "";
    std::string extension =
        lowercase(values[0].get_if<std::string>() ? values[0].text() : format.substr(format.find('_') + 1));
    std::erase_if(extension, [](unsigned char letter) { return !std::isalnum(letter); });
    return extension.empty() ? "bin" : extension;
}

}  // namespace

std::string select_device(LONG type) {
    for (const ListedDevice& device : listed_devices(reach_daemon())) {
        if (type == StiDeviceTypeDefault || type == device.installation.type) return device.id();
    }
    throw Error(WIA_S_NO_DEVICE_AVAILABLE, "there is no device of that type");
}

ItemHandle select_item(const ItemHandle& item, LONG intent) {
    ItemHandle source = item.current_source();
    if (intent != WIA_INTENT_NONE && item.connection->named_item() == ItemId::none)
        source.restore({{WIA_IPS_CUR_INTENT, static_cast<std::int32_t>(intent)}});
    return source;
}

HRESULT acquire_files(const ItemHandle& item, BSTR folder, BSTR name, const AcquiredFiles& outputs) {
    cleared(outputs.count);
    cleared(outputs.paths);
    if (outputs.item) *outputs.item = nullptr;
    const ItemHandle source = item.current_source();
    const auto receiver = make_object<FolderReceiver>(
        cat(text_of(&required(folder, "the folder")), '\\', text_of(&required(name, "the name"))),
        extension_for(source));
    if (download(source, *receiver) == S_FALSE) return S_FALSE;
    auto paths = allocate_task_memory<BSTR>(receiver->files.size());
    for (const std::string& file : receiver->files) paths[(*outputs.count)++] = make_bstr(file).release();
    *outputs.paths = paths.release();
    if (outputs.item) *outputs.item = make_item2(source).release();
    return S_OK;
}

}  // namespace wia::windows
