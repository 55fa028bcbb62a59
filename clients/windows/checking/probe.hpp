// wia-filters.exe KIND ITEM FOLDER plays the system's part towards one extension of the selected device, for `wia
// check`.
#pragma once

#include "extensions.hpp"
#include "filter_report.hpp"
#include "rules.hpp"
#include "stream_transfer.hpp"
#include "streams.hpp"

namespace wia::windows {

// An application's callback, which keeps what it gets.
class Recorder final : public ComObject<IWiaTransferCallback> {
public:
    STDMETHODIMP TransferCallback(LONG, WiaTransferParams* message) override;
    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** stream) override;

    Bytes content() const;

    HRESULT stream_answer = S_OK;
    HRESULT message_answer = S_OK;
    std::vector<LONG> messages;

private:
    ComPtr<IStream> stream_;
};

class FilterProbe {
public:
    FilterProbe(ItemHandle handle, std::string_view kind, std::string folder);

    const ItemHandle item;

    static void report(std::string_view kind, const std::vector<std::string>& words);
    static bool expect(Rule rule, bool holds, const std::string& breach);
    // Makes a call into the extension, so that a crash or a hang can be named.
    static HRESULT call(const std::string& method, const std::function<HRESULT()>& body);

    // Null, with a breach, if it cannot be had.
    template <class Interface>
    ComPtr<Interface> create() const {
        return ComPtr<Interface>(static_cast<Interface*>(create(__uuidof(Interface)).release()));
    }

    LONG number(PROPID id) const;
    RECT area() const;
    // Takes as much of it as the driver allows.
    void select_area(const RECT& wanted) const;
    // The driver's own image, with the item as it is.
    ComPtr<IStream> scan() const;
    // Gives the file's name in the folder.
    std::string save(const Bytes& image);

private:
    ComPtr<IUnknown> create(REFIID id) const;

    const Extension& extension_;
    std::string folder_;
    int files_ = 0;
};

void probe_image_filter(FilterProbe& probe);
void probe_segmentation_filter(FilterProbe& probe);
void probe_error_handler(FilterProbe& probe);

}  // namespace wia::windows
