// Proven decimals of complex numbers.
#pragma once

#include "core/numbers/ball.hpp"

namespace jordan {

/// The number lies within `radius` of re + im i, as they are printed.
struct Enclosure {
    std::string re;
    /// It is "0" for a real number.
    std::string im;
    std::string radius;

    /// "1.5 - 2.25*I".
    std::string expression() const;
};

Enclosure decimal_of(const Rational& number, size_t digits);
/// Each part has that many significant digits, or is "0" where it is negligible and not known to differ from
/// 0. Nothing if the ball is too wide for that.
std::optional<Enclosure> decimal_of(const Ball& number, size_t digits);

/// A precision that usually serves.
slong bits_for(size_t digits);

}  // namespace jordan
