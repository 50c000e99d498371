// The many-primes proof: the same sizes modulo primes whose product exceeds H. It always ends.
#pragma once

#include "core/problem/claim.hpp"
#include "core/routes/modular/survey.hpp"
#include "core/routes/proof/bounds.hpp"

namespace jordan {

/// The bits of primes that the open claims need.
double bits_for_many_primes(const Claims& claims, const MinorBounds& bounds);

/// In multiply-adds, where primes of so many bits are needed.
double cost_of_many_primes(const Claims& claims, const Survey& survey, double bits);

/// Proves the open claims, from the images at hand and new ones. False if primes speak against the first
/// prime.
bool prove_by_many_primes(Claims& claims, Survey& survey, const MinorBounds& bounds, Tasks& tasks);

}  // namespace jordan
