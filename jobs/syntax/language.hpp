// The language of pasted code, as far as its text shows it. What %, //, * and ^ mean depends on that.
#pragma once

#include <cstdint>
#include <string_view>

namespace jordan {

/// `matlab` covers Octave and Julia. Python is `numpy` where NumPy's names are imported bare, and `mixed`
/// where SymPy's are too.
enum class Language : uint8_t { unknown, matlab, gp, r, mathematica, sage, python, numpy, mixed };

Language language_of(std::string_view text);

constexpr bool is_python(Language language) {
    return language >= Language::sage;
}
/// Elsewhere % begins a comment, or ends a percentage.
constexpr bool has_remainder_sign(Language language) {
    return is_python(language) || language == Language::gp || language == Language::r;
}
/// Whether B = A makes a matrix of its own.
constexpr bool copies_on_assignment(Language language) {
    return language >= Language::gp && language <= Language::mathematica;
}

}  // namespace jordan
