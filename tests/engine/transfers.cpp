#include <wia/image.hpp>

#include "awkward_client.hpp"
#include "bench.hpp"

namespace wia::test {
namespace {

using Context = MINIDRV_TRANSFER_CONTEXT;

Script source(DWORD version, LONG tymed, const GUID& format, LONG item_size, decltype(Script::acquire) acquire) {
    const auto init_item = [=](BYTE* context) {
        for (const auto& [id, value] : {std::pair<PROPID, LONG>{WIA_IPA_TYMED, tymed},
                                        {WIA_IPA_ITEM_SIZE, item_size},
                                        {WIA_IPA_BUFFER_SIZE, 5000},
                                        {WIA_IPS_XEXTENT, 3},
                                        {WIA_IPS_YEXTENT, 2},
                                        {WIA_IPA_DEPTH, 24},
                                        {WIA_IPS_XRES, 200},
                                        {WIA_IPS_YRES, 100}})
            declare_long(context, id, value);
        return declare_guid(context, WIA_IPA_FORMAT, format), S_OK;
    };
    return {.version = version, .init_item = init_item, .acquire = std::move(acquire)};
}

Script streaming(const std::function<HRESULT(StreamJob&)>& body) {
    return source(STI_VERSION_3, TYMED_FILE, WiaImgFmt_RAW, 0, [body](BYTE*, LONG, Context& context) {
        StreamJob job(context);
        return body(job);
    });
}

HRESULT send_band(Context& context, LONG offset, std::string_view bytes) {
    bytes.copy(reinterpret_cast<char*>(context.pTransferBuffer), bytes.size());
    return context.pIWiaMiniDrvCallBack->MiniDrvCallback(IT_MSG_DATA, IT_STATUS_TRANSFER_TO_CLIENT, 50, offset,
                                                         static_cast<LONG>(bytes.size()), &context, 0);
}

HRESULT download_flatbed(const Bench& bench, MemoryClient& client, const TransferOptions& options = {}) {
    try {
        AwkwardClient awkward(client, options.faults);
        return bench.client->download(bench.item("Flatbed"), options, awkward);
    } catch (const Error& error) {
        return error.code();
    }
}

// Three pages of 3 by 2 pixels: in colour, in grey and in one bit.
HRESULT write_tiff_pages(Context& context, const std::function<HRESULT()>& write_page) {
    const std::pair<LONG, Bytes> pages[] = {
        {24, {1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 0, 0, 11, 12, 13, 14, 15, 16, 17, 18, 19, 0, 0, 0}},
        {8, {10, 20, 30, 0, 40, 50, 60, 0}},
        {1, {0b1010'0000, 0, 0, 0, 0b0100'0000, 0, 0, 0}}};
    for (auto [depth, pixels] : pages) {
        context.lDepth = depth;
        context.cbWidthInBytes = static_cast<LONG>(pixels.size() / 2);
        context.pTransferBuffer = pixels.data();
        if (const HRESULT result = write_page(); FAILED(result)) return result;
    }
    return S_OK;
}

}  // namespace

TEST_CASE("A stream download is one locked call, with a filled context and a stream that seeks") {
    Bench bench(source(STI_VERSION_3, TYMED_FILE, WiaImgFmt_RAW, 0, [](BYTE*, LONG flags, Context& context) {
        CHECK(std::vector{flags, context.lWidthInPixels, context.lLines, context.lDepth, context.lXRes,
                          context.lYRes} == std::vector{WIA_MINIDRV_TRANSFER_DOWNLOAD, 3, 2, 24, 200, 100});
        StreamJob job(context);
        job.next_stream(), job.write("????body and more"), job.seek(0, STREAM_SEEK_SET), job.write("head"),
            job.stream->SetSize({{8, 0}}), job.seek(-1, STREAM_SEEK_END), job.write("e!");
        job.next_stream(), job.write("two");
        return WIA_STATUS_END_OF_MEDIA;
    }));
    MemoryClient client;
    bench.flatbed(), bench.record.calls();
    CHECK(download_flatbed(bench, client) == WIA_STATUS_END_OF_MEDIA);
    CHECK(client.streams == Words{"headbode!", "two"});
    CHECK(client.story == Words{"WiaImgFmt_RAW", "whole", "WiaImgFmt_RAW", "whole"});
    CHECK(bench.record.calls() ==
          Words{"drvLockWiaDevice", "LockDevice", "drvAcquireItemData", "drvUnLockWiaDevice", "UnLockDevice"});
    CHECK(bench.record.broken_rules().empty());
}

TEST_CASE("A skipped page gets no stream, and a cancel stays in force whatever the driver does next") {
    std::vector<HRESULT> seen;
    Bench bench(streaming([&](StreamJob& job) {
        for (int page = 0; page < 4; ++page) seen.push_back(job.next_stream());
        seen.push_back(job.send(WIA_TRANSFER_MSG_STATUS, 10));
        return S_OK;
    }));
    MemoryClient client;
    client.stream_replies = {WIA_STATUS_SKIP_ITEM, S_OK, S_FALSE};
    CHECK(download_flatbed(bench, client) == S_FALSE);
    CHECK(seen == std::vector{WIA_STATUS_SKIP_ITEM, S_OK, S_FALSE, S_FALSE, S_FALSE});
    CHECK(client.story == Words{"WiaImgFmt_RAW", "WiaImgFmt_RAW", "whole", "WiaImgFmt_RAW"});
    CHECK_THAT(bench.record.broken_rules(), Catch::Matchers::VectorContains(std::string("transfer-15")));
}

TEST_CASE("After a failure the last stream is whole only if the driver had reported all of it") {
    const LONG percent = GENERATE(99, 100);
    const Bench bench(streaming([&](StreamJob& job) {
        return job.next_stream(), job.write("x"), job.send(WIA_TRANSFER_MSG_STATUS, percent, 1), WIA_ERROR_PAPER_JAM;
    }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client) == WIA_ERROR_PAPER_JAM);
    CHECK(client.story.back() == (percent == 100 ? "whole" : "partial"));
}

TEST_CASE("A device status is the client's to handle, and an unhandled error returns to the driver") {
    const auto [status, reply, expected] =
        GENERATE(table<HRESULT, HRESULT, HRESULT>({{WIA_STATUS_WARMING_UP, WIA_STATUS_NOT_HANDLED, S_OK},
                                                   {WIA_ERROR_PAPER_JAM, WIA_STATUS_NOT_HANDLED, WIA_ERROR_PAPER_JAM},
                                                   {WIA_ERROR_PAPER_JAM, S_OK, S_OK},
                                                   {WIA_ERROR_COVER_OPEN, S_FALSE, S_FALSE}}));
    const Bench bench(
        streaming([sent = status](StreamJob& job) { return job.send(WIA_TRANSFER_MSG_DEVICE_STATUS, 0, 0, sent); }));
    MemoryClient client;
    client.status_reply = reply;
    CHECK(download_flatbed(bench, client) == expected);
    CHECK(client.story == Words{hresult_name(status)});
}

TEST_CASE("A stream or callback that the driver keeps is closed, not freed") {
    drivers::Reference<IStream> kept;
    drivers::Reference<IWiaMiniDrvTransferCallback> callback;
    Bench bench(streaming([&](StreamJob& job) {
        return job.next_stream(), kept = std::move(job.stream), callback = std::move(job.callback), S_OK;
    }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client) == S_OK);
    IStream* next = nullptr;
    CHECK(kept->Write("late", 4, nullptr) == STG_E_REVERTED);
    CHECK(callback->GetNextStream(0, nullptr, nullptr, &next) == E_UNEXPECTED);
    CHECK(client.streams == Words{""});
    CHECK(bench.record.broken_rules().front() == "transfer-09");
    kept.reset(), callback.reset();
}

TEST_CASE("An upload stream has the client's size and bytes, and cannot be written") {
    const Bench bench(source(STI_VERSION_3, TYMED_FILE, WiaImgFmt_RAW, 0, [](BYTE*, LONG flags, Context& context) {
        StreamJob job(context);
        STATSTG status;
        char bytes[10] = {};
        ULONG count = 0;
        job.next_stream(), job.stream->Stat(&status, STATFLAG_NONAME), job.seek(2, STREAM_SEEK_SET),
            job.stream->Read(bytes, 9, &count);
        CHECK((flags == WIA_MINIDRV_TRANSFER_UPLOAD && status.cbSize.QuadPart == 6 && count == 4 &&
               std::string(bytes) == "load"));
        return job.write("x");
    }));
    MemoryClient client;
    client.source = "upload";
    CHECK(error_of([&] { bench.client->upload(bench.item("Flatbed"), 6, client); }).code() == STG_E_ACCESSDENIED);
}

TEST_CASE("A folder is acquired by the driver if it can, and otherwise leaf by leaf under one lock") {
    const bool capable = GENERATE(false, true);
    Words acquired;
    Bench bench({.init_item =
                     [&](BYTE* context) { return declare_long(context, WIA_IPS_TRANSFER_CAPABILITIES, capable), S_OK; },
                 .acquire =
                     [&](BYTE* context, LONG flags, Context&) {
                         BSTR name = nullptr;
                         wiasReadPropStr(context, WIA_IPA_ITEM_NAME, &name, nullptr, TRUE);
                         return acquired.push_back(cat(taken(name), ' ', flags)), S_OK;
                     }});
    IWiaDrvItem* folder = bench.driver->add_item(*bench.driver->root, L"Store", WiaItemTypeFolder);
    bench.driver->add_item(*bench.driver->add_item(*folder, L"Inner", WiaItemTypeFolder), L"A");
    bench.driver->add_item(*folder, L"Empty", WiaItemTypeFolder);
    bench.driver->add_item(*folder, L"B");
    bench.client->create_child(bench.item("Store"), "Uploaded", WiaItemTypeFile | WiaItemTypeImage);
    bench.client->describe(bench.item("Store")), bench.record.calls();
    MemoryClient client;
    CHECK(bench.client->download(bench.item("Store"), {.children = true}, client) == S_OK);
    CHECK(acquired == (capable ? Words{"Store 3"} : Words{"A 2", "B 2"}));
    const Words calls = bench.record.calls();
    CHECK(std::count(calls.begin(), calls.end(), "drvLockWiaDevice") == 1);
}

TEST_CASE("Bands become one stream per page, however the driver counts its offsets") {
    const LONG second_page = GENERATE(0, 6);
    Bench bench(
        source(STI_VERSION, TYMED_CALLBACK, WiaImgFmt_MEMORYBMP, 6, [&](BYTE* item, LONG flags, Context& context) {
            CHECK((flags == 0 && context.bTransferDataCB && context.bClassDrvAllocBuf && context.lBufferSize == 5000 &&
                   context.lItemSize == 6));
            send_band(context, 0, "abc"), send_band(context, 3, "def"), wiasSendEndOfPage(item, 1, &context);
            return send_band(context, second_page, "ghi"), send_band(context, second_page + 3, "jkl");
        }));
    MemoryClient client;
    bench.flatbed(), bench.record.calls();
    CHECK(download_flatbed(bench, client, {.buffer_size = 100}) == S_OK);
    CHECK(client.streams == Words{"abcdef", "ghijkl"});
    CHECK(bench.record.calls() == Words{"drvLockWiaDevice", "LockDevice", "drvWriteItemProperties",
                                        "drvAcquireItemData", "drvUnLockWiaDevice", "UnLockDevice"});
    CHECK(bench.record.broken_rules().empty());
}

TEST_CASE("Double buffering alternates between the halves of the client's buffer") {
    std::vector<std::ptrdiff_t> seen;
    const Bench bench(source(STI_VERSION, TYMED_CALLBACK, WiaImgFmt_MEMORYBMP, 0, [&](BYTE*, LONG, Context& context) {
        for (LONG band = 0; band < 3; ++band) {
            seen.insert(seen.end(), {context.lNumBuffers, context.lBufferSize, context.lActiveBuffer,
                                     context.pTransferBuffer - context.pBaseBuffer});
            send_band(context, band, cat(band));
        }
        return context.pIWiaMiniDrvCallBack->MiniDrvCallback(IT_MSG_DATA, 0, 0, 3, 8001, &context, 0);
    }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client, {.buffer_size = 16000, .double_buffering = true}) == E_INVALIDARG);
    CHECK(seen == std::vector<std::ptrdiff_t>{2, 8000, 1, 0, 2, 8000, 2, 8000, 2, 8000, 1, 0});
    CHECK(client.streams == Words{"012"});
}

TEST_CASE("A file transfer delivers what the driver wrote, by helper or by handle, unless it fails") {
    const auto [size, result] = GENERATE(std::pair{0, S_OK}, std::pair{9000, S_OK}, std::pair{0, WIA_ERROR_PAPER_JAM});
    const Bench bench(source(
        STI_VERSION, TYMED_FILE, WiaImgFmt_BMP, size,
        [promised = size, returned = result](BYTE*, LONG, Context& context) {
            CHECK((context.bClassDrvAllocBuf == (promised > 0) && context.lBufferSize == promised &&
                   (context.pTransferBuffer != nullptr) == (promised > 0)));
            BYTE own[] = {'o', 'n', 'e'};
            DWORD done = 0;
            context.pTransferBuffer = own;
            context.lItemSize = 3;
            wiasWriteBufToFile(0, &context), wiasWritePageBufToFile(&context);
            WriteFile(reinterpret_cast<HANDLE>(LONG_PTR{static_cast<LONG>(context.hFile)}), "!", 1, &done, nullptr);
            return returned;
        }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client) == result);
    CHECK(client.streams == (result == S_OK ? Words{"oneone!"} : Words{}));
}

TEST_CASE("The service writes the buffer of a driver that leaves the file empty") {
    Bench bench(source(STI_VERSION, TYMED_FILE, WiaImgFmt_BMP, 4,
                       [](BYTE*, LONG, Context& context) { return memcpy(context.pTransferBuffer, "lazy", 5), S_OK; }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client) == S_OK);
    CHECK(client.streams == Words{"lazy"});
    CHECK(bench.record.log().size() == 1);
}

TEST_CASE("libtiff reads every page of a multi-page TIFF that the engine wrote, also after a jam") {
    const DWORD version = GENERATE(DWORD{STI_VERSION}, DWORD{STI_VERSION_3});
    const HRESULT result = GENERATE(S_OK, WIA_ERROR_PAPER_JAM);
    const Bench bench(source(version, TYMED_MULTIPAGE_FILE, WiaImgFmt_TIFF, 0, [&](BYTE*, LONG, Context& context) {
        if (version != STI_VERSION_3)
            return write_tiff_pages(context, [&] { return wiasWritePageBufToFile(&context); }), result;
        StreamJob job(context);
        return job.next_stream(),
               write_tiff_pages(context, [&] { return wiasWritePageBufToStream(&context, job.stream.get()); }), result;
    }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client, {.faults = {.prefill = 7}}) == result);
    CHECK(client.story == Words{"WiaImgFmt_TIFF", "whole"});
    const std::vector<Image> pages = decode_pages(as_octets(client.streams.at(0)));
    REQUIRE(pages.size() == 3);
    CHECK(pages[0].rows == Bytes{1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19});
    CHECK(pages[1].rows == Bytes{10, 20, 30, 40, 50, 60});
    CHECK(pages[2].rows == Bytes{0b1010'0000, 0b0100'0000});
    for (const Image& page : pages)
        CHECK(std::vector{page.info.width, page.info.height, page.info.x_dpi, page.info.y_dpi} ==
              std::vector{3U, 2U, 200U, 100U});
}

TEST_CASE("The bands of a multi-page transfer make one file, unless the driver starts each page afresh") {
    const bool afresh = GENERATE(false, true);
    const std::string first = "II*_----first page", second = "II*_----second page";
    Bench bench(
        source(STI_VERSION, TYMED_MULTIPAGE_CALLBACK, WiaImgFmt_TIFF, 0, [&](BYTE* item, LONG, Context& context) {
            send_band(context, 0, first), wiasSendEndOfPage(item, 1, &context);
            if (!afresh) send_band(context, 0, "II*_link");
            send_band(context, afresh ? 0 : static_cast<LONG>(first.size()), second);
            return wiasSendEndOfPage(item, 2, &context);
        }));
    MemoryClient client;
    CHECK(download_flatbed(bench, client) == S_OK);
    CHECK(client.streams == (afresh ? Words{first, second} : Words{"II*_linkfirst page" + second}));
    if (!afresh) CHECK(client.story == Words{"WiaImgFmt_TIFF", "page", "page", "whole"});
    CHECK(bench.record.broken_rules().empty());
}

}  // namespace wia::test
