// A hash of 128 bits, which names a piece of work by all that it depends on.
#pragma once

#include <xxhash.h>

#include <array>
#include <span>
#include <string_view>

namespace jordan {

struct Digest {
    uint64_t high = 0;
    uint64_t low = 0;

    static Digest of(std::string_view bytes) { return of_memory(bytes.data(), bytes.size()); }

    /// Of this, followed by the items: numbers, digests, text, or arrays of numbers.
    Digest with(const auto&... items) const {
        const std::array all{*this, of_item(items)...};
        return of_memory(all.data(), sizeof all);
    }

    bool operator==(const Digest&) const = default;
    bool operator<(const Digest& other) const {
        return high != other.high ? high < other.high : low < other.low;
    }

private:
    static Digest of_memory(const void* data, size_t bytes) {
        const XXH128_hash_t hash = XXH3_128bits(data, bytes);
        return {hash.high64, hash.low64};
    }

    template <class Item>
    static Digest of_item(const Item& item) {
        if constexpr (std::is_same_v<Item, Digest>) {
            return item;
        } else if constexpr (std::is_integral_v<Item> || std::is_enum_v<Item>) {
            return {0, static_cast<uint64_t>(item)};
        } else if constexpr (std::is_convertible_v<Item, std::string_view>) {
            return of(item);
        } else {
            static_assert(std::is_arithmetic_v<typename Item::value_type>);
            return of_memory(item.data(), std::span(item).size_bytes());
        }
    }
};

}  // namespace jordan
