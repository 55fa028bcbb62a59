#include <wiamindr.h>

#include <algorithm>

#include "call_log.hpp"
#include "com.hpp"
#include "image_layout.hpp"

using namespace wia;

namespace {

constexpr std::uint64_t default_dpi = 50;

ULONG default_size(ULONG pixels, ULONG dpi) {
    if (dpi == 0) throw Error(E_INVALIDARG, "without a size to scale to, the resolution is needed");
    return static_cast<ULONG>(std::clamp<std::uint64_t>(pixels * default_dpi / dpi, 1, pixels));
}

// Each output sample is the mean of the input samples that it covers. One bit is set if at least half of them are.
void average(const WIAS_DOWN_SAMPLE_INFO& info, std::size_t in_stride, std::size_t out_stride) {
    const bool bits = info.ulBitsPerPixel == 1;
    const std::size_t channels = bits ? 1 : info.ulBitsPerPixel / 8;
    const auto edge = [](std::size_t index, std::size_t from, std::size_t to) { return index * from / to; };
    std::fill_n(info.pDestBuffer, info.ulActualSize, 0);
    for (std::size_t y = 0; y < info.ulDownSampledHeight; ++y) {
        BYTE* out = info.pDestBuffer + y * out_stride;
        for (std::size_t sample = 0; sample < info.ulDownSampledWidth * channels; ++sample) {
            const std::size_t x = sample / channels;
            std::uint64_t sum = 0;
            std::uint64_t count = 0;
            for (std::size_t row = edge(y, info.ulOriginalHeight, info.ulDownSampledHeight);
                 row < edge(y + 1, info.ulOriginalHeight, info.ulDownSampledHeight); ++row) {
                const BYTE* in = info.pSrcBuffer + row * in_stride;
                for (std::size_t column = edge(x, info.ulOriginalWidth, info.ulDownSampledWidth);
                     column < edge(x + 1, info.ulOriginalWidth, info.ulDownSampledWidth); ++column, ++count) {
                    sum += bits ? (in[column / 8] >> (7 - column % 8)) & 1U : in[column * channels + sample % channels];
                }
            }
            const auto mean = static_cast<BYTE>((sum + count / 2) / std::max<std::uint64_t>(count, 1));
            if (bits)
                out[x / 8] |= static_cast<BYTE>(mean << (7 - x % 8));
            else
                out[sample] = mean;
        }
    }
}

}  // namespace

HRESULT WINAPI wiasDownSampleBuffer(LONG flags, WIAS_DOWN_SAMPLE_INFO* request) {
    return serve("wiasDownSampleBuffer", [&](Call& call) {
        WIAS_DOWN_SAMPLE_INFO& info = required(request, "pInfo");
        if (info.ulBitsPerPixel != 1 && info.ulBitsPerPixel != 8 && info.ulBitsPerPixel != 24)
            throw Error(E_INVALIDARG, "the depth must be 1, 8 or 24");
        if (info.ulOriginalWidth == 0 || info.ulOriginalHeight == 0) throw Error(E_INVALIDARG, "the image is empty");
        if (info.ulDownSampledWidth == 0) info.ulDownSampledWidth = default_size(info.ulOriginalWidth, info.ulXRes);
        if (info.ulDownSampledHeight == 0) info.ulDownSampledHeight = default_size(info.ulOriginalHeight, info.ulYRes);
        call.note("width", info.ulDownSampledWidth).note("height", info.ulDownSampledHeight);
        if (info.ulDownSampledWidth > info.ulOriginalWidth || info.ulDownSampledHeight > info.ulOriginalHeight)
            throw Error(E_INVALIDARG, "the result cannot be larger than the original");
        const auto in_stride = static_cast<std::size_t>(padded_row_bytes(info.ulOriginalWidth, info.ulBitsPerPixel));
        const auto out_stride =
            static_cast<std::size_t>(padded_row_bytes(info.ulDownSampledWidth, info.ulBitsPerPixel));
        if (in_stride > MAXDWORD / info.ulOriginalHeight) throw Error(E_INVALIDARG, "the image is too large");
        info.ulActualSize = static_cast<ULONG>(out_stride * info.ulDownSampledHeight);
        if (flags & WIAS_GET_DOWNSAMPLED_SIZE_ONLY) return S_OK;

        required(info.pSrcBuffer, "pSrcBuffer");
        if (info.ulSrcBufSize != 0 && info.ulSrcBufSize < in_stride * info.ulOriginalHeight)
            throw Error(E_INVALIDARG, "ulSrcBufSize is too small for the image");
        if (!info.pDestBuffer) {
            info.pDestBuffer = allocate_task_memory<BYTE>(info.ulActualSize).release();
            info.ulDestBufSize = info.ulActualSize;
        }
        if (info.ulDestBufSize < info.ulActualSize)
            throw Error(E_INVALIDARG, "ulDestBufSize is too small for the result");
        average(info, in_stride, out_stride);
        return S_OK;
    });
}
