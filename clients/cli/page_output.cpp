#include "page_output.hpp"

#include <algorithm>
#include <cstring>

#include <wia/error.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

#include "page_review.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

constexpr std::size_t longest_item_name = 100;

// A driver's text must not choose the folder, hide the file or pass for an option.
std::string as_file_name(std::string_view text) {
    std::string name = valid_utf8(printable(text).substr(0, longest_item_name));
    std::replace_if(
        name.begin(), name.end(), [](char letter) { return letter == '/' || letter == '\\'; }, '_');
    if (name.empty() || name.front() == '.' || name.front() == '-') name.insert(0, "_");
    return name;
}

// A name that the user did not ask for replaces nothing.
std::filesystem::path free_name(const std::filesystem::path& wanted, int number) {
    std::error_code unknown;
    for (;; ++number) {
        const auto name =
            number < 2 ? wanted
                       : wanted.parent_path() / cat(wanted.stem().native(), '-', number, wanted.extension().native());
        if (!exists(symlink_status(name, unknown))) return name;
    }
}

bool is_bitmap(const ScratchFile& file) { return starts_bitmap_of(file.map().bytes(), file.size()); }

}  // namespace

bool starts_bitmap_of(std::span<const std::uint8_t> bytes, std::uint64_t size) {
    BITMAPFILEHEADER header{};
    if (bytes.size() >= sizeof header) std::memcpy(&header, bytes.data(), sizeof header);
    return header.bfType == 0x4D42 && size > 0 && header.bfSize == size;
}

PageOutput::PageOutput(const std::string& pattern)
    : pattern_(pattern.empty() ? "scan.png" : pattern),
      format_(image_format_for(std::filesystem::path(pattern_).extension().native())),
      is_pdf_(lowercase(pattern_).ends_with(".pdf")),
      replaces_(!pattern.empty()) {
    const std::string first = expand("a");
    ++pages_;
    one_name_ = expand("b") == first;
    pages_ = 0;
    scratch_folder_ = scratch_folder_for(first);
    const ScratchFile trial(scratch_folder_);
}

// Knows %d, with a width as in %03d, %s and %%. Any other percent sign is itself.
std::string PageOutput::expand(std::string_view item_name) const {
    std::string name;
    for (std::size_t i = 0; i < pattern_.size(); ++i) {
        const std::size_t end =
            pattern_[i] == '%' ? std::min(pattern_.find_first_not_of("0123456789", i + 1), pattern_.size()) : i;
        const std::size_t digits = end - i - 1;
        if (end > i && pattern_[end] == 'd' && digits <= 2) {
            const std::string number = cat(pages_ + 1);
            const auto width = digits == 0 ? 0 : std::stoul(pattern_.substr(i + 1, digits));
            name += std::string(width - std::min(width, number.size()), '0') + number;
            i = end;
        } else if (end == i + 1 && (pattern_[end] == 's' || pattern_[end] == '%')) {
            name += pattern_[++i] == 's' ? as_file_name(item_name) : "%";
        } else {
            name += pattern_[i];
        }
    }
    return name;
}

std::filesystem::path PageOutput::next_name(std::string_view item_name) const {
    const std::filesystem::path name = expand(item_name);
    if (!replaces_) return free_name(name, 1);
    return used_.contains(name) && !is_stream(name) ? free_name(name, pages_ + 1) : name;
}

void PageOutput::publish(const ScratchFile& file, const std::filesystem::path& name) {
    try {
        file.publish(name);
    } catch (const Error& error) {
        if (std::error_code unknown; is_stream(name) && !is_directory(name, unknown)) throw;
        // The sheet has gone through the scanner, so a name that cannot be made must not cost the page.
        const auto refuge = free_name(scratch_folder_ / ("page" + name.extension().native().substr(0, 8)), 1);
        file.publish(refuge);
        files_.push_back(refuge);
        throw Error(error.code(), cat(error.what(), "; the page is in ", refuge.native()), error.blame());
    }
    used_.insert(name);
    files_.push_back(name);
}

