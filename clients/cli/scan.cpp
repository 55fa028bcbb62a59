// The commands that transfer data.
#include <wia/text.hpp>

#include "commands.hpp"
#include "invocation.hpp"
#include "messages.hpp"
#include "number_setting.hpp"
#include "page_output.hpp"
#include "page_review.hpp"
#include "scan_notes.hpp"
#include "scan_options.hpp"
#include "standard_output.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

// Shows a transfer's progress and the device's statuses, and passes the data on.
class WatchedTransfer final : public SinkRelay {
public:
    using SinkRelay::SinkRelay;

    int streams() const { return streams_; }

    Choice begin_stream(const StreamInfo& stream) override {
        ++streams_;
        return sink_.begin_stream(stream);
    }
    void new_page() override { ++streams_; }
    void progress(int percent) override { ProgressBar::show(cat("page ", std::max(streams_, 1)), percent); }

    HRESULT device_status_at(HRESULT status, int) override {
        if (SUCCEEDED(status) && status != WIA_STATUS_CLEAR && std::exchange(status_, status) != status)
            tell("the device reports " + hresult_name(status));
        return WIA_STATUS_NOT_HANDLED;
    }

private:
    ProgressBar bar_;
    int streams_ = 0;
    HRESULT status_ = S_OK;
};

// An extension that wia cannot convert to asks the driver for that format, unless the user has chosen one.
void select_format(const Item& item, const CommandLine& line) {
    const std::string extension = lowercase(std::filesystem::path(line.output).extension().native());
    if (extension.empty() || extension == ".pdf" || image_format_for(extension) || line.transfer.children) return;
    const auto format = item.describe(WIA_IPA_FORMAT);
    const auto* offered = format ? std::get_if<ValidList>(&format->valid) : nullptr;
    if (!offered || !format->writable()) return;
    const Value current = item.get(WIA_IPA_FORMAT);
    const auto* chosen = current.get_if<GUID>();
    if (!chosen || (*chosen != WiaImgFmt_BMP && *chosen != WiaImgFmt_MEMORYBMP)) return;
    std::vector<std::string> choices{".bmp", ".png", ".jpg", ".tif", ".pdf"};
    for (const Scalar& entry : offered->values) {
        const auto* guid = std::get_if<GUID>(&entry);
        const std::string own = guid ? extension_of(*guid) : ".bmp";
        if (own == extension) return item.set(WIA_IPA_FORMAT, *guid);
        if (!image_format_for(own) && own != ".memorybmp") choices.push_back(own);
    }
    throw Error::usage(
        cat("cannot write a ", extension, " file from ", item.info().name, "; use one of: ", join(choices, ", ")));
}

std::uint64_t promised_bytes(const Item& item) {
    if (!item.describe(WIA_IPA_ITEM_SIZE)) return 0;
    const Value size = item.get(WIA_IPA_ITEM_SIZE);
    return size.get_if<std::int64_t>() ? static_cast<std::uint32_t>(size.integer()) : 0;
}

// Where a driver has no job that runs until its feeder is empty, its longest one is repeated.
HRESULT acquire(Invocation& invocation, const Item& item, const CommandLine& line, TransferSink& sink) {
    const Device device = invocation.device();
    bool repeats = false;
    if (!line.scan.source.empty() || line.scan.duplex) {
        const Source source = source_at(device, item);
        repeats = source.is_feeder() && value_or(source.controls, WIA_DPS_PAGES, 1) != ALL_PAGES &&
                  !invocation.has_written(source.controls, WIA_DPS_PAGES);
    }
    WatchedTransfer watched(sink);
    for (;;) {
        const int before = watched.streams();
        try {
            const HRESULT result = item.scan(watched, line.transfer);
            if (!repeats) return result;
            if (result != S_OK) return result == WIA_STATUS_END_OF_MEDIA ? S_OK : result;
        } catch (const Error& error) {
            if (error.code() != WIA_ERROR_PAPER_EMPTY || before == 0) throw;
            return S_OK;
        }
        if (watched.streams() == before ||
            !(value_or(device.root(), WIA_DPS_DOCUMENT_HANDLING_STATUS, FEED_READY) & FEED_READY))
            return S_OK;
    }
}

// A driver may wrongly put a whole job into one stream.
void take_pages(const Page& stream, PageOutput& output, PageReview& review) {
    const MappedFile content = stream.file.map();
    const auto images = images_in(content.bytes());
    if (images.size() > 1) tell(cat("note: the driver put ", images.size(), " pages into one stream"));
    for (const auto image : images) {
        review.look_at(image, output.pages() + 1);
        std::optional<Page> part;
        if (images.size() > 1)
            part.emplace(Page{stream.stream, ScratchFile(output.scratch_folder())}).file.write(0, image);
        output.add(part ? *part : stream);
    }
}

