#pragma once

#include "core/base/lazy.h"

#include <algorithm>
#include <list>
#include <memory>
#include <string>
#include <typeindex>

namespace stipple {

/// A cache of the most recently used values, by key. Each is made once, however many threads want it.
class Memo {
public:
    explicit Memo(std::size_t capacity = 32) : capacity_(capacity) {}

    /// A value is found by its type as well as its key, so one is never taken for another type's.
    template <class Make>
    auto get(const std::string& key, const Make& make) const {
        using Value = std::invoke_result_t<Make>;
        const auto slot = std::static_pointer_cast<Lazy<Value>>(
            slotFor({key, typeid(Value)}, std::make_shared<Lazy<Value>>()));
        return std::shared_ptr<const Value>(slot, &slot->get(make));
    }

private:
    using Key = std::pair<std::string, std::type_index>;
    using Slot = std::pair<Key, std::shared_ptr<void>>;

    std::shared_ptr<void> slotFor(const Key& key, std::shared_ptr<void> fresh) const {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find(slots_, key, &Slot::first);
        if (found == slots_.end()) {
            slots_.emplace_front(key, std::move(fresh));
            if (slots_.size() > capacity_) {
                slots_.pop_back();
            }
        } else {
            slots_.splice(slots_.begin(), slots_, found);
        }
        return slots_.front().second;
    }

    std::size_t capacity_;
    mutable std::mutex mutex_;
    mutable std::list<Slot> slots_;
};

} // namespace stipple
