#pragma once

#include <algorithm>
#include <functional>

#include "com_object.hpp"

namespace wia::windows {

// Any of COM's enumerators, over a list that was made once. `export_entry` makes what the caller gets, and then owns.
template <class Interface, class Entry, class Element>
class Enumerator final : public ComObject<Interface> {
public:
    using Entries = std::shared_ptr<const std::vector<Entry>>;
    using Export = Element (*)(const Entry&);

    Enumerator(Entries entries, Export export_entry, std::size_t next = 0)
        : entries_(std::move(entries)), export_(export_entry), next_(next) {}

    STDMETHODIMP Next(ULONG wanted, Element* elements, ULONG* fetched) override {
        return answer([&] {
            if (!elements) return E_POINTER;
            const std::span<const Entry> taken = take(wanted);
            if (taken.size() < wanted) elements[taken.size()] = {};
            std::ranges::transform(taken, elements, export_);
            if (fetched) *fetched = static_cast<ULONG>(taken.size());
            return taken.size() == wanted ? S_OK : S_FALSE;
        });
    }

    STDMETHODIMP Skip(ULONG count) override { return take(count).size() == count ? S_OK : S_FALSE; }
    STDMETHODIMP Reset() override { return next_ = 0, S_OK; }

    STDMETHODIMP Clone(Interface** copy) override {
        return answer([&] { cleared(copy) = new Enumerator(entries_, export_, next_); });
    }

    // IEnumSTATPROPSTG has none.
    STDMETHODIMP GetCount(ULONG* count) {  // NOLINT(modernize-use-override)
        return answer([&] { cleared(count) = static_cast<ULONG>(entries_->size()); });
    }

private:
    std::span<const Entry> take(std::size_t wanted) {
        std::size_t first = next_;
        while (!next_.compare_exchange_weak(first, std::min(first + wanted, entries_->size()))) continue;
        return std::span(*entries_).subspan(first, std::min(wanted, entries_->size() - first));
    }

    Entries entries_;
    Export export_;
    std::atomic<std::size_t> next_;
};

// The body of a method that gives out an enumerator.
template <class Interface, class List, class Export>
HRESULT enumerate(Interface** result, List list, Export export_entry) {
    using Entry = typename decltype(list())::value_type;
    return answer([&] {
        cleared(result);
        *result = new Enumerator<Interface, Entry, std::invoke_result_t<Export, Entry>>(
            std::make_shared<const std::vector<Entry>>(list()), export_entry);
    });
}

}  // namespace wia::windows
