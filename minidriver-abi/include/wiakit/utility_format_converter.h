/* CWiauFormatConverter, which decodes an image to BMP. It uses GDI+, so only a DLL has it. */
#pragma once

#include <new>
#include <wiakit/base.h>

typedef struct _BMP_IMAGE_INFO {
    INT Width;
    INT Height;
    INT ByteWidth;
    INT Size; /* With the headers that were not skipped. */
} BMP_IMAGE_INFO, *PBMP_IMAGE_INFO;

typedef enum { SKIP_OFF, SKIP_FILEHDR, SKIP_BOTHHDR } SKIP_AMOUNT;

#ifdef _WIN32
#include <gdiplus.h>

class CWiauFormatConverter {
public:
    CWiauFormatConverter() = default;
    CWiauFormatConverter(const CWiauFormatConverter&) = delete;
    CWiauFormatConverter& operator=(const CWiauFormatConverter&) = delete;
    ~CWiauFormatConverter() {
        if (token_) Gdiplus::GdiplusShutdown(token_);
    }

    HRESULT Init() {
        const Gdiplus::GdiplusStartupInput input;
        return token_ || Gdiplus::GdiplusStartup(&token_, &input, nullptr) == Gdiplus::Ok ? S_OK : E_FAIL;
    }

    BOOL IsFormatSupported(const GUID* pguidFormat) {
        UINT count = 0;
        UINT bytes = 0;
        if (!pguidFormat || Gdiplus::GetImageDecodersSize(&count, &bytes) != Gdiplus::Ok) return FALSE;
        auto* decoders = static_cast<Gdiplus::ImageCodecInfo*>(CoTaskMemAlloc(bytes));
        if (!decoders || Gdiplus::GetImageDecoders(count, bytes, decoders) != Gdiplus::Ok) count = 0;
        BOOL found = FALSE;
        for (UINT i = 0; i < count; ++i) found |= decoders[i].FormatID == *pguidFormat;
        CoTaskMemFree(decoders);
        return found;
    }

    /*
     * Gives 24-bit rows, bottom up. *ppDest is a buffer of *piDestSize bytes, or null to have one allocated, which the
     * caller frees with delete[].
     */
    HRESULT ConvertToBmp(BYTE* pSource, INT iSourceSize, BYTE** ppDest, INT* piDestSize, BMP_IMAGE_INFO* pBmpImageInfo,
                         SKIP_AMOUNT iSkipAmt = SKIP_OFF) {
        if (!pSource || iSourceSize <= 0 || !ppDest || !piDestSize || !pBmpImageInfo) return E_INVALIDARG;
        if (!token_) return E_UNEXPECTED;
        IStream* stream = nullptr;
        HRESULT result = CreateStreamOnHGlobal(nullptr, TRUE, &stream);
        if (FAILED(result)) return result;
        result = stream->Write(pSource, static_cast<ULONG>(iSourceSize), nullptr);
        if (SUCCEEDED(result)) result = stream->Seek(LARGE_INTEGER{}, STREAM_SEEK_SET, nullptr);
        if (SUCCEEDED(result)) {
            Gdiplus::Bitmap image(stream);
            result = image.GetLastStatus() == Gdiplus::Ok ? write(image, iSkipAmt, *ppDest, *piDestSize, *pBmpImageInfo)
                                                          : E_FAIL;
        }
        stream->Release();
        return result;
    }

private:
    static HRESULT write(Gdiplus::Bitmap& image, SKIP_AMOUNT skip, BYTE*& output, INT& size, BMP_IMAGE_INFO& info) {
        constexpr INT file_header = sizeof(BITMAPFILEHEADER);
        constexpr INT both_headers = file_header + sizeof(BITMAPINFOHEADER);
        const INT headers = skip == SKIP_OFF ? both_headers : skip == SKIP_FILEHDR ? both_headers - file_header : 0;
        const LONGLONG row = (LONGLONG{image.GetWidth()} * 3 + 3) / 4 * 4;
        const LONGLONG pixels = row * image.GetHeight();
        if (pixels > MAXLONG - both_headers) return E_OUTOFMEMORY;
        info = {static_cast<INT>(image.GetWidth()), static_cast<INT>(image.GetHeight()), static_cast<INT>(row),
                headers + static_cast<INT>(pixels)};
        if (output && size < info.Size) return HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);

        const Gdiplus::Rect all(0, 0, info.Width, info.Height);
        Gdiplus::BitmapData rows;
        if (image.LockBits(&all, Gdiplus::ImageLockModeRead, PixelFormat24bppRGB, &rows) != Gdiplus::Ok) return E_FAIL;
        if (!output) output = new (std::nothrow) BYTE[static_cast<size_t>(info.Size)];
        if (output) {
            size = info.Size;
            memset(output, 0, static_cast<size_t>(size));
            const BITMAPFILEHEADER file = {0x4D42, static_cast<DWORD>(size), 0, 0, both_headers};
            const auto per_metre = [](float per_inch) { return static_cast<LONG>(per_inch / 0.0254F + 0.5F); };
            const BITMAPINFOHEADER bitmap = {sizeof bitmap,
                                             info.Width,
                                             info.Height,
                                             1,
                                             24,
                                             BI_RGB,
                                             static_cast<DWORD>(pixels),
                                             per_metre(image.GetHorizontalResolution()),
                                             per_metre(image.GetVerticalResolution()),
                                             0,
                                             0};
            if (skip == SKIP_OFF) memcpy(output, &file, sizeof file);
            if (headers > 0) memcpy(output + headers - sizeof bitmap, &bitmap, sizeof bitmap);
            for (LONGLONG y = 0; y < info.Height; ++y)
                memcpy(output + size - (y + 1) * row, static_cast<BYTE*>(rows.Scan0) + y * rows.Stride,
                       static_cast<size_t>(info.Width) * 3);
        }
        image.UnlockBits(&rows);
        return output ? S_OK : E_OUTOFMEMORY;
    }

    ULONG_PTR token_ = 0;
};
#endif