void PageOutput::add(const Page& page) {
    const MappedFile content = page.file.map();
    const auto delivered = image_format_of(content.bytes());
    // The items of a folder keep their own formats, so nothing has asked them for the one that the name promises.
    if (const std::string extension = std::filesystem::path(pattern_).extension();
        !format_ && !is_pdf_ && is_bitmap(page.file) && !extension.empty() && extension.find('%') == std::string::npos)
        keep_as_delivered(page, Error::usage("a BMP image can become only .bmp, .png, .jpg, .tif or .pdf"));
    // A TIFF may hold several pages, or be one of several for one file, so it is always taken apart.
    const bool fits = is_pdf_ ? as_text(content.bytes()).starts_with("%PDF-")
                              : !format_ || (delivered == format_ && format_ != ImageFormat::tiff);
    if (fits) {
        try {
            // A bitmap's header is enough to tell, and under a name of no format its first bytes may be chance.
            if (delivered == ImageFormat::bmp || delivered == ImageFormat::raw) {
                if (format_ || is_bitmap(page.file)) read_image(content.bytes());
            } else if (delivered) {
                decode_to_end(content.bytes());
            }
        } catch (const Error& error) {
            if (error.code() == WIA_ERROR_INVALID_DRIVER_RESPONSE) keep_as_delivered(page, error);
        }
        publish(page.file, next_name(page.stream.name));
        ++pages_;
        return;
    }
    if (const std::string surplus = surplus_in(content.bytes()); !surplus.empty()) {
        const auto name = free_name(next_name(page.stream.name).native() + ".bmp", 1);
        publish(page.file, name);
        tell(cat("note: ", surplus, "; all that the driver delivered is in ", name.native()));
    }
    try {
        const auto reader = read_image(content);
        do {
            convert(page, *reader);
        } while (reader->next_page());
    } catch (const Error& error) {
        if (error.code() != WIA_ERROR_INVALID_DRIVER_RESPONSE && error.code() != E_NOTIMPL &&
            error.blame() != Error::Blame::user)
            throw;
        keep_as_delivered(page, error);
    }
}

void PageOutput::convert(const Page& page, ImageReader& reader) {
    if (is_pdf_) {
        if (!pdf_) pdf_.emplace(scratch_folder_, assumed_);
        pdf_->add_page(reader, page.file.map().bytes());
        if (!one_name_) publish_pdf(page.stream.name);
    } else if (one_name_ && format_ == ImageFormat::tiff) {
        if (!document_writer_) document_writer_ = write_image(ImageFormat::tiff, document_.emplace(scratch_folder_));
        document_writer_->add_page(reader);
    } else {
        ScratchFile file(scratch_folder_);
        write_image(format_.value_or(ImageFormat::bmp), file)->add_page(reader);
        publish(file, next_name(page.stream.name));
    }
    ++pages_;
}

void PageOutput::publish_pdf(std::string_view item_name) {
    PdfDocument pdf = std::move(pdf_).value();
    pdf_.reset();
    ScratchFile file(scratch_folder_);
    try {
        pdf.write(file);
    } catch (const Error& error) {
        // The pages take their room twice for a moment, and another disk may have it.
        ScratchFile elsewhere(std::filesystem::temp_directory_path());
        pdf.write(elsewhere);
        const auto refuge = free_name(std::filesystem::temp_directory_path() / "wia-scan.pdf", 1);
        publish(elsewhere, refuge);
        throw Error(error.code(), cat(error.what(), "; the pages are in ", refuge.native()), error.blame());
    }
    publish(file, next_name(item_name));
}

void PageOutput::keep_as_delivered(const Page& page, const Error& reason) {
    const auto wanted = next_name(page.stream.name);
    const auto name =
        free_name(wanted.native() + (is_bitmap(page.file) ? ".bmp" : extension_of(page.stream.format)), 1);
    publish(page.file, name);
    throw Error(
        reason.code(),
        cat("cannot make ", wanted.native(), ": ", reason.what(), "; what the driver delivered is in ", name.native()),
        reason.blame());
}

void PageOutput::finish() {
    if (pdf_ && !pdf_->empty()) publish_pdf("");
    document_writer_.reset();
    if (const auto document = std::exchange(document_, std::nullopt); document && pages_ > 0)
        publish(*document, expand(""));
}

}  // namespace wia::cli
