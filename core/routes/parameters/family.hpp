// A matrix A with parameters as B / d, for a matrix B of polynomials. Where d is not 0, the two have the same
// blocks.
#pragma once

#include <map>
#include <tuple>

#include "core/numbers/field_matrix.hpp"
#include "core/numbers/partition.hpp"
#include "core/numbers/random.hpp"
#include "core/problem/structure.hpp"
#include "core/routes/parameters/eliminants.hpp"

namespace jordan {

/// The structure without the values of the eigenvalues: how many have each list of blocks.
class Segre {
public:
    Segre() = default;
    explicit Segre(const Structure& structure);
    explicit Segre(std::span<const EigenvalueGroup> groups);

    size_t eigenvalues() const;
    bool is_diagonalizable() const;
    /// Of the invariant factors, the largest first.
    std::vector<size_t> invariant_degrees() const;
    /// They have no polynomials.
    std::vector<EigenvalueGroup> groups() const;
    bool operator==(const Segre&) const = default;

private:
    std::map<Partition, size_t, std::greater<>> counts_;
};

/// A value for each variable, modulo a prime.
struct ResiduePoint {
    nmod_t modulus{};
    std::vector<ulong> values;

    ulong value_of(const MultiPolynomial& polynomial) const;
    /// With the values of the other variables.
    ModPolynomial in_variable(const MultiPolynomial& polynomial, size_t variable) const;
};

/// Random points, each modulo a prime of its own at which z has a value.
class ResiduePoints {
public:
    explicit ResiduePoints(RingPointer ring) : ring_(std::move(ring)) {}

    ResiduePoint next();
    /// It is the image of a point of the hypersurface, since the leading coefficient in that variable does
    /// not vanish.
    ResiduePoint next_on(const MultiPolynomial& hypersurface, size_t variable);

private:
    RingPointer ring_;
    ulong prime_ = ulong{1} << 30;
    Random random_{1};
};

class Family {
public:
    explicit Family(const FieldMatrix& matrix);

    const RingPointer& ring() const { return denominator_.ring(); }
    size_t order() const { return rows_.size(); }
    const PolynomialRows& rows() const { return rows_; }
    /// It is the least one over K, times an integer that leaves B integer coefficients.
    const MultiPolynomial& denominator() const { return denominator_; }

    /// The structure at any point with that image is this one, or has more eigenvalues or higher ranks.
    Segre segre_at(const ResiduePoint& point) const;

    /// Vectors whose Krylov sequences of the lengths of the invariant factors are a basis there. With the
    /// variant 0 they are unit vectors where those serve.
    struct Start {
        std::vector<slong> vector;
        size_t length;

        bool operator<(const Start& other) const {
            return std::tie(vector, length) < std::tie(other.vector, other.length);
        }
    };
    std::vector<Start> starts_at(const ResiduePoint& point, const Segre& segre, size_t variant) const;
    /// The determinant of those sequences. Where it is not 0, the k largest invariant factors have together
    /// at least the degree that they have there.
    MultiPolynomial krylov_minor(std::span<const Start> starts, Tasks& tasks) const;

private:
    PolynomialRows rows_;
    MultiPolynomial denominator_;
};

/// The monic polynomial whose roots are those of a monic one, times the scale.
FieldPolynomial with_roots_times(const FieldPolynomial& polynomial, const Element& scale);

}  // namespace jordan
