// Polynomials over Q from their images, by the Chinese remainder theorem.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

std::vector<const ModPolynomial*> addresses_of(std::span<const ModPolynomial> images);

/// Of the integer polynomial that is `scale` times the images, which are of one degree. Exact if the product
/// of their primes exceeds twice its coefficients.
std::vector<Integer> lifted_coefficients(std::span<const ModPolynomial* const> images, const Integer& scale,
                                         Tasks& tasks);

/// Its primitive part.
Polynomial reconstruct(std::span<const ModPolynomial* const> images, const Integer& scale, Tasks& tasks);
Polynomial reconstruct(const std::vector<ModPolynomial>& images, const Integer& scale, Tasks& tasks);

/// A monic polynomial with these images and with coefficients too small to be chance, if there is one. It
/// is a guess, to be proven otherwise.
std::optional<Polynomial> guess_from(std::span<const ModPolynomial* const> images, bool integral,
                                     Tasks* tasks = nullptr);
/// From those of the middle degree, as the others are unlucky.
std::optional<Polynomial> guess_from_usual(std::span<const ModPolynomial> images, bool integral);

}  // namespace jordan
