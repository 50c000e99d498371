#include "jobs/values/interpolation.hpp"

#include <deque>
#include "core/base/error.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/derived/invariants.hpp"
#include "core/numbers/root_field.hpp"
#include "jobs/values/ball_values.hpp"
#include "jobs/values/taylor.hpp"

namespace jordan {
namespace {

struct BallNumbers {
    using Number = Ball;

    Ball constant(const Rational& value) const { return {value, values.precision()}; }
    Ball named(const std::string& name) { return values(Expr::name(name)); }
    static Ball sum(const Ball& a, const Ball& b) { return a + b; }
    static Ball product(const Ball& a, const Ball& b) { return a * b; }
    static Ball power(const Ball& base, const Rational& exponent) { return rational_power(base, exponent); }
    static Ball call(const std::string& name, const Ball& argument) { return elementary(name, argument); }
    static bool vanishes(const Ball& value) { return value.is_zero(); }

    BallValues values;
};

struct InterpolationNode {
    Ball root;
    std::vector<Ball> taylor;
};

/// Newton's coefficients.
std::vector<Ball> divided_differences(const std::vector<const InterpolationNode*>& nodes) {
    std::vector<Ball> table;
    for (const InterpolationNode* node : nodes) table.push_back(node->taylor[0]);
    for (size_t span = 1; span < nodes.size(); ++span) {
        for (size_t i = nodes.size(); i-- > span;)
            table[i] = nodes[i] == nodes[i - span]
                           ? nodes[i]->taylor[span]
                           : (table[i] - table[i - 1]) / (nodes[i]->root - nodes[i - span]->root);
    }
    return table;
}

FieldPolynomial residue_of(const Expr& f, const Field& field, const RootField& ring) {
    const auto inverse = [&](const FieldPolynomial& x) {
        FieldPolynomial own = ring.inverse(x);
        if (own.is_zero()) throw Undefined{0};
        return own;
    };
    FieldPolynomial result;
    if (f.kind == Expr::Kind::sum) {
        for (const Expr& part : f.parts)
            part.is_inverted ? result -= residue_of(part, field, ring)
                             : result += residue_of(part, field, ring);
    } else if (f.kind == Expr::Kind::product) {
        result = {field.one()};
        for (const Expr& part : f.parts)
            result = ring.times(result, part.is_inverted ? inverse(residue_of(part, field, ring))
                                                         : residue_of(part, field, ring));
    } else if (const std::optional<Integer> k =
                   f.kind == Expr::Kind::power ? whole_number(f.parts[1]) : std::nullopt;
               k && k->bits() <= 20) {
        result = residue_of(f.parts[0], field, ring);
        result = ring.power(fmpz_sgn(*k) < 0 ? inverse(result) : result, std::abs(fmpz_get_si(*k)));
    } else {
        if (f.kind != Expr::Kind::number && !f.is_name("x") && !f.is_name("z"))
            refuse("its function is not rational");
        result = f.is_name("x") ? ring.times_root({field.one()})
                                : FieldPolynomial{f.is_name("z") ? field.z() : field.element(f.value)};
    }
    return result;
}

}  // namespace

std::vector<Ball> interpolant(const Expr& f, const Structure& structure, slong precision, Tasks& tasks) {
    const Field& field = *structure.field;
    BallNumbers numbers{{structure.field, precision}};
    std::deque<InterpolationNode> distinct;
    std::vector<const InterpolationNode*> nodes;

    for (const FactorStructure& factor : structure.factors) {
        const FieldPolynomial& own = factor.polynomial;
        const bool is_rational = own.degree() == 1 && own[0].is_rational();
        for (const Ball& root : is_rational ? std::vector{numbers.constant(-own[0].rational())}
                                            : eigenvalues_of(field, own, precision, tasks)) {
            numbers.values.bind("x", root + Ball(precision));
            distinct.push_back({root + Ball(precision), Taylor(numbers, factor.blocks.front()).of(f)});
            nodes.insert(nodes.end(), factor.blocks.front(), &distinct.back());
        }
    }
    const std::vector<Ball> coefficients = divided_differences(nodes);
    std::vector<Ball> sum;
    for (size_t k = nodes.size(); k-- > 0;) {
        sum.insert(sum.begin(), coefficients[k]);
        for (size_t i = 0; i + 1 < sum.size(); ++i) sum[i] = sum[i] - nodes[k]->root * sum[i + 1];
    }
    return sum;
}

std::optional<FieldPolynomial> as_polynomial(const Expr& f, const Structure& structure) {
    try {
        return residue_of(f, *structure.field, RootField(minimal_polynomial(structure)));
    } catch (const Undefined&) {
        return std::nullopt;
    }
}

}  // namespace jordan
