#include "items.hpp"
#include "probe.hpp"

namespace wia::windows {
namespace {

// No driver has reason to use it.
constexpr HRESULT invented_error = MAKE_HRESULT(SEVERITY_ERROR, FACILITY_ITF, 0x7F31);
constexpr HRESULT statuses[] = {invented_error,
                                WIA_ERROR_PAPER_JAM,
                                WIA_ERROR_PAPER_EMPTY,
                                WIA_ERROR_PAPER_PROBLEM,
                                WIA_ERROR_OFFLINE,
                                WIA_ERROR_COVER_OPEN,
                                WIA_ERROR_LAMP_OFF,
                                WIA_ERROR_MULTI_FEED,
                                WIA_ERROR_USER_INTERVENTION,
                                WIA_STATUS_WARMING_UP,
                                WIA_STATUS_CALIBRATING,
                                WIA_STATUS_RESERVING_NETWORK_DEVICE,
                                WIA_STATUS_NETWORK_DEVICE_RESERVED};

}  // namespace

void probe_error_handler(FilterProbe& probe) {
    const auto handler = probe.create<IWiaErrorHandler>();
    if (!handler) return;
    const ComPtr<IWiaItem2> item = make_item2(probe.item);
    const auto ask = [&](HRESULT status) {
        return probe.call("ReportStatus for " + hresult_name(status), [&] {
            const HRESULT result = handler->ReportStatus(0, GetDesktopWindow(), item.get(), status, 0);
            if (result == S_OK && SUCCEEDED(status))
                handler->ReportStatus(0, GetDesktopWindow(), item.get(), WIA_STATUS_CLEAR, 0);
            return result;
        });
    };
    for (const HRESULT status : statuses) {
        const std::string name = hresult_name(status);
        const HRESULT first = ask(status);
        const bool handled = first != WIA_STATUS_NOT_HANDLED;
        probe.expect(filter_10, handled == (ask(status) != WIA_STATUS_NOT_HANDLED),
                     cat("ReportStatus handled ", name, " only one of two times"));
        if (status == invented_error) {
            probe.expect(filter_10, first != S_OK,
                         "ReportStatus returned S_OK for an error that it cannot know, so the transfer would go on");
            probe.report(
                filter_report::doubted,
                {id_of(filter_10),
                 first == S_FALSE ? "ReportStatus returned S_FALSE for an unknown error, which cancels the transfer"
                                  : ""});
        }
        BSTR lent = nullptr;
        const HRESULT described = probe.call("GetStatusDescription for " + name, [&] {
            return handler->GetStatusDescription(0, item.get(), status, &lent);
        });
        const Bstr text(SUCCEEDED(described) ? lent : nullptr);
        probe.expect(filter_11, handled ? described == S_OK && text : described == WIA_STATUS_NOT_HANDLED,
                     cat("ReportStatus ", handled ? "handles " : "does not handle ", name,
                         ", but GetStatusDescription returned ", hresult_name(described),
                         described == S_OK && !text ? " and no text" : ""));
    }
}

}  // namespace wia::windows
