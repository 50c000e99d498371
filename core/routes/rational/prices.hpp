// The one place that chooses among the routes over Q. A choice changes the time, never the answer.
//
//     route       takes                                     price in multiply-adds
//     small       order up to 96, and up to 160 primes      1.5 n^3 for each vector of primes
//     sparse      at most a tenth of the entries not zero   the entries, for each distinct size of block;
//                                                           and n times the entries of a large strong
//                                                           component, for each of its primes
//     rationals   entries so long that primes lose          n^4 / 4 products of big integers
//     primes      all else                                  n^3 for each prime
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/problem/tuning.hpp"
#include "core/routes/proof/bounds.hpp"

namespace jordan {

enum class Route { small, sparse, rationals, primes };

/// The first route from `first` on that suits the matrix. The small and the sparse route may give up on the
/// way.
Route choose_route(const RationalMatrix& matrix, const Tuning& tuning, Route first = Route::small);

/// On the sparse route, for a strong component: how many sequences cost as much as the dense route. 0 if they
/// are not worth a try.
size_t affordable_sequences(const RationalMatrix& component, const Tuning& tuning);

/// On the sparse route: whether the blocks of a factor of this degree are found from its Smith matrix.
bool suits_matching(const RationalMatrix& hull, size_t degree, const Tuning& tuning);

/// Where that Smith matrix fills in: whether the many-primes proof stays sparse, or the hull takes the dense
/// route.
bool suits_replay(const RationalMatrix& hull, const Polynomial& factor, const Tuning& tuning);

/// On the route of the rationals: whether Berkowitz's method costs less than wide primes.
bool suits_berkowitz(const RationalMatrix& matrix);

/// Whether the many-primes proof takes far more primes for this factor than the characteristic polynomial
/// does: a root that is far from 0, or has a long denominator, enters the bound of every row.
bool is_lopsided(const MinorBounds& bounds, const Polynomial& factor);

/// Whether the primes would run out in the many-primes proof.
bool is_beyond_primes(const MinorBounds& bounds, const Polynomial& factor);

/// For one prime of the dense route, on a connected part of this order.
double price_of_a_prime(double order, double product_a_row);

/// On the dense route, if the polynomial is as long as its bound.
double seconds_of_all_primes(const RationalMatrix& matrix);

/// Where only the repeated factors, or one factor, are asked for.
bool pays_to_skip_the_polynomial(const RationalMatrix& matrix);

}  // namespace jordan
