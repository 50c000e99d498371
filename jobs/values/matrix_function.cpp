#include "jobs/values/matrix_function.hpp"
#include "jobs/values/root_decimals.hpp"

#include <algorithm>

namespace jordan {
namespace {

using InRoot = Derivatives::InRoot;

Derivatives::Parts written(const InRoot& parts, const auto& write) {
    Derivatives::Parts all;
    std::ranges::transform(parts, std::back_inserter(all), write);
    return all;
}

auto share_of_root(const Derivatives& f, const RootWriter& write) {
    return [write, at_root = f.at_root(write)](const InRoot& weights) {
        return at_root(written(weights, write));
    };
}

/// The writers give the real and the imaginary part.
auto share_of_pair(const Derivatives::AtPair& at_pair, const RootWriter& real, const RootWriter& imaginary) {
    return [=](const InRoot& weights) {
        return at_pair(
            written(weights, [&](const FieldPolynomial& x) { return real(x * Element(Rational{2})); }),
            written(weights, [&](const FieldPolynomial& x) { return imaginary(x * Element(Rational{-2})); }));
    };
}

template <class Share>
Share sum_of(std::vector<Share> shares) {
    return [shares](const InRoot& weights) {
        Summands sum;
        for (const Share& share : shares) sum = std::move(sum) + share(weights);
        return sum;
    };
}

}  // namespace

MatrixFunction::Share MatrixFunction::share_of(size_t factor, const Derivatives& f) const {
    if (!f.has_plain_term()) return share_of_roots(factor, f);
    const RootField roots(structure_.factors[factor].polynomial);
    return [this, traces = roots.traces(roots.inverse(projectors_.divisor(factor))),
            rest = share_of_roots(factor, f)](InRoot weights) {
        const FieldPolynomial plain = std::exchange(weights[0], {});
        Element trace;
        for (size_t i = 0; i < plain.length(); ++i) trace.add_product(plain[i], traces[i]);
        return numerals_.terms(trace) +
               (std::ranges::all_of(weights, &FieldPolynomial::is_zero) ? Summands() : rest(weights));
    };
}

MatrixFunction::Share MatrixFunction::share_of_roots(size_t factor, const Derivatives& f) const {
    const FieldPolynomial& polynomial = structure_.factors[factor].polynomial;
    if (polynomial.degree() == 1)
        return share_of_root(f, [this, root = -polynomial[0]](const FieldPolynomial& x) {
            return numerals_.terms(x[0] + x[1] * root);
        });
    if (polynomial.degree() > 2 || numerals_.field().is_finite()) return sum_over_roots(factor, f);
    const Quadratic roots(numerals_, polynomial);
    if (const Derivatives::AtPair at_pair = roots.is_oscillating() ? f.at_pair(pair_of(roots)) : nullptr)
        return share_of_pair(at_pair, std::bind_front(&Quadratic::even, roots),
                             std::bind_front(&Quadratic::odd, roots));
    std::vector<Share> both;
    for (const int sign : {1, -1})
        both.emplace_back(
            share_of_root(f, [roots, sign](const FieldPolynomial& x) { return roots.value(x, sign); }));
    return sum_of(std::move(both));
}

MatrixFunction::Share MatrixFunction::share_in_decimals(size_t factor, const Derivatives& f, size_t digits,
                                                        Tasks& tasks) const {
    const auto roots = std::make_shared<RootDecimals>(numerals_.field(),
                                                      structure_.factors[factor].polynomial, digits, tasks);
    const FieldPolynomial& divisor = projectors_.divisor(factor);
    const FieldPolynomial one{numerals_.field().one()};
    std::vector<Share> shares;
    for (size_t i = 0; i < roots->size(); ++i) {
        const auto writer = [&](RootDecimals::Part part, const FieldPolynomial& below) {
            return
                [roots, i, part, below](const FieldPolynomial& x) { return roots->terms(i, x, below, part); };
        };
        using enum RootDecimals::Part;
        if (!numerals_.is_real() || roots->side_of(i) == 0) {
            shares.emplace_back([write = writer(whole, divisor), at_root = f.at_root(writer(whole, one))](
                                    const InRoot& weights) { return at_root(written(weights, write)); });
        } else if (roots->side_of(i) > 0) {
            const FieldPolynomial a = Quadratic::the_root();
            const ConjugatePair pair{writer(real, one)(a), writer(imaginary, one)(a),
                                     [&] { return as_sum(writer(modulus, one)(a)); },
                                     [&] { return writer(angle, one)(a).at(0); }};
            shares.emplace_back(
                share_of_pair(f.at_pair(pair), writer(real, divisor), writer(imaginary, divisor)));
        }
    }
    return sum_of(std::move(shares));
}

MatrixFunction::Share MatrixFunction::sum_over_roots(size_t factor, const Derivatives& f) const {
    const Expr a = Expr::name("a");
    Factors divisor;
    if (const FieldPolynomial& own = projectors_.divisor(factor);
        own != FieldPolynomial{numerals_.field().one()})
        divisor.push_back(numerals_.expr(own, "a").as_base().inverted());
    return [this, a, divisor, polynomial = numerals_.expr(structure_.factors[factor].polynomial),
            at_root = share_of_root(f, [this](const FieldPolynomial& x) { return numerals_.terms(x, "a"); })](
               const InRoot& weights) {
        Summands terms = at_root(weights);
        if (terms.size() > 1 && !divisor.empty()) terms = {{{1}, {as_sum(std::move(terms)).bracketed()}}};
        Expr sum = Expr::call("RootSum", polynomial,
                              Expr::call("Lambda", a, as_sum(grouped(std::move(terms), divisor))));
        // With z or parameters in it, SymPy must be told the variable.
        if (numerals_.uses_z() || numerals_.field().has_parameters()) sum.parts.push_back(Expr::name("x"));
        Summands share(1, {{1}});
        share[0].factors.push_back(std::move(sum));
        return share;
    };
}

std::vector<ExprRows> MatrixFunction::of(std::span<const Wanted> functions, Tasks& tasks) const {
    const size_t n = structure_.order;
    // The text is held twice, at 0.3 digits to a bit. Small matrices fail soon enough by themselves.
    constexpr size_t least_estimated = 48;
    if (n >= least_estimated && vector_ == nullptr)
        tasks.require_memory(
            0.5 * projectors_.typical_bits(matrix_, tasks) * static_cast<double>(n * n * functions.size()),
            "the text of a function of the matrix", "give a --vector, or a time with --at");
    struct Rule {
        std::shared_ptr<const Derivatives> derivatives;
        Share share;
    };
    std::vector<std::vector<Rule>> rules(functions.size());
    for (size_t k = 0; k < functions.size(); ++k) {
        for (size_t i = 0; i < structure_.factors.size(); ++i) {
            const auto own = functions[k].f(numerals_, structure_.factors[i]);
            rules[k].push_back({own, functions[k].digits == 0
                                         ? share_of(i, *own)
                                         : share_in_decimals(i, *own, functions[k].digits, tasks)});
        }
    }
    std::vector<ExprRows> results(functions.size(),
                                  ExprRows(vector_ == nullptr ? n : 1, std::vector<Expr>(n)));
    const auto visit = [&](size_t row, size_t column, const Projectors::Parts& parts) {
        for (size_t k = 0; k < results.size(); ++k) {
            Summands sum;
            for (size_t i = 0; i < parts.size(); ++i) {
                if (!std::ranges::all_of(parts[i], &FieldPolynomial::is_zero))
                    sum = std::move(sum) + rules[k][i].share(rules[k][i].derivatives->weights(parts[i]));
            }
            if (!parts.empty() && rules[k][0].derivatives->has_plain_term())
                sum = numerals_.reduced(collected(std::move(sum)));
            results[k][row][column] = kept_as_entry(as_sum(std::move(sum)), n);
        }
    };
    vector_ == nullptr ? projectors_.for_entries(matrix_, tasks, visit)
                       : projectors_.for_entries(matrix_, *vector_, tasks, visit);
    return results;
}

}  // namespace jordan
