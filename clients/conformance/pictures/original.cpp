#include "original.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::check {

Original read_original(const std::filesystem::path& file) {
    try {
        const auto reader = read_image(MappedFile(file));
        const ImageInfo& info = reader->info();
        Original original{reduce(*reader)};
        if (info.x_dpi > 0 && info.y_dpi > 0)
            original.true_size = {0, 0, 1.0 * info.width / info.x_dpi, 1.0 * info.height / info.y_dpi};
        return original;
    } catch (const Error& error) {
        throw Error::usage(cat("the check setting \"original\" needs a BMP, PNG, JPEG or TIFF file, and ",
                               file.native(), " will not do: ", error.what()));
    }
}

}  // namespace wia::check
