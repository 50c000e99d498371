#include "core/derived/over_q.hpp"

namespace jordan {
namespace {

std::vector<FieldVector> rows_over_q(const RationalMatrix& matrix) {
    std::vector<FieldVector> rows(matrix.order(), FieldVector(matrix.order()));
    for (const auto& [row, column, value] : matrix.entries()) rows[row][column] = Element(value);
    return rows;
}

FieldFactor factor_over_q(const FactorStructure& factor, size_t order) {
    FieldFactor own{over_q(factor.polynomial), factor.multiplicity, factor.blocks};
    for (size_t i = 0; i < factor.basis.rows(); ++i) {
        FieldVector& vector = own.basis.emplace_back();
        for (const Integer& entry : factor.basis[i]) vector.emplace_back(Rational{entry});
    }
    for (const Chain& chain : factor.chains) {
        std::vector<RootVector>& vectors = own.chains.emplace_back(chain.size(), RootVector(order));
        for (size_t k = 0; k < chain.size(); ++k) {
            for (const auto& [index, coefficients] : chain[k])
                vectors[k][index] = over(*rationals(), coefficients);
        }
    }
    return own;
}

}  // namespace

const FieldPointer& rationals() {
    static const FieldPointer field = std::make_shared<const Field>(Field::prime(0));
    return field;
}

FieldPolynomial over_q(const Polynomial& polynomial) {
    FieldPolynomial monic;
    for (size_t k = 0; k < polynomial.length(); ++k) monic.emplace_back(polynomial.monic_coefficient(k));
    return monic;
}

FieldMatrix over_q(RationalMatrix matrix) {
    FieldMatrix own{rationals(), {}};
    own.planes.push_back(std::move(matrix));
    return own;
}

FieldStructure over_q(const Structure& structure) {
    FieldStructure own{rationals(), structure.order,       {}, structure.is_partial, structure.diagonalizable,
                       {},          structure.annihilators};
    for (const FactorStructure& factor : structure.factors)
        own.factors.push_back(factor_over_q(factor, structure.order));
    for (const Polynomial& each : structure.invariant_factors) own.invariant_factors.push_back(over_q(each));
    if (structure.form)
        own.form = {rows_over_q(structure.form->form), rows_over_q(structure.form->transform)};
    return own;
}

}  // namespace jordan
