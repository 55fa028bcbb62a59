// What the tests know of the samples' pages. It comes from docs/samples.md, and shares no code with the drivers.
#pragma once

#include <sti.h>

#include "support.hpp"

namespace wia::test {

// The colour that the documented part of the test page has at a point, in inches. Nothing where there is text.
std::optional<std::uint32_t> test_page_color(double x, double y);
// Counts the pixels of a scan whose colour is documented, and those that differ from it.
struct Comparison {
    std::size_t compared = 0;
    std::size_t wrong = 0;
};
Comparison compare_with_test_page(const Image& scan, int left = 0, int top = 0);

// From a page's mark: "bed", "front 1", "back 1" and so on.
std::string label_of(const Image& page);
Words labels_of(const Scanned& scanned);

// The sample's .so or .dll, or the INF of the microdriver.
std::string driver_of(Host host, std::string_view name);
void simulate(const Device& device, const std::string& settings);
// Chooses the feeder at 75 dpi in either driver model, and returns the item to scan from.
Item use_feeder(const Device& device, LONG sides, LONG pages);
Words paths_of(const Device& device);

}  // namespace wia::test
