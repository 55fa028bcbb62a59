#include "board.hpp"

#include <wia/text.hpp>

namespace wia::inspector {

constexpr std::size_t most_passing = 50'000;
constexpr std::chrono::seconds longest_wait{20};

void Board::post(std::string_view kind, std::string_view id, const Json& content, Stay stay) {
    std::string text = cat("[\"", kind, "\",", dump(content), ']');
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = versions_.try_emplace(cat(kind, '/', id));
    if (!is_new && notices_.at(entry->second) == text) return;
    notices_.erase(entry->second);
    notices_[entry->second = ++version_] = std::move(text);
    if (is_new && stay == Stay::passing) passing_.push_back(entry->first);
    if (passing_.size() > most_passing) {
        notices_.erase(versions_.extract(passing_.front()).mapped());
        passing_.pop_front();
    }
    changed_.notify_all();
}

std::string Board::news(std::uint64_t version) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, longest_wait, [&] { return closed_ || version_ > version; });
    std::vector<std::string> fresh;
    for (auto notice = notices_.upper_bound(version); notice != notices_.end(); ++notice)
        fresh.push_back(notice->second);
    return cat(R"({"version":)", version_, R"(,"notices":[)", join(fresh, ","), "]}");
}

void Board::close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    changed_.notify_all();
}

}  // namespace wia::inspector
