// Plain values and strings, one after another, for another process on a machine of the same kind.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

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

}  // namespace jordan
