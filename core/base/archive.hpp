// State as bytes, for a machine of the same kind. A type lists its members once, for both directions:
//
//     void transfer(Archive& archive) { archive(first, second); }
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

#include "core/base/error.hpp"

namespace jordan {

class Archive {
public:
    static std::string bytes_of(auto& state) {
        Archive archive;
        archive(state);
        return std::move(archive.written_);
    }

    /// Refuses bytes that are too few or too many.
    static void restore(auto& state, std::string_view bytes) {
        Archive archive;
        archive.is_reading_ = true;
        archive.unread_ = bytes;
        archive(state);
        if (!archive.unread_.empty()) refuse("the saved state is too long");
    }

    bool is_reading() const { return is_reading_; }
    void operator()(auto&... items) { (transfer(items), ...); }

private:
    template <class Item>
    void transfer(Item& item) {
        if constexpr (std::is_arithmetic_v<Item>) {
            if (!is_reading_) return void(written_.append(reinterpret_cast<const char*>(&item), sizeof item));
            require(sizeof item);
            std::memcpy(&item, unread_.data(), sizeof item);
            unread_.remove_prefix(sizeof item);
        } else if constexpr (requires { item.transfer(*this); }) {
            item.transfer(*this);
        } else if constexpr (requires { item.has_value(); }) {
            uint8_t is_there = item.has_value();
            transfer(is_there);
            if (is_reading_) is_there != 0 ? void(item.emplace()) : item.reset();
            if (item) transfer(*item);
        } else {
            size_t size = item.size();
            transfer(size);
            if (is_reading_) require(size);
            item.resize(size);
            for (auto& each : item) transfer(each);
        }
    }

    void require(size_t bytes) const {
        if (bytes > unread_.size()) refuse("the saved state is cut short");
    }

    bool is_reading_ = false;
    std::string written_;
    std::string_view unread_;
};

}  // namespace jordan
