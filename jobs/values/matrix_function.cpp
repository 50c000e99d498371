#include "jobs/values/matrix_function.hpp"

#include <algorithm>

namespace jordan {
namespace {

using InRoot = std::vector<FieldPolynomial>;

ScalarFunction::Parts written(const InRoot& parts, const auto& write) {
    ScalarFunction::Parts all;
    std::ranges::transform(parts, std::back_inserter(all), write);
    return all;
}

}  // namespace

MatrixFunction::Share MatrixFunction::share_of(size_t factor, const ScalarFunction& f) const {
    const FieldPolynomial& polynomial = structure_.factors[factor].polynomial;
    if (polynomial.degree() == 2 && !numerals_.field().is_finite())
        return share_of_quadratic({numerals_, polynomial}, f);
    if (polynomial.degree() > 1) return sum_over_roots(factor, f);
    return [this, at_root = f.at_root(numerals_.terms(-polynomial[0]))](const InRoot& parts) {
        return at_root(written(parts, [&](const FieldPolynomial& x) { return numerals_.terms(x[0]); }));
    };
}

MatrixFunction::Share MatrixFunction::share_of_quadratic(const Quadratic& roots,
                                                         const ScalarFunction& f) const {
    if (roots.is_oscillating()) {
        return [roots, at_pair = f.at_pair(roots)](const InRoot& parts) {
            return at_pair(
                written(parts, [&](const FieldPolynomial& x) { return roots.even(x) * Rational{2}; }),
                written(parts, [&](const FieldPolynomial& x) { return roots.odd(x) * Rational{-2}; }));
        };
    }
    return [roots, at_plus = f.at_root(roots.root(1)),
            at_minus = f.at_root(roots.root(-1))](const InRoot& parts) {
        return at_plus(written(parts, [&](const FieldPolynomial& x) { return roots.value(x, 1); })) +
               at_minus(written(parts, [&](const FieldPolynomial& x) { return roots.value(x, -1); }));
    };
}

MatrixFunction::Share MatrixFunction::sum_over_roots(size_t factor, const ScalarFunction& f) const {
    const Expr a = Expr::name("a");
    Factors divisor;
    if (const FieldPolynomial& own = projectors_.divisor(factor);
        own != FieldPolynomial{numerals_.field().one()})
        divisor.push_back(numerals_.expr(own, "a").as_base().inverted());
    return [this, a, divisor, polynomial = numerals_.expr(structure_.factors[factor].polynomial),
            at_root = f.at_root({{{1}, {a}}})](const InRoot& parts) {
        Summands terms =
            at_root(written(parts, [&](const FieldPolynomial& x) { return numerals_.terms(x, "a"); }));
        if (terms.size() > 1 && !divisor.empty()) terms = {{{1}, {as_sum(std::move(terms)).bracketed()}}};
        Expr sum = Expr::call("RootSum", polynomial,
                              Expr::call("Lambda", a, as_sum(grouped(std::move(terms), divisor))));
        // With z in it, SymPy must be told the variable.
        if (numerals_.uses_z()) sum.parts.push_back(Expr::name("x"));
        Summands share(1, {{1}});
        share[0].factors.push_back(std::move(sum));
        return share;
    };
}

std::vector<ExprRows> MatrixFunction::of(std::span<const ScalarFunction* const> functions,
                                         Tasks& tasks) const {
    const size_t n = structure_.order;
    // The text is held twice, at 0.3 digits to a bit. Small matrices fail soon enough by themselves.
    constexpr size_t least_estimated = 48;
    if (n >= least_estimated)
        tasks.require_memory(
            0.5 * projectors_.typical_bits(matrix_, tasks) * static_cast<double>(n * n * functions.size()),
            "the text of a function of the matrix", "leave out exp and power");
    std::vector<std::vector<Share>> shares;
    for (const ScalarFunction* f : functions) {
        shares.emplace_back();
        for (size_t i = 0; i < structure_.factors.size(); ++i) shares.back().push_back(share_of(i, *f));
    }
    std::vector<ExprRows> results(functions.size(), ExprRows(n, std::vector<Expr>(n)));
    projectors_.for_entries(matrix_, tasks, [&](size_t row, size_t column, const Projectors::Parts& parts) {
        for (size_t k = 0; k < results.size(); ++k) {
            Summands sum;
            for (size_t i = 0; i < parts.size(); ++i) {
                if (!std::ranges::all_of(parts[i], &FieldPolynomial::is_zero))
                    sum = std::move(sum) + shares[k][i](parts[i]);
            }
            results[k][row][column] = kept_as_entry(as_sum(std::move(sum)), n);
        }
    });
    return results;
}

}  // namespace jordan
