#include "core/routes/parameters/groups.hpp"

#include "core/numbers/plain_products.hpp"
#include "core/numbers/span.hpp"

namespace jordan {
namespace {

FieldPolynomial exact_quotient(FieldPolynomial multiple, const FieldPolynomial& divisor) {
    return multiple.divide(divisor);
}

/// Parts a squarefree polynomial by the multiplicities of its roots in another.
std::vector<FieldPower> by_multiplicity(FieldPolynomial roots, FieldPolynomial in) {
    std::vector<FieldPower> parts;
    for (size_t multiplicity = 0; roots.degree() > 0; ++multiplicity) {
        FieldPolynomial common = gcd(in, roots);
        if (common.degree() < roots.degree()) parts.push_back({exact_quotient(roots, common), multiplicity});
        in = exact_quotient(std::move(in), roots = std::move(common));
    }
    return parts;
}

/// The same product, with bases that are squarefree and coprime.
std::vector<FieldPower> coprime_parts(std::span<const FieldPower> factors) {
    std::vector<FieldPower> parts;
    for (const auto& [base, exponent] : factors) {
        const FieldPolynomial repeated = gcd(base, base.derivative());
        for (auto& [rest, more] : by_multiplicity(exact_quotient(base, repeated), repeated)) {
            const size_t own = (more + 1) * exponent;
            for (size_t i = 0, known = parts.size(); i < known && rest.degree() > 0; ++i) {
                FieldPolynomial common = gcd(parts[i].base, rest);
                rest = exact_quotient(std::move(rest), common);
                parts[i].base = exact_quotient(std::move(parts[i].base), common);
                parts.push_back({std::move(common), parts[i].exponent + own});
            }
            parts.push_back({std::move(rest), own});
            std::erase_if(parts, [](const FieldPower& part) { return part.base.degree() == 0; });
        }
    }
    return parts;
}

/// The relations among the columns.
FieldRows kernel_of(const FieldRows& columns) {
    Span span;
    std::vector<size_t> independent;
    FieldRows kernel;
    for (size_t j = 0; j < columns.size(); ++j) {
        const std::optional<FieldVector> weights = span.coordinates(columns[j]);
        if (!weights) {
            span.insert(columns[j]);
            independent.push_back(j);
            continue;
        }
        kernel.emplace_back(columns.size())[j] = Element(Rational{-1});
        for (size_t k = 0; k < weights->size(); ++k) kernel.back()[independent[k]] = (*weights)[k];
    }
    return kernel;
}

/// The span is invariant, and grows to hold the vectors. Gives the characteristic polynomial on what it
/// gains.
FieldPolynomial gain_by(const FieldRows& vectors, const SparseFieldRows& matrix, Span& span) {
    FieldPolynomial product{Element(Rational{1})};
    for (FieldVector vector : vectors) {
        const auto before = static_cast<ptrdiff_t>(span.rank());
        while (span.insert(vector)) vector = image_of(matrix, vector);
        FieldVector relation = span.coordinates(std::move(vector)).value();
        relation.erase(relation.begin(), relation.begin() + before);
        relation.emplace_back(Rational{-1});
        product = product * FieldPolynomial(std::move(relation)).monic();
    }
    return product;
}

// A root of the gain from ker f(A)^(j-1) to ker f(A)^j has as its multiplicity the number of its blocks of
// size j or more.
std::vector<EigenvalueGroup> groups_of(const FieldPower& part, const SparseFieldRows& matrix) {
    const FieldPolynomial& f = part.base;
    std::vector<EigenvalueGroup> groups{{f, f.degree(), {}}};
    FieldRows columns = identity_rows(f.leading(), matrix.size());
    Span known;
    for (size_t dimension = 0; dimension < part.exponent * f.degree();) {
        for (FieldVector& column : columns) column = image_of(f, matrix, column);
        const FieldRows kernel = kernel_of(columns);
        const size_t gained = kernel.size() - std::exchange(dimension, kernel.size());
        const FieldPolynomial gain = f.degree() == 1 ? f : gain_by(kernel, matrix, known);
        for (EigenvalueGroup& group : std::exchange(groups, {})) {
            for (auto& [roots, longer] : f.degree() == 1 ? std::vector<FieldPower>{{f, gained}}
                                                         : by_multiplicity(group.polynomial, gain)) {
                Partition& blocks =
                    groups.emplace_back(EigenvalueGroup{roots, roots.degree(), group.blocks}).blocks;
                blocks.resize(std::max(blocks.size(), longer));
                for (size_t k = 0; k < longer; ++k) ++blocks[k];
            }
        }
    }
    return groups;
}

}  // namespace

std::vector<EigenvalueGroup> eigenvalue_groups(const SparseFieldRows& matrix,
                                               std::span<const FieldPower> factors) {
    std::vector<EigenvalueGroup> groups;
    for (const FieldPower& part : coprime_parts(factors)) {
        if (part.exponent == 1 || matrix.empty()) {
            groups.push_back({part.base, part.base.degree(), {part.exponent}});
        } else {
            std::ranges::move(groups_of(part, matrix), std::back_inserter(groups));
        }
    }
    return groups;
}

}  // namespace jordan
