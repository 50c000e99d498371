// Values as bytes, one after another, for a process on a machine of the same kind.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

#include "core/base/error.hpp"

namespace jordan {

template <class T>
void pack(std::string& bytes, const T& value) {
    if constexpr (std::is_convertible_v<T, std::string_view>) {
        pack<uint64_t>(bytes, std::string_view(value).size());
        bytes += value;
    } else {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
}

template <class T>
T unpack(std::string_view& bytes) {
    if constexpr (std::is_same_v<T, std::string_view>) {
        const auto size = unpack<uint64_t>(bytes);
        const std::string_view value = bytes.substr(0, size);
        bytes = bytes.substr(size);
        return value;
    } else {
        T value{};
        const std::string_view rest = bytes.substr(sizeof value);
        std::memcpy(&value, bytes.data(), sizeof value);
        bytes = rest;
        return value;
    }
}

inline uint64_t unsigned_at(std::string_view bytes, bool is_big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
        value = value << 8 | static_cast<unsigned char>(bytes[is_big_endian ? i : bytes.size() - 1 - i]);
    return value;
}

/// A type lists its members once, for both directions, as `void transfer(Archive& a) { a(first, second); }`.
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
            if (!is_reading_) return pack(written_, item);
            require(sizeof item);
            item = unpack<Item>(unread_);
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
            transfer_each(item);
        }
    }

    template <class List>
    void transfer_each(List& list) {
        if constexpr (std::is_arithmetic_v<typename List::value_type>) {
            auto* const bytes = reinterpret_cast<char*>(list.data());
            const size_t size = list.size() * sizeof(typename List::value_type);
            if (!is_reading_) return void(written_.append(bytes, size));
            require(size);
            unread_.remove_prefix(unread_.copy(bytes, size));
        } else {
            for (auto& each : list) transfer(each);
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
