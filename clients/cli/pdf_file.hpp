// The structure of a PDF file, which qpdf writes. This is C++17, since Clang 14 cannot read qpdf's headers as C++20.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

class Pipeline;
class QPDF;

namespace wia::cli {

struct PdfImage {
    std::string entries;                     // Of its dictionary, with its filter.
    std::string place;                       // The operators that move the unit square to where it lies on the page.
    std::function<void(Pipeline*)> provide;  // Is asked for the data when the file is written.
};

class PdfFile {
public:
    PdfFile();

    // In points. The images are placed on a page that is one unit wide, and `rows` units high.
    void add_page(double width, double height, double rows, const std::vector<PdfImage>& images);
    bool empty() const;
    void write(Pipeline& out);

private:
    std::shared_ptr<QPDF> pdf_;
};

}  // namespace wia::cli
