// Who hears of a device status. Windows would ask its own handler last, which is a dialog.
#include "extensions.hpp"
#include "items.hpp"
#include "stream_transfer.hpp"

namespace wia::windows {
namespace {

class HandlerChain {
public:
    HandlerChain(const ItemHandle& item, IWiaTransferCallback& callback)
        : item_(item), application_(query<IWiaAppErrorHandler>(callback)) {}

    HRESULT report(HRESULT status, LONG percent) {
        // A handler shows one notice at a time, until something else happens.
        if (notice_ && notice_->status != status)
            ask(std::exchange(notice_, std::nullopt).value_or(Notice{}).handler, WIA_STATUS_CLEAR, 0);
        if (!application_ || status == WIA_STATUS_CLEAR) return WIA_STATUS_NOT_HANDLED;
        for (const Handler handler : {Handler::application, Handler::driver}) {
            const HRESULT result = ask(handler, status, percent);
            if (result == S_OK && SUCCEEDED(status)) notice_ = {handler, status};
            if (result != WIA_STATUS_NOT_HANDLED) return result;
        }
        return WIA_STATUS_NOT_HANDLED;
    }

private:
    enum class Handler { application, driver };

    struct Notice {
        Handler handler = Handler::application;
        HRESULT status = S_OK;
    };

    HRESULT ask(Handler handler, HRESULT status, LONG percent) {
        const ComPtr<IWiaItem2> item = make_item2(item_);
        if (handler == Handler::application) return application_->ReportStatus(0, item.get(), status, percent);
        if (!driver_) driver_ = try_extension<IWiaErrorHandler>(*item_.connection, extension_kind::error_handler);
        if (!*driver_) return WIA_STATUS_NOT_HANDLED;
        HWND window = nullptr;
        if (FAILED(application_->GetWindow(&window))) window = nullptr;
        return (*driver_)->ReportStatus(0, window, item.get(), status, percent);
    }

    ItemHandle item_;
    ComPtr<IWiaAppErrorHandler> application_;
    std::optional<ComPtr<IWiaErrorHandler>> driver_;  // Once it has been looked for.
    std::optional<Notice> notice_;
};

}  // namespace

StatusHandler error_handlers(const ItemHandle& item, IWiaTransferCallback& callback) {
    return [chain = std::make_shared<HandlerChain>(item, callback)](HRESULT status, LONG percent) {
        return chain->report(status, percent);
    };
}

}  // namespace wia::windows
