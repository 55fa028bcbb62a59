#include "package_file.hpp"

#include <mspack.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "binary_file.hpp"

namespace wia {
namespace {

Error unpacking_error(const std::filesystem::path& file, int code) {
    return Error::usage(cat("cannot unpack ", file.native(), ": ",
                            code == MSPACK_ERR_SIGNATURE ? "it is neither a cabinet nor made by compress.exe"
                            : code == MSPACK_ERR_OPEN    ? "it cannot be read, or the cache cannot be written to"
                            : code == MSPACK_ERR_WRITE   ? "the cache is full"
                                                         : "it is damaged, cut short or continued in another cabinet"));
}

bool is_cabinet(const std::filesystem::path& file) { return BinaryFile(file).starts_with("MSCF"); }

}  // namespace

class Cabinet {
public:
    explicit Cabinet(std::filesystem::path file) : file_(std::move(file)) {
        if (!reader_) throw std::bad_alloc();
        cabinet_ = reader_->open(reader_.get(), file_.c_str());
        if (!cabinet_) throw unpacking_error(file_, reader_->last_error(reader_.get()));
        for (mscabd_file* member = cabinet_->files; member; member = member->next) {
            const std::string name = lowercase(member->filename);
            members_.emplace(name.substr(name.find_last_of("\\/") + 1), member);
        }
    }
    Cabinet(const Cabinet&) = delete;
    Cabinet& operator=(const Cabinet&) = delete;
    ~Cabinet() { reader_->close(reader_.get(), cabinet_); }

    mscabd_file* find(std::string_view name) const {
        const auto found = members_.find(lowercase(name));
        return found == members_.end() ? nullptr : found->second;
    }

    // A compressed file is a cabinet of one member, whatever that is called.
    mscabd_file& require(std::string_view name) const {
        if (mscabd_file* member = members_.size() == 1 ? cabinet_->files : find(name)) return *member;
        throw Error::usage(cat(file_.native(), " does not hold ", name));
    }

    void extract(mscabd_file& member, const std::filesystem::path& target) {
        if (const int code = reader_->extract(reader_.get(), &member, target.c_str()))
            throw unpacking_error(file_, code);
    }

private:
    const std::filesystem::path file_;
    std::unique_ptr<mscab_decompressor, void (*)(mscab_decompressor*)> reader_{mspack_create_cab_decompressor(nullptr),
                                                                               mspack_destroy_cab_decompressor};
    mscabd_cabinet* cabinet_ = nullptr;
    std::map<std::string, mscabd_file*> members_;
};

struct Unpacker::State {
    Cabinet& cabinet(const std::filesystem::path& file) { return cabinets.try_emplace(file, file).first->second; }

    void spend(std::uint64_t bytes, const PackageFile& file) {
        unpacked += bytes;
        if (unpacked > most_unpacked_bytes)
            throw Error::usage(cat("cannot unpack ", file.packed_name, " from ", file.path.native(),
                                   ": a package may unpack to at most ", most_unpacked_bytes >> 30, " GiB"));
    }

    std::map<std::filesystem::path, Cabinet> cabinets;
    std::uint64_t unpacked = 0;
};

Unpacker::Unpacker() : state_(std::make_unique<State>()) {}
Unpacker::~Unpacker() = default;

bool Unpacker::holds(const std::filesystem::path& cabinet, std::string_view name) {
    return (state_->cabinets.contains(cabinet) || is_cabinet(cabinet)) && state_->cabinet(cabinet).find(name);
}

void Unpacker::unpack(const PackageFile& file, const std::filesystem::path& target) {
    if (is_cabinet(file.path)) {
        Cabinet& cabinet = state_->cabinet(file.path);
        mscabd_file& member = cabinet.require(file.packed_name);
        state_->spend(member.length, file);
        return cabinet.extract(member, target);
    }
    const std::unique_ptr<msszdd_decompressor, void (*)(msszdd_decompressor*)> reader(
        mspack_create_szdd_decompressor(nullptr), mspack_destroy_szdd_decompressor);
    if (!reader) throw std::bad_alloc();
    msszddd_header* header = reader->open(reader.get(), file.path.c_str());
    if (!header) throw unpacking_error(file.path, reader->last_error(reader.get()));
    const auto promised = static_cast<std::uint64_t>(header->length);
    reader->close(reader.get(), header);
    // The header may lie, but this coding shrinks nothing by more than nine times.
    state_->spend(9 * file_size(file.path), file);
    if (const int code = reader->decompress(reader.get(), file.path.c_str(), target.c_str()))
        throw unpacking_error(file.path, code);
    if (file_size(target) < promised) throw unpacking_error(file.path, MSPACK_ERR_READ);
}

}  // namespace wia
