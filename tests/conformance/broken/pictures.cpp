// Bugs in what a scan shows, and what real scanners do to it that is no bug. The sample is `scanner`.
#include <algorithm>
#include <cmath>
#include <random>

#include "bug.hpp"

namespace broken {
namespace {

using Rows = std::vector<std::span<BYTE>>;

// The stream that is being written. The sample writes its header in one piece, and then whole rows from the top.
struct {
    GUID format{};
    LONG depth = 0, width = 0, height = 0, dpi = 0, y_dpi = 0, x = 0, y = 0;
    std::size_t stride = 0;
    std::vector<drivers::Bytes> bands;
    std::size_t rows = 0;
} page;

std::minstd_rand random_source;

void note_layout(Call& c) {
    const drivers::Item item = c.item();
    const bool turned = item.number(WIA_IPS_ROTATION) % 2 != 0;
    page = {item.guid(WIA_IPA_FORMAT),
            item.number(WIA_IPA_DEPTH),
            item.number(turned ? WIA_IPS_YEXTENT : WIA_IPS_XEXTENT),
            item.number(turned ? WIA_IPS_XEXTENT : WIA_IPS_YEXTENT),
            item.number(WIA_IPS_XRES),
            item.number(WIA_IPS_YRES),
            item.number(WIA_IPS_XPOS),
            item.number(WIA_IPS_YPOS)};
    page.stride = (static_cast<std::size_t>(page.width) * page.depth + 31) / 32 * 4;
}

// None for a header, or for a format whose rows the service writes.
Rows rows_of(Call& c, const Memory& m) {
    Rows rows;
    if (m.writes == 0) page.bands.clear(), page.rows = 0;
    if (m.writes == 0 || page.format == WiaImgFmt_TIFF) return rows;
    for (std::size_t at = 0; at < c.bytes.size(); at += page.stride) rows.emplace_back(&c.bytes[at], page.stride);
    page.rows += rows.size();
    return rows;
}

template <class Change>
void each_byte(Call& c, const Memory& m, Change change) {
    if (!rows_of(c, m).empty()) std::transform(c.bytes.begin(), c.bytes.end(), c.bytes.begin(), change);
}

template <class Change>
void each_row(Call& c, const Memory& m, Change change) {
    const Rows rows = rows_of(c, m);
    for (std::size_t i = 0; i < rows.size(); ++i) change(rows[i], page.rows - rows.size() + i);
}

void swap_red_and_blue(std::span<BYTE> row, std::size_t) {
    for (LONG x = 0; page.depth == 24 && x < page.width; ++x) std::swap(row[3 * x], row[3 * x + 2]);
}

void mirror(std::span<BYTE> row, std::size_t y) {
    if (page.depth == 1) return;
    std::reverse(row.begin(), row.begin() + page.width * page.depth / 8);
    swap_red_and_blue(row, y);
}

void stretch(std::span<BYTE> row, std::size_t) {
    for (std::size_t x = page.width - 1; page.depth == 24 && x > 0; --x)
        std::copy_n(&row[x * 10 / 11 * 3], 3, &row[3 * x]);
}

// Goes back after the last band, to write them all again in the other order.
void reverse_bands(Call& c, Memory& m) {
    if (rows_of(c, m).empty() || page.stride * page.height > 8'000'000) return void(c.pass());
    page.bands.push_back(c.bytes);
    if (FAILED(c.pass()) || page.rows < static_cast<std::size_t>(page.height)) return;
    LARGE_INTEGER back{};
    back.QuadPart = -static_cast<LONGLONG>(page.stride * page.rows);
    c.result = m.stream->Seek(back, STREAM_SEEK_END, nullptr);
    for (auto band = page.bands.rbegin(); band != page.bands.rend() && SUCCEEDED(c.result); ++band)
        c.result = m.stream->Write(band->data(), static_cast<ULONG>(band->size()), nullptr);
}

void claim_bottom_up(Call& c, const Memory& m) {
    if (m.writes > 0 || page.format != WiaImgFmt_BMP) return;
    auto* header = reinterpret_cast<BITMAPINFOHEADER*>(&c.bytes[sizeof(BITMAPFILEHEADER)]);
    std::copy_n(reinterpret_cast<const BYTE*>(&page.height), sizeof page.height,
                reinterpret_cast<BYTE*>(header) + offsetof(BITMAPINFOHEADER, biHeight));
}

// The carriage stands up to a millimetre from where it should.
void scan_with_play(Call& c) {
    const auto slip = [](LONG dpi) { return static_cast<LONG>(random_source() % (2 * dpi / 25 + 1)) - dpi / 25; };
    c.item().write(WIA_IPS_XPOS, std::max<LONG>(page.x + slip(page.dpi), 0));
    acquire_with(c, WIA_IPS_YPOS, std::max<LONG>(page.y + slip(page.y_dpi), 0));
    c.item().write(WIA_IPS_XPOS, page.x);
}

BYTE with_noise(BYTE level) {
    return page.depth == 1 ? level
                           : static_cast<BYTE>(std::clamp(level + static_cast<int>(random_source() % 41) - 20, 0, 255));
}

// Grey has another curve than colour, and neither reaches black or white.
BYTE with_curve(BYTE level) {
    static const auto curves = [] {
        std::array<std::array<BYTE, 256>, 2> made{};
        for (int i = 0; i < 512; ++i)
            made[i / 256][i % 256] = static_cast<BYTE>(25 + 205 * std::pow(i % 256 / 255.0, i < 256 ? 0.55 : 1.4));
        return made;
    }();
    return page.depth == 1 ? level : curves[page.depth == 8][level];
}

void acquire_without(Call& c, PROPID id) { acquire_with(c, id, id == WIA_IPS_THRESHOLD ? 128 : 0); }
void acquire_negated(Call& c, PROPID id) { acquire_with(c, id, -c.item().number(id)); }

// clang-format off
#define ROWS(name, ...) BUG(name, before, acquire, note_layout(c)), BUG(name, before, write, __VA_ARGS__)

const Bug table[] = {
    BUG("picture-01", instead, acquire, const LONG x = c.item().number(WIA_IPS_XPOS); c.item().write(WIA_IPS_XPOS, 0); acquire_without(c, WIA_IPS_YPOS); c.item().write(WIA_IPS_XPOS, x)),
    BUG("picture-01-x", instead, acquire, acquire_without(c, WIA_IPS_XPOS)),
    ROWS("picture-01-back", if (m.flag && m.streams == 2) each_row(c, m, mirror)), BUG("picture-01-back", before, acquire, m.flag = c.is_feeder() && (c.item().number(WIA_IPS_DOCUMENT_HANDLING_SELECT) & DUPLEX)),
    BUG("picture-01-bands", before, acquire, note_layout(c)), BUG("picture-01-bands", instead, write, reverse_bands(c, m)),
    ROWS("picture-01-upside-down", claim_bottom_up(c, m)),
    ROWS("picture-01-mirror", each_row(c, m, mirror)),
    ROWS("picture-02", each_row(c, m, [](std::span<BYTE> row, std::size_t y) { if (y >= 4096) std::fill(row.begin(), row.end(), 0); })),
    ROWS("picture-02-shear", each_row(c, m, [](std::span<BYTE> row, std::size_t y) { if (page.dpi == 400) std::rotate(row.begin(), row.begin() + 3 * y % row.size(), row.end()); })),
    ROWS("picture-02-lines", if (const Rows rows = rows_of(c, m); rows.size() > 1) std::fill(rows[0].begin(), rows[0].end(), 0)),
    ROWS("picture-03", if (page.depth == 1) each_byte(c, m, [](BYTE bits) { return static_cast<BYTE>(~bits); })),
    ROWS("picture-03-red-blue", each_row(c, m, swap_red_and_blue)),
    ROWS("picture-04", if (page.format == WiaImgFmt_RAW) each_row(c, m, swap_red_and_blue)),
    BUG("picture-05", instead, acquire, acquire_with(c, WIA_IPS_ROTATION, -c.item().number(WIA_IPS_ROTATION) & 3)),
    BUG("picture-05-ignored", instead, acquire, acquire_without(c, WIA_IPS_ROTATION)),
    BUG("picture-06", instead, acquire, acquire_without(c, WIA_IPS_BRIGHTNESS)),
    BUG("picture-06-contrast", instead, acquire, acquire_without(c, WIA_IPS_CONTRAST)),
    BUG("picture-06-threshold", instead, acquire, acquire_without(c, WIA_IPS_THRESHOLD)),
    BUG("picture-06-reversed", instead, acquire, acquire_negated(c, WIA_IPS_BRIGHTNESS)),
    BUG("picture-06-reversed-contrast", instead, acquire, acquire_negated(c, WIA_IPS_CONTRAST)),
    BUG("picture-07", instead, acquire, if (c.item().number(WIA_IPS_BRIGHTNESS) != 0) m.number = c.item().number(WIA_IPS_BRIGHTNESS); acquire_with(c, WIA_IPS_BRIGHTNESS, m.number)),
    ROWS("picture-08", each_row(c, m, [](std::span<BYTE> row, std::size_t y) { if (page.y + static_cast<LONG>(y) > 8 * page.y_dpi) std::fill(row.begin(), row.end(), 255); })),
    ROWS("picture-08-scale", each_row(c, m, stretch)),

    BUG("legal-laid-by-hand", instead, acquire, note_layout(c); acquire_with(c, WIA_IPS_YPOS, page.y + page.y_dpi * 4 / 25)),
    ROWS("legal-noise", each_byte(c, m, with_noise)),
    ROWS("legal-tone-curve", each_byte(c, m, with_curve)),
    BUG("legal-play", instead, acquire, note_layout(c); scan_with_play(c)),
    ROWS("legal-real-scanner", each_byte(c, m, [](BYTE level) { return with_noise(with_curve(level)); })), BUG("legal-real-scanner", instead, acquire, scan_with_play(c)),
};
// clang-format on

}  // namespace

std::span<const Bug> picture_bugs() { return table; }

}  // namespace broken
