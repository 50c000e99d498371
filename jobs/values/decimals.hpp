// Proven decimals of complex numbers.
#pragma once

#include "core/expr/expr.hpp"
#include "core/numbers/ball.hpp"

namespace jordan {

/// The number lies within `radius` of re + im i, as they are printed.
struct Enclosure {
    std::string re;
    /// It is "0" for a real number.
    std::string im;
    std::string radius;

    /// 1.5 - 2.25*I; or with a factor `pm`, as reports show a conjugate pair.
    Expr expression(bool is_pair = false) const;
};

/// Digits, perhaps with a minus in front.
Expr signed_decimal(std::string_view digits);

Enclosure decimal_of(const Rational& number, size_t digits);
/// Each part has that many significant digits, or is "0" where it is negligible and not known to differ from
/// 0. Nothing if the ball is too wide for that.
std::optional<Enclosure> decimal_of(const Ball& number, size_t digits);

/// Of digits with no sign, whose exponent may be far beyond those that are read exactly.
Ball ball_of_decimal(std::string_view digits, slong precision);

/// Each number lies within the radius of its entry.
struct DecimalRows {
    ExprRows rows;
    std::string radius = "0";
};

/// Of balls at any precision, row by row. An entry that is negligible beside the largest may have fewer
/// digits, or be 0.
DecimalRows decimal_rows(const std::function<std::vector<Ball>(slong)>& approximate, size_t width,
                         size_t digits);
/// Of constant expressions. Short decimals stay exact.
DecimalRows decimal_rows(const ExprRows& exact, const FieldPointer& field, size_t digits);

/// A precision that usually serves.
slong bits_for(size_t digits);

}  // namespace jordan
