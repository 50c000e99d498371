#include "core/derived/field_vectors.hpp"

namespace jordan {
namespace {

/// A vector over K(a), by its coefficients of 1, a, ..., a^(d-1).
using ByPowers = std::vector<FieldVector>;

ByPowers times_root(const Field& field, ByPowers vector, const FieldPolynomial& f) {
    std::rotate(vector.begin(), vector.end() - 1, vector.end());
    const FieldVector top = std::exchange(vector[0], FieldVector(vector[0].size()));
    for (size_t k = 0; k < vector.size(); ++k)
        add_multiple(field, vector[k], field.difference({}, f[k]), top);
    return vector;
}

/// psi(A, a) v is the sum of a^j q_j(A) v, where the q_j are the steps of Horner's rule for f.
ByPowers times_psi(const FieldOperator& a, const ByPowers& vector, const FieldPolynomial& f) {
    const Field& field = a.field();
    ByPowers step = vector;
    ByPowers sum = vector;
    for (size_t j = f.size() - 2; j > 0; --j) {
        sum = times_root(field, std::move(sum), f);
        for (size_t k = 0; k < vector.size(); ++k) {
            add_multiple(field, step[k] = a(step[k]), f[j], vector[k]);
            add_multiple(field, sum[k], Element::one(), step[k]);
        }
    }
    return sum;
}

std::vector<RootVector> chain_of(const FieldOperator& a, const FieldVector& head, size_t rank,
                                 const FieldPolynomial& f) {
    const Field& field = a.field();
    ByPowers vector(f.size() - 1, FieldVector(head.size()));
    vector[0] = head;
    for (size_t k = 0; k < rank; ++k) vector = times_psi(a, vector, f);
    std::vector<RootVector> chain(rank, RootVector(head.size()));
    for (size_t k = rank; k-- > 0;) {
        for (size_t j = 0; j < head.size(); ++j) {
            for (const FieldVector& part : vector) chain[k][j].push_back(part[j]);
            trim(chain[k][j]);
        }
        const ByPowers multiple = times_root(field, vector, f);
        for (size_t i = 0; i < vector.size() && k > 0; ++i)
            add_multiple(field, vector[i] = a(vector[i]), field.difference({}, Element::one()), multiple[i]);
    }
    return chain;
}

}  // namespace

void add_chains(const FieldOperator& a, FieldStructure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    tasks.for_each(structure.factors.size(), [&](size_t index) {
        FieldFactor& factor = structure.factors[index];
        factor.chains.resize(factor.blocks.size());
        tasks.for_each(factor.chains.size(), [&](size_t i) {
            factor.chains[i] = chain_of(a, factor.basis[i], factor.blocks[i], factor.polynomial);
        });
    });
}

std::vector<FieldVector> form_of_blocks(const FieldStructure& structure) {
    std::vector<FieldVector> form(structure.order, FieldVector(structure.order));
    size_t at = 0;
    for (const FieldFactor& factor : structure.factors) {
        const size_t d = factor.polynomial.size() - 1;
        for (const size_t size : factor.blocks) {
            for (size_t step = 0; step < size; ++step, at += d) {
                for (size_t i = 0; i < d; ++i)
                    form[at + i][at + d - 1] = structure.field->difference({}, factor.polynomial[i]);
                for (size_t i = 1; i < d; ++i) form[at + i][at + i - 1] = Element::one();
                if (step > 0) form[at - d][at + d - 1] = Element::one();
            }
        }
    }
    return form;
}

FieldForm jordan_form(const FieldOperator& a, const FieldStructure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    FieldForm result{form_of_blocks(structure),
                     std::vector<FieldVector>(structure.order, FieldVector(structure.order))};
    size_t corner = 0;
    for (const FieldFactor& factor : structure.factors) {
        const size_t d = factor.polynomial.size() - 1;
        for (size_t block = 0; block < factor.blocks.size(); corner += d * factor.blocks[block++]) {
            FieldVector head = factor.basis[block];
            for (size_t level = factor.blocks[block]; level-- > 0;) {
                FieldVector column = std::exchange(head, FieldVector(structure.order));
                for (size_t i = 0; i < d; ++i, column = a(column)) {
                    for (size_t row = 0; row < column.size(); ++row)
                        result.transform[row][corner + level * d + i] = column[row];
                    add_multiple(a.field(), head, factor.polynomial[i], column);
                }
                add_multiple(a.field(), head, Element::one(), column);
            }
        }
    }
    return result;
}

}  // namespace jordan
