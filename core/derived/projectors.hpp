// The matrices (A - a)^j E, where E projects on the generalised eigenspace of a root a. A function h of A is
// the sum of h^(j)(a) / j! times them. Their entries lie in K(a), so one matrix serves all roots of a factor.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {

class Projectors {
public:
    /// For each factor, and each j below its largest block: an entry, times the factor's divisor.
    using Parts = std::vector<std::vector<FieldPolynomial>>;
    using Visitor = std::function<void(size_t, size_t, const Parts&)>;

    /// The structure has all factors, or all that a vector has a part in.
    explicit Projectors(const Structure& structure);

    /// A polynomial in a. It is 1, unless dividing by it would make each number many times as long.
    const FieldPolynomial& divisor(size_t factor) const { return divisors_[factor]; }

    /// Calls visit(row, column, parts) from several threads. It costs 2 D n^3 products at most, where D is
    /// the degree of the minimal polynomial.
    void for_entries(const FieldMatrix& matrix, Tasks& tasks, const Visitor& visit) const;

    /// The same for the product with a vector, as row 0. It costs D products with A.
    void for_entries(const FieldMatrix& matrix, const FieldVector& vector, Tasks& tasks,
                     const Visitor& visit) const;

    /// The bits of all parts of an entry, by a few entries of a few rows. It is low sooner than high.
    double typical_bits(const FieldMatrix& matrix, Tasks& tasks) const;

private:
    void add_factor(const FactorStructure& factor, const FieldPolynomial& minimal);
    /// For the images of some rows, of which the first has this number.
    void for_strip(const FieldOperator& a, FieldRows strip, size_t first, const Visitor& visit) const;

    const Structure& structure_;
    std::vector<FieldPolynomial> divisors_;
    /// For each factor, j and power of a: its coefficient in the matrix, as a polynomial in A.
    FieldRows interpolants_;
};

}  // namespace jordan
