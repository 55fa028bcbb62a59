#include <wia/scratch_file.hpp>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <optional>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

std::uint64_t size_of(int descriptor) {
    struct stat status {};
    if (fstat(descriptor, &status) != 0) throw Error::from_errno("cannot find a file's size");
    return static_cast<std::uint64_t>(status.st_size);
}

std::filesystem::path part_name(const std::filesystem::path& folder) {
    static std::atomic<int> count = 0;
    return folder / cat(".wia-", getpid(), '-', ++count, ".part");
}

// Some file systems have no O_TMPFILE. There the file loses its name at once, and is copied to be published.
Descriptor create_nameless(const std::filesystem::path& folder) {
    if (Descriptor file{open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666)}) return file;
    const std::filesystem::path name = part_name(folder);
    Descriptor file(open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0600));
    if (!file)
        throw Error::from_errno("cannot create a file in " + folder.native(),
                                errno == ENOSPC ? Error::Blame::device : Error::Blame::user);
    unlink(name.c_str());
    return file;
}

// A link such as /dev/stdout may lead to a log that this process is writing, which must not be replaced.
std::optional<int> own_output_behind(const std::filesystem::path& name) {
    struct stat target {};
    if (std::error_code unknown; !is_symlink(name, unknown) || stat(name.c_str(), &target) != 0) return std::nullopt;
    for (const int output : {STDOUT_FILENO, STDERR_FILENO}) {
        struct stat own {};
        if (fstat(output, &own) == 0 && own.st_dev == target.st_dev && own.st_ino == target.st_ino) return output;
    }
    return std::nullopt;
}

bool copy_into(const std::filesystem::path& name, int flags, const ScratchFile& source) {
    const Descriptor target(open(name.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666));
    return target && write_all(target.get(), as_text(source.map().bytes()));
}

}  // namespace

MappedFile::MappedFile(int descriptor) { map(descriptor); }

MappedFile::MappedFile(const std::filesystem::path& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (!file) throw Error::from_errno("cannot read " + path.native(), Error::Blame::user);
    if (!is_regular_file(path)) throw Error::usage(path.native() + " is not a file");
    map(file.get());
}

void MappedFile::map(int descriptor) {
    size_ = size_of(descriptor);
    if (size_ == 0) return;
    auto* start = mmap(nullptr, size_, PROT_READ, MAP_SHARED, descriptor, 0);
    if (start == MAP_FAILED) throw Error::from_errno("cannot map a file");
    start_.reset(static_cast<const std::uint8_t*>(start),
                 [start, size = size_](const std::uint8_t*) { munmap(start, size); });
}

void MappedFile::release_pages() const { madvise(const_cast<std::uint8_t*>(start_.get()), size_, MADV_DONTNEED); }

ScratchFile::ScratchFile(const std::filesystem::path& folder) : folder_(folder), descriptor_(create_nameless(folder)) {}

std::uint64_t ScratchFile::size() const { return size_of(descriptor()); }

void ScratchFile::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    while (!bytes.empty()) {
        const ssize_t count =
            TEMP_FAILURE_RETRY(pwrite(descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset)));
        if (count < 0) throw Error::from_errno("cannot write a file in " + folder_.native());
        offset += static_cast<std::uint64_t>(count);
        bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
}

void ScratchFile::resize(std::uint64_t size) {
    if (ftruncate(descriptor(), static_cast<off_t>(size)) != 0)
        throw Error::from_errno("cannot resize a file in " + folder_.native());
}

void ScratchFile::read(std::uint64_t offset, std::span<std::uint8_t> bytes) const {
    const ssize_t count =
        TEMP_FAILURE_RETRY(pread(descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset)));
    if (count < 0) throw Error::from_errno("cannot read a file in " + folder_.native());
    std::fill(bytes.begin() + count, bytes.end(), 0);
}

void ScratchFile::publish(const std::filesystem::path& name) const {
    const std::string action = "cannot write " + name.native();
    std::error_code unknown;
    if (is_stream(name)) {
        const auto output = own_output_behind(name);
        if (!(output ? write_all(*output, as_text(map().bytes())) : copy_into(name, 0, *this)))
            throw Error::from_errno(action);
        return;
    }
    // A link stays a link, and the file that it names keeps its permissions.
    const std::filesystem::path target = exists(name, unknown) ? canonical(name) : name;
    const std::filesystem::path part = part_name(scratch_folder_for(target));
    const bool linked =
        linkat(AT_FDCWD, cat("/proc/self/fd/", descriptor()).c_str(), AT_FDCWD, part.c_str(), AT_SYMLINK_FOLLOW) == 0;
    if (linked || copy_into(part, O_CREAT | O_EXCL, *this)) {
        if (struct stat earlier{}; stat(target.c_str(), &earlier) == 0) chmod(part.c_str(), earlier.st_mode & 0777);
        if (rename(part.c_str(), target.c_str()) == 0) return;
    }
    const Error error = Error::from_errno(action);
    unlink(part.c_str());
    throw Error(error);
}

bool is_stream(const std::filesystem::path& name) {
    std::error_code unknown;
    return (exists(name, unknown) && !is_regular_file(name, unknown)) || own_output_behind(name);
}

std::filesystem::path scratch_folder_for(const std::filesystem::path& name) {
    if (std::error_code unknown; is_directory(name, unknown))
        throw Error::usage(name.native() + " is a folder; give a file name");
    return is_stream(name) ? std::filesystem::temp_directory_path() : name.has_parent_path() ? name.parent_path() : ".";
}

void write_file(const std::filesystem::path& name, std::string_view content) {
    ScratchFile file(scratch_folder_for(name));
    file.write(0, as_octets(content));
    file.publish(name);
}

}  // namespace wia
