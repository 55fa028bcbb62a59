#include "pages.hpp"

namespace wia::test {
namespace {

std::uint32_t grey_of(std::uint32_t rgb) {
    return (299 * (rgb >> 16) + 587 * (rgb >> 8 & 255) + 114 * (rgb & 255) + 500) / 1000;
}

std::uint32_t as_scanned(std::uint32_t rgb, PixelFormat pixels) {
    if (pixels == PixelFormat::color) return rgb;
    if (pixels == PixelFormat::grey) return grey_of(rgb) * 0x010101;
    return grey_of(rgb) >= 128 ? 0xFFFFFF : 0;
}

}  // namespace

std::optional<std::uint32_t> test_page_color(double x, double y) {
    constexpr std::uint32_t bars[] = {0xFF0000, 0x00FF00, 0x0000FF, 0x00FFFF, 0xFF00FF, 0xFFFF00, 0x000000, 0x808080};
    if (x < 0.5 || y < 1.8 || y >= 3.9) return std::nullopt;
    if (x < 1 || x >= 7.4) return 0xFFFFFF;
    if (y >= 2 && y < 3) return bars[static_cast<int>((x - 1) / 0.8)];
    if (y >= 3.2 && y < 3.8) return static_cast<std::uint32_t>((x - 1) / 0.4) * 0x111111;
    return 0xFFFFFF;
}

Comparison compare_with_test_page(const Image& scan, int left, int top) {
    Comparison result;
    for (std::uint32_t y = 0; y < scan.info.height; ++y) {
        for (std::uint32_t x = 0; x < scan.info.width; ++x) {
            const auto expected =
                test_page_color((left + x + 0.5) / scan.info.x_dpi, (top + y + 0.5) / scan.info.y_dpi);
            if (!expected) continue;
            ++result.compared;
            if (scan.rgb(x, y) != as_scanned(*expected, scan.info.pixels)) ++result.wrong;
        }
    }
    return result;
}

std::string label_of(const Image& page) {
    unsigned bits = 0;
    for (int cell = 0; cell < 16; ++cell) {
        const auto x = static_cast<std::uint32_t>((1.2 + 0.4 * cell) * page.info.x_dpi);
        bits = bits << 1 | (page.rgb(x, static_cast<std::uint32_t>(6.85 * page.info.y_dpi)) == 0 ? 1 : 0);
    }
    if ((bits & 7) != 1) return "no mark";
    return bits >> 4 == 0 ? "bed" : cat(bits & 8 ? "back " : "front ", bits >> 4);
}

Words labels_of(const Scanned& scanned) {
    Words labels;
    for (const Image& page : scanned.images()) labels.push_back(label_of(page));
    return labels;
}

std::string driver_of(Host host, std::string_view name) {
    std::filesystem::path path = sample(host, name);
    return name == "micro" ? path.replace_extension(".inf") : path;
}

void simulate(const Device& device, const std::string& settings) { device.root().set(WIA_PRIVATE_DEVPROP, settings); }

Item use_feeder(const Device& device, LONG sides, LONG pages) {
    const bool wia2 = device.model() == DriverModel::wia2;
    Item source = device.item(wia2 ? "Feeder" : "Flatbed");
    if (wia2)
        source.write({{WIA_IPS_DOCUMENT_HANDLING_SELECT, sides}, {WIA_IPS_PAGES, pages}});
    else
        device.root().write({{WIA_DPS_DOCUMENT_HANDLING_SELECT, FEEDER | sides}, {WIA_DPS_PAGES, pages}});
    source.write({{WIA_IPS_XRES, 75}, {WIA_IPS_YRES, 75}});
    return source;
}

Words paths_of(const Device& device) { return item_paths(device.items()); }

}  // namespace wia::test
