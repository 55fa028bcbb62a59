#pragma once

#include <cstdlib>
#include <filesystem>

#include <wia/error.hpp>

namespace wia {

// A new folder that only this user can enter. It goes with this object, unless it is kept.
class ScratchFolder {
public:
    ScratchFolder(const std::filesystem::path& parent, const std::string& purpose) {
        std::string pattern = absolute(parent / (purpose + "-XXXXXX"));
        if (!mkdtemp(pattern.data())) throw Error::from_errno("cannot create a folder in " + parent.native());
        path_ = pattern;
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        if (std::error_code ignored; !kept_) remove_all(path_, ignored);
    }

    const std::filesystem::path& path() const { return path_; }
    void keep() { kept_ = true; }

private:
    std::filesystem::path path_;
    bool kept_ = false;
};

}  // namespace wia
