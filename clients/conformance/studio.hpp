// Takes pictures of one side of one source, and compares them with the first.
#pragma once

#include "pictures/likeness.hpp"
#include "subject.hpp"

namespace wia::check {

// What to ask for. All else is as a new connection has it, in colour if there is any.
struct Shot {
    std::optional<Region> area;  // The whole by default.
    int x_dpi = 75;
    int y_dpi = 75;
    std::vector<Assignment> settings;
    std::optional<WIA_FORMAT_INFO> format;
    Rule if_it_fails = field_01;
};

struct Picture {
    View view;  // With the rotation taken out.
    Turn turn = Turn::none;
    std::int64_t y_dpi = 0;
    std::string caption;  // Such as "a scan at 300 x 300 dpi with WIA_IPA_DATATYPE=WIA_DATA_GRAYSCALE".
    std::vector<int> percents;
    std::chrono::nanoseconds duration{};
};

// Those besides the one that is selected.
std::vector<WIA_FORMAT_INFO> other_formats(Subject& subject);

class Studio {
public:
    enum class Side { front, back };

    // Scans the reference. Throws Skip if there can be none.
    Studio(Subject& subject, Side side);

    Subject& subject;
    const Side side;

    const Picture& reference() const { return *reference_; }
    // Throws Skip unless the page has something on it, and looks the same in a second scan.
    void need_steady_page();
    bool is_like_reference(const Picture& picture) const { return fault_in(picture).empty(); }

    // Nothing if the driver does not take the settings, or if the scan breaks a rule, which is then recorded.
    std::optional<Picture> take(const Shot& shot);
    // Judges whether the shot shows what the reference does. False if it does not.
    bool expect_like_reference(Rule rule, const Shot& shot, PROPID property = 0);
    bool expect_like_reference(Rule rule, const Shot& shot, const Picture& picture, PROPID property = 0);
    // Records the fault, with the two pictures.
    void accuse(Rule rule, PROPID property, const std::string& message, const View& expected, const View& actual);

private:
    void prepare();
    void select_area(const Shot& shot);
    std::string fault_in(const Picture& picture) const;

    std::optional<Picture> reference_;
};

}  // namespace wia::check
