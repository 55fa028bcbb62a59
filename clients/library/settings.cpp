#include "settings.hpp"

#include <algorithm>

#include <wia/error.hpp>

namespace wia {

bool is_offered(const std::vector<WIA_FORMAT_INFO>& offered, const WIA_FORMAT_INFO& wanted) {
    return std::ranges::any_of(offered, [&](const WIA_FORMAT_INFO& pair) {
        return pair.guidFormatID == wanted.guidFormatID && pair.lTymed == wanted.lTymed;
    });
}

HRESULT with_settings(const Item& item, const std::vector<Assignment>& settings,
                      const std::function<HRESULT()>& transfer) {
    std::vector<Assignment> own;
    for (const Assignment& setting : settings) own.push_back({setting.id, item.get(setting.id)});
    item.write(settings);
    HRESULT result = S_OK;
    try {
        result = transfer();
    } catch (const Error& failure) {
        try {
            item.write(own);
        } catch (const Error&) {
            // The transfer's failure is the cause of this one.
        }
        throw Error(failure);
    }
    item.write(own);
    return result;
}

bool restore(const std::vector<Assignment>& settings, const ReadValues& read, const WriteValues& write) {
    constexpr int most_rounds = 4;
    const auto accepts = [&](const std::vector<Assignment>& assignments) {
        try {
            return write(assignments), true;
        } catch (const Error& error) {
            // If anything else is more than a refusal, the next read fails too.
            if (error.code() == WIA_ERROR_BUSY) throw;
            return false;
        }
    };
    std::vector<PROPID> ids;
    for (const Assignment& setting : settings) ids.push_back(setting.id);
    for (int round = 0;; ++round) {
        const std::vector<Value> now = read(ids);
        std::vector<Assignment> differing;
        for (std::size_t i = 0; i < settings.size(); ++i) {
            if (settings[i].value.converted(now[i].type()) != now[i]) differing.push_back(settings[i]);
        }
        if (differing.empty() || round == most_rounds) return differing.empty();
        if (accepts(differing)) continue;
        for (const Assignment& one : differing) accepts({one});
    }
}

bool restore(const std::vector<Assignment>& settings, const Item& item) {
    return restore(
        settings, [&](const auto& ids) { return item.read(ids); }, [&](const auto& some) { item.write(some); });
}

}  // namespace wia
