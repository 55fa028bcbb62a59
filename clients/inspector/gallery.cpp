#include "gallery.hpp"

#include <wia/image.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

namespace wia::inspector {
namespace {

void save_as_png(ImageReader& reader, const std::filesystem::path& name) {
    ScratchFile file(name.parent_path());
    write_image(ImageFormat::png, file)->add_page(reader);
    file.publish(name);
}

}  // namespace

bool Gallery::add(const Page& page) {
    const std::string delivered = cat("delivered-", pages_ + 1, extension_of(page.stream.format));
    page.file.publish(folder() / delivered);
    const auto post = [&](const std::string& picture, const std::string& description) {
        ++pages_;
        board_.post("page", cat(pages_),
                    {{"id", pages_},
                     {"name", page.stream.name},
                     {"picture", picture},
                     {"delivered", delivered},
                     {"description", description}});
    };
    try {
        const auto reader = read_image(page.file.map());
        do {
            const std::string picture = cat("page-", pages_ + 1, ".png");
            const ImageInfo info = reader->info();
            save_as_png(*reader, folder() / picture);
            const std::string dpi = info.x_dpi == info.y_dpi ? cat(info.x_dpi) : cat(info.x_dpi, " × ", info.y_dpi);
            post(picture, cat(info.width, " × ", info.height, ", ", info.stored_depth, "-bit",
                              info.x_dpi == 0 ? "" : cat(", ", dpi, " dpi")));
        } while (reader->next_page());
        return true;
    } catch (const Error& error) {
        post("", error.what());
        return false;
    }
}

void Gallery::add_preview(const Page& page, const std::string& item) {
    const std::string picture = cat("preview-", ++previews_, ".png");
    save_as_png(*read_image(page.file.map()), folder() / picture);
    board_.post("preview", item, {{"item", item}, {"picture", picture}});
}

}  // namespace wia::inspector
