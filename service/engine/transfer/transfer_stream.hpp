#pragma once

#include "com.hpp"
#include "delivery.hpp"

namespace wia {

// The IStream that GetNextStream hands to a driver. The service's own calls need the delivery's lock.
class TransferStream final : public LentObject<IStream, IID_IStream> {
public:
    // `upload_size` makes it a stream to read from. A failure that the driver is given is recorded in `told`.
    TransferStream(std::shared_ptr<Delivery> delivery, std::string item, std::optional<std::uint64_t> upload_size,
                   HRESULT& told);

    std::uint64_t size() const { return size_; }
    std::uint64_t bytes_moved() const { return bytes_moved_; }
    // What a client may do to its stream during any callback.
    void disturb_position() { position_disturbed_ = true; }
    // From here on the driver may only release it.
    void close();

    HRESULT STDMETHODCALLTYPE Read(void* buffer, ULONG count, ULONG* done) override;
    HRESULT STDMETHODCALLTYPE Write(const void* buffer, ULONG count, ULONG* done) override;
    HRESULT STDMETHODCALLTYPE Seek(LARGE_INTEGER distance, DWORD origin, ULARGE_INTEGER* position) override;
    HRESULT STDMETHODCALLTYPE SetSize(ULARGE_INTEGER size) override;
    HRESULT STDMETHODCALLTYPE Stat(STATSTG* status, DWORD flags) override;
    HRESULT STDMETHODCALLTYPE Commit(DWORD) override;
    HRESULT STDMETHODCALLTYPE CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override;
    HRESULT STDMETHODCALLTYPE Revert() override;
    HRESULT STDMETHODCALLTYPE LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override;
    HRESULT STDMETHODCALLTYPE UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override;
    HRESULT STDMETHODCALLTYPE Clone(IStream**) override;

private:
    // The direction in which a driver may rely on a method.
    enum class Use { download, upload, both, neither };

    template <class Body>
    HRESULT method(const char* name, Use use, Body body);
    HRESULT unsupported(const char* name);
    void check_position(const char* name);
    bool spares_prefill(std::uint64_t offset, const char* name);

    std::shared_ptr<Delivery> delivery_;
    std::string item_;
    bool upload_;
    HRESULT* told_;  // Null once closed.
    // The client never sees the prefill: its offsets are these less the prefill.
    std::uint64_t prefill_;
    std::uint64_t size_;
    std::uint64_t position_;
    std::uint64_t bytes_moved_ = 0;
    bool position_disturbed_ = false;
};

}  // namespace wia
