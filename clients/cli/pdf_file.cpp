#include "pdf_file.hpp"

#include <qpdf/QPDF.hh>
#include <qpdf/QPDFPageDocumentHelper.hh>
#include <qpdf/QPDFWriter.hh>

namespace wia::cli {

using Object = QPDFObjectHandle;

PdfFile::PdfFile() : pdf_(std::make_shared<QPDF>()) { pdf_->emptyPDF(); }

void PdfFile::add_page(double width, double height, double rows, const std::vector<PdfImage>& images) {
    const auto decimal = [](double number) { return Object::newReal(number, 8).unparse(); };
    Object page = Object::parse("<< /Type /Page /MediaBox [0 0 " + decimal(width) + ' ' + decimal(height) +
                                "] /Resources << /XObject << >> >> >>");
    std::string drawing = decimal(width) + " 0 0 " + decimal(height / rows) + " 0 0 cm\n";
    for (const PdfImage& image : images) {
        Object dictionary = Object::parse("<< /Type /XObject /Subtype /Image " + image.entries + " >>");
        Object stream = Object::newStream(pdf_.get());
        stream.replaceDict(dictionary);
        stream.replaceStreamData(image.provide, dictionary.getKey("/Filter"), dictionary.getKey("/DecodeParms"));
        const std::string name = "/I" + std::to_string(&image - images.data());
        page.getKey("/Resources").getKey("/XObject").replaceKey(name, stream);
        drawing += "q " + image.place + ' ' + name + " Do Q\n";
    }
    page.replaceKey("/Contents", Object::newStream(pdf_.get(), drawing));
    QPDFPageDocumentHelper(*pdf_).addPage(pdf_->makeIndirectObject(page), false);
}

bool PdfFile::empty() const { return pdf_->getAllPages().empty(); }

void PdfFile::write(Pipeline& out) {
    QPDFWriter writer(*pdf_);
    writer.setOutputPipeline(&out);
    writer.setStreamDataMode(qpdf_s_preserve);
    writer.write();
}

}  // namespace wia::cli
