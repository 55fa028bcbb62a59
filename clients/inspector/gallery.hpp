#pragma once

#include <wia/transfer.hpp>

#include "board.hpp"
#include "scratch_folder.hpp"

namespace wia::inspector {

// The pages that were scanned, in a temporary folder: each as it was delivered, and as a PNG file for the browser.
class Gallery {
public:
    explicit Gallery(Board& board) : board_(board) {}

    const std::filesystem::path& folder() const { return folder_.path(); }
    // False if it is no picture that can be shown.
    bool add(const Page& page);
    void add_preview(const Page& page, const std::string& item);

private:
    Board& board_;
    ScratchFolder folder_{std::filesystem::temp_directory_path(), "wia-inspect"};
    int pages_ = 0, previews_ = 0;
};

}  // namespace wia::inspector
