// The files that installing a model copies, and where they end up on Windows.
#pragma once

#include "inf_review.hpp"

namespace wia {

// A path in a form that can be compared: in lower case, and from one directory id for all that lies below it.
class WindowsPath {
public:
    // Such as "%11%\Acme\scan.dll".
    explicit WindowsPath(std::string_view text);

    bool operator==(const WindowsPath&) const = default;
    bool is_bare_name() const { return parts_.size() == 1; }
    bool is_in_driver_store() const;
    // Whether its folder is one in which Windows looks for a DLL that is given by name alone.
    bool is_searched() const;
    // False if another spelling may mean the same file, as with an absolute path or a rare directory id.
    bool is_unambiguous() const;
    std::string file_name() const { return parts_.empty() ? "" : parts_.back(); }

private:
    std::vector<std::string> parts_;
};

struct CopiedFile {
    std::string name;         // Once installed.
    std::string source_name;  // In the package.
    InfPlace place;
    std::string list;                      // Its key in [DestinationDirs].
    const InfLine* destination = nullptr;  // Of [DestinationDirs]. This and the next two are null if there is none.
    const InfLine* source = nullptr;       // Of [SourceDisksFiles].
    const InfLine* disk = nullptr;         // Of [SourceDisksNames].
    std::optional<std::string> target;     // Where it is copied to, if the INF says so validly.
    std::optional<std::string> staged;     // Where the driver store keeps it, whatever its target, if the INF says so.
};

std::vector<CopiedFile> copied_files(const InfReview& review);

}  // namespace wia
