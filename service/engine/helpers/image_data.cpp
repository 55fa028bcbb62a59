// The helpers that describe an image and write it out.
#include <algorithm>

#include "loaded_device.hpp"
#include "image_layout.hpp"
#include "transfer_file.hpp"
#include "item_access.hpp"

using namespace wia;

namespace {

class StreamOutput final : public SeekableOutput {
public:
    explicit StreamOutput(IStream& stream) : stream_(stream) {}

    std::uint64_t seek(std::int64_t distance, DWORD origin) override {
        LARGE_INTEGER move;
        move.QuadPart = distance;
        ULARGE_INTEGER position{};
        require("IStream::Seek", stream_.Seek(move, origin, &position));
        return position.QuadPart;
    }

    void write(std::span<const BYTE> bytes) override {
        ULONG done = 0;
        if (!bytes.empty())
            require("IStream::Write", stream_.Write(bytes.data(), static_cast<ULONG>(bytes.size()), &done));
        if (done != bytes.size()) require("IStream::Write", STG_E_MEDIUMFULL);
    }

private:
    static void require(const char* call, HRESULT result) {
        if (FAILED(result)) throw Error::from_call(call, result);
    }

    IStream& stream_;
};

void write_buffer(const MINIDRV_TRANSFER_CONTEXT& context, SeekableOutput& output, Call& call) {
    call.note("bytes", context.lItemSize);
    if (context.lItemSize < 0) throw Error(E_INVALIDARG, "lItemSize is negative");
    const bool fits = !context.bClassDrvAllocBuf || context.lItemSize <= context.lBufferSize;
    if (!expect(memory_08, fits, "", "lItemSize is ", context.lItemSize, ", which is more than lBufferSize"))
        throw Error(E_INVALIDARG, "lItemSize is more than lBufferSize");
    output.write({&required(context.pTransferBuffer, "pTransferBuffer"), static_cast<std::size_t>(context.lItemSize)});
}

HRESULT write_page(MINIDRV_TRANSFER_CONTEXT& context, SeekableOutput& output, Call& call) {
    if (context.tymed == TYMED_MULTIPAGE_FILE && context.guidFormatID == WiaImgFmt_TIFF)
        append_tiff_page(context, output);
    else
        write_buffer(context, output, call);
    return S_OK;
}

}  // namespace

HRESULT WINAPI wiasGetImageInformation(BYTE* item_context, LONG flags, PMINIDRV_TRANSFER_CONTEXT transfer) {
    return serve("wiasGetImageInformation", [&](Call& call) {
        MINIDRV_TRANSFER_CONTEXT& context = required(transfer, "pmdtc");
        const ItemAccess item(item_context, call);
        if (flags & WIAS_INIT_CONTEXT) context = {};
        describe_image(item->properties(), context);
        compute_sizes(item->properties(), context);
        call.note("header", context.lHeaderSize).note("image", context.lImageSize);
        if (flags & WIAS_INIT_CONTEXT) {
            if (Property* size = item->edit_properties().find(WIA_IPA_ITEM_SIZE))
                size->set(std::int32_t{context.lItemSize});
            if (Property* row = item->edit_properties().find(WIA_IPA_BYTES_PER_LINE))
                row->set(std::int32_t{context.cbWidthInBytes});
        }
        if (!context.pTransferBuffer) return S_OK;
        if (context.lBufferSize > 0 && context.lBufferSize < context.lHeaderSize)
            throw Error(E_INVALIDARG, "the header is larger than lBufferSize");
        const Bytes header = image_header(context, LoadedDevice::current().installation().bottom_up_bands);
        std::copy(header.begin(), header.end(), context.pTransferBuffer);
        return S_OK;
    });
}

HRESULT WINAPI wiasSendEndOfPage(BYTE* item_context, LONG page_count, PMINIDRV_TRANSFER_CONTEXT transfer) {
    return serve("wiasSendEndOfPage", [&](Call& call) {
        call.note("item", ApplicationItem::from_context(item_context)->full_name()).note("pages", page_count);
        IWiaMiniDrvCallBack* callback = required(transfer, "pmdtc").pIWiaMiniDrvCallBack;
        return callback ? callback->MiniDrvCallback(IT_MSG_NEW_PAGE, IT_STATUS_TRANSFER_TO_CLIENT, 100, page_count, 0,
                                                    transfer, 0)
                        : S_OK;
    });
}

HRESULT WINAPI wiasWriteBufToFile(LONG, PMINIDRV_TRANSFER_CONTEXT transfer) {
    return serve("wiasWriteBufToFile", [&](Call& call) {
        TransferFile file(required(transfer, "pmdtc"));
        write_buffer(*transfer, file, call);
        return S_OK;
    });
}

HRESULT WINAPI wiasWritePageBufToFile(PMINIDRV_TRANSFER_CONTEXT transfer) {
    return serve("wiasWritePageBufToFile", [&](Call& call) {
        TransferFile file(required(transfer, "pmdtc"));
        return write_page(*transfer, file, call);
    });
}

HRESULT WINAPI wiasWritePageBufToStream(PMINIDRV_TRANSFER_CONTEXT transfer, IStream* stream) {
    return serve("wiasWritePageBufToStream", [&](Call& call) {
        StreamOutput output(required(stream, "pstream"));
        return write_page(required(transfer, "pmdtc"), output, call);
    });
}
