#include "transfer.hpp"

#include <algorithm>
#include <vector>

namespace driver {
namespace {

int row_bytes(const ScanSettings& settings) { return (settings.width * settings.channels + 3) / 4 * 4; }
int palette_colors(const ScanSettings& settings) { return settings.channels == 1 ? 256 : 0; }
int header_bytes(const ScanSettings& settings) {
    return static_cast<int>(sizeof(BITMAPFILEHEADER) + sizeof(BITMAPINFOHEADER) +
                            palette_colors(settings) * sizeof(RGBQUAD));
}

// A scan ends with whatever the application's callback said: an error, or S_FALSE for a cancel.
void check_callback(HRESULT result) {
    if (FAILED(result) || result == S_FALSE) throw Failure{result};
}

Bstr read_text(BYTE* item, PROPID id) {
    BSTR text = nullptr;
    check(wiasReadPropStr(item, id, &text, nullptr, TRUE));
    return Bstr(text);
}

// Null if the application skips this item.
Reference<IStream> next_stream(IWiaMiniDrvTransferCallback& callback, BYTE* item) {
    IStream* given = nullptr;
    const HRESULT result = callback.GetNextStream(0, read_text(item, WIA_IPA_ITEM_NAME).get(),
                                                  read_text(item, WIA_IPA_FULL_ITEM_NAME).get(), &given);
    Reference<IStream> stream(given);
    check_callback(result);
    if (result == WIA_STATUS_SKIP_ITEM) return nullptr;
    if (!stream) throw Failure{E_POINTER};
    return stream;
}

// The stream may have held data before, and the application may move its position during any callback.
void append(IStream& stream, const void* bytes, ULONG count) {
    ULONG written = 0;
    check(stream.Seek(LARGE_INTEGER{}, STREAM_SEEK_END, nullptr));
    check(stream.Write(bytes, count, &written));
    if (written != count) throw Failure{STG_E_MEDIUMFULL};
}

void append_header(IStream& stream, const ScanSettings& settings) {
    BITMAPFILEHEADER file{};
    file.bfType = 'B' | 'M' << 8;
    file.bfSize = bitmap_size(settings);
    file.bfOffBits = header_bytes(settings);
    append(stream, &file, sizeof file);

    BITMAPINFOHEADER info{};
    info.biSize = sizeof info;
    info.biWidth = settings.width;
    info.biHeight = -settings.height;  // The top row comes first.
    info.biPlanes = 1;
    info.biBitCount = static_cast<WORD>(8 * settings.channels);
    info.biSizeImage = file.bfSize - file.bfOffBits;
    info.biXPelsPerMeter = (settings.x_resolution * 10000 + 127) / 254;
    info.biYPelsPerMeter = (settings.y_resolution * 10000 + 127) / 254;
    info.biClrUsed = palette_colors(settings);
    append(stream, &info, sizeof info);

    if (info.biClrUsed == 0) return;
    RGBQUAD greys[256]{};
    for (int i = 0; i < 256; ++i) greys[i].rgbRed = greys[i].rgbGreen = greys[i].rgbBlue = static_cast<BYTE>(i);
    append(stream, greys, sizeof greys);
}

// Stops the device on every way out of a scan.
struct RunningScan {
    Hardware& hardware;
    ~RunningScan() { hardware.end_scan(); }
};

}  // namespace

LONG bitmap_size(const ScanSettings& settings) {
    return header_bytes(settings) + row_bytes(settings) * settings.height;
}

void scan_page(Hardware& hardware, const ScanSettings& settings, BYTE* item, const MINIDRV_TRANSFER_CONTEXT& transfer,
               const std::atomic<bool>& cancelled) {
    void* found = nullptr;
    check(transfer.pIWiaMiniDrvCallBack->QueryInterface(IID_IWiaMiniDrvTransferCallback, &found));
    const Reference<IWiaMiniDrvTransferCallback> callback(static_cast<IWiaMiniDrvTransferCallback*>(found));
    const Reference<IStream> stream = next_stream(*callback, item);
    if (!stream) return;

    hardware.start_scan(settings);
    const RunningScan running{hardware};
    append_header(*stream, settings);
    // Applications expect at least ten reports of progress in a page.
    const int band_rows = std::clamp(settings.height / 10, 1, 64);
    const int stride = row_bytes(settings);
    std::vector<BYTE> band(band_rows * stride);
    for (int done = 0; done < settings.height;) {
        const int rows = std::min(band_rows, settings.height - done);
        for (int row = 0; row < rows; ++row) {
            if (cancelled) throw Failure{S_FALSE};
            hardware.read_row(&band[row * stride]);
        }
        append(*stream, band.data(), rows * stride);
        done += rows;
        WiaTransferParams progress{WIA_TRANSFER_MSG_STATUS, done * 100 / settings.height,
                                   static_cast<ULONG64>(header_bytes(settings) + done * stride), S_OK};
        check_callback(callback->SendMessage(0, &progress));
    }
}

}  // namespace driver