void conclude(Invocation& invocation, const CommandLine& line, const Item& item, HRESULT result, int pages) {
    if (result == S_FALSE)
        throw Error(E_ABORT, cat("the scan was cancelled after ", pages, pages == 1 ? " page" : " pages"));
    if (pages == 0) throw Error(E_FAIL, cat("the driver delivered no page, and returned ", hresult_name(result)));
    if (result == WIA_STATUS_END_OF_MEDIA)
        tell(cat("the feeder is empty after ", pages, pages == 1 ? " page" : " pages"));
    else if (line.scan.source.empty() && !line.scan.duplex)
        note_sheets_left(invocation, item, pages);
}

void list_files(const PageOutput& output, const CommandLine& line, HRESULT result) {
    if (line.json)
        return print_json({{"result", hresult_name(result)}, {"pages", output.pages()}, {"files", output.files()}});
    for (const std::string& file : output.files()) print(file);
}

void keep_apart(const std::filesystem::path& trace, const std::filesystem::path& output) {
    if (trace.empty() || trace == "-" || output.empty() || is_stream(trace)) return;
    if (weakly_canonical(absolute(trace)) == weakly_canonical(absolute(output)))
        throw Error::usage(cat("--trace and -o both name ", output.native(), "; the trace would replace the page"));
}

void send_file(Invocation& invocation, const CommandLine& line, const Item& target, const MappedFile& file) {
    if (const auto size = target.describe(WIA_IPA_UPLOAD_ITEM_SIZE);
        size && size->writable() && file.bytes().size() <= MAXLONG) {
        target.set(WIA_IPA_UPLOAD_ITEM_SIZE, static_cast<std::int32_t>(file.bytes().size()));
    }
    invocation.apply_settings(line, target);
    const Interruptible interruptible(invocation.service());
    if (target.upload(file.bytes()) == S_FALSE) throw Error(E_ABORT, "the upload was cancelled");
}

// The item that was made for a failed upload would stand in the way of the next try in a shell.
void discard(const Item& made) {
    try {
        made.remove();
    } catch (const Error&) {
        // The upload's failure is the one to report.
    }
}

}  // namespace

ExitStatus scan(Invocation& invocation, const CommandLine& typed) {
    keep_apart(typed.trace, typed.output.empty() && !typed.arguments.empty() ? typed.arguments.back() : typed.output);
    const CommandLine line = with_output_argument(invocation.device(), typed);
    const Item item = choose_source(invocation.device(), line);
    apply_scan_options(invocation.device(), item, line.scan);
    invocation.apply_settings(line, item);
    note_odd_settings(invocation, line, item);
    // A stored file stays as it is.
    const bool is_stored = line.transfer.children ||
                           !(item.describe(WIA_IPS_XEXTENT) || (item.info().flags & WiaItemTypeProgrammableDataSource));
    if (!is_stored && has_image_filter(invocation.service(), invocation.device()))
        tell(
            "note: the driver's image filter is not applied, so settings such as brightness may have no effect; `wia "
            "run` applies it");
    // It lasts until the files are whole, which for a PDF is some time after the last page.
    const Interruptible interruptible(invocation.service());
    if (line.output == "-") {
        StandardOutput output(promised_bytes(item));
        const HRESULT result = acquire(invocation, item, line, output);
        conclude(invocation, line, item, result, output.pages());
        return ExitStatus::success;
    }
    select_format(item, line);
    PageOutput output(line.output);
    if (output.is_pdf() && !is_stored)
        output.assume({value_or(item, WIA_IPS_XRES, 0), value_or(item, WIA_IPS_YRES, 0)});
    PageReview review(invocation.device(), item);
    PageCollector collector([&](const Page& page) { is_stored ? output.add(page) : take_pages(page, output, review); },
                            output.scratch_folder());
    HRESULT result = S_OK;
    std::optional<Error> failure;
    try {
        result = acquire(invocation, item, line, collector);
    } catch (const Error& error) {
        failure = error;
    }
    try {
        output.finish();
    } catch (const Error& error) {
        if (failure) tell(failure->what());
        failure = error;
    }
    list_files(output, line, failure ? failure->code() : result);
    if (failure) throw Error(*failure);
    conclude(invocation, line, item, result, output.pages());
    return ExitStatus::success;
}

ExitStatus upload(Invocation& invocation, const CommandLine& line) {
    const std::filesystem::path name = line.arguments[1];
    const MappedFile file(name);
    Item target = invocation.device().item(line.arguments[0]);
    const bool into_folder = (target.info().flags & (WiaItemTypeFolder | WiaItemTypeFile)) == WiaItemTypeFolder;
    if (into_folder) {
        const LONG kind = image_format_of(file.bytes()) ? WiaItemTypeImage : WiaItemTypeDocument;
        target = target.create_child(name.stem().native(), WiaItemTypeFile | WiaItemTypeTransfer | kind);
    }
    try {
        send_file(invocation, line, target, file);
    } catch (const Error& failure) {
        if (into_folder) discard(target);
        throw Error(failure);
    }
    line.json ? print_json({{"item", target.info().full_name}}) : print(target.info().full_name);
    return ExitStatus::success;
}

}  // namespace wia::cli
