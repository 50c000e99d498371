// Long runs of short integers, read without a branch for each character: first where the separators are, and
// then each number by itself, so that the processor works on several at once.
#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <bit>
#include <cstring>

#include <algorithm>
#include "jobs/text/number.hpp"

namespace jordan {

/// Bit i says whether byte i of these 64 is the mark.
inline uint64_t places_in_block(const char* block, char mark) {
    uint64_t places = 0;
#ifdef __SSE2__
    for (size_t at = 0; at < 64; at += 16) {
        const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + at));
        places |= static_cast<uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(mark)))) << at;
    }
#else
    for (size_t at = 0; at < 64; ++at) places |= static_cast<uint64_t>(block[at] == mark) << at;
#endif
    return places;
}

/// Calls visit(place) for each place of the mark, which is not a NUL.
void for_each_place(std::string_view text, char mark, const auto& visit) {
    for (size_t at = 0; at < text.size(); at += 64) {
        std::array<char, 64> last{};
        const bool is_last = text.size() - at < 64;
        if (is_last) std::memcpy(last.data(), &text[at], text.size() - at);
        for (uint64_t places = places_in_block(is_last ? last.data() : &text[at], mark); places != 0;
             places &= places - 1)
            visit(at + std::countr_zero(places));
    }
}

inline size_t count_places(std::string_view text, char mark) {
    size_t count = 0;
    for (; text.size() >= 64; text.remove_prefix(64))
        count += std::popcount(places_in_block(text.data(), mark));
    return count + std::ranges::count(text, mark);
}

/// Whether [start, end) of the text is a short integer, with at most a minus in front. `start` is within the
/// text.
inline bool scan_integer(const char* text, size_t start, size_t end, slong& result) {
    const slong negative = text[start] == '-' ? 1 : 0;
    const size_t length = end - start - negative;
    ulong value = 0;
    bool is_digits = true;
    if (length - 1 < 8 && end >= 8 && std::endian::native == std::endian::little) {
        constexpr ulong each_byte = 0x0101010101010101;
        std::memcpy(&value, text + end - 8, 8);
        value = (value ^ '0' * each_byte) & ~ulong{0} << (64 - 8 * length);
        is_digits = (((value + 0x76 * each_byte) | value) & 0x80 * each_byte) == 0;
        value = (value * 10 + (value >> 8)) & 0x00FF00FF00FF00FF;
        value = (value * 100 + (value >> 16)) & 0x0000FFFF0000FFFF;
        value = (value * 10000 + (value >> 32)) & 0xFFFFFFFF;
    } else {
        if (length - 1 >= short_integer_digits) return false;
        for (size_t at = end - length; at < end; ++at) {
            const auto digit = static_cast<uint8_t>(text[at] - '0');
            is_digits &= digit < 10;
            value = 10 * value + digit;
        }
    }
    result = static_cast<slong>((value ^ -negative) + negative);
    return is_digits;
}

}  // namespace jordan
