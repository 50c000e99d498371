// Checks stability, limits, Markov chains, the parts and the counts.
#include "jobs/solve/answers.hpp"
#include "core/derived/orders.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/values/ball_values.hpp"
#include "jobs/verify/claims.hpp"
#include "jobs/verify/values.hpp"

namespace jordan {
namespace {

using certificate::require;

FieldRows difference_of(FieldRows a, const FieldRows& b) {
    for (size_t i = 0; i < a.size(); ++i) add_multiple(a[i], Element(Rational{-1}), b[i]);
    return a;
}

bool is_zero_matrix(const FieldRows& rows) {
    return std::ranges::all_of(rows, [](const FieldVector& row) { return is_zero(row); });
}

void check_growth(Json stability, Time time, const FieldMatrix& matrix, const Structure& structure) {
    Tasks alone;
    Spectrum spectrum(matrix, structure, alone);
    const Json json = stability[std::string(name_of(time)) + "_growth"].value();
    const std::vector<Json> listed = items_of(json["eigenvalues"].value());
    size_t digits = text_in(json["rate"].value()).size();
    for (const Json root : listed)
        digits = std::max({digits, text_in(root["re"].value()).size(), text_in(root["im"].value()).size()});
    const slong bits = 2 * bits_for(digits) + 1024;
    const Growth rough = structure.order == 0 ? Growth() : spectrum.growth(time, bits_for(1));
    const Growth growth =
        structure.order == 0 ? Growth{.exact_rate = Rational()} : spectrum.growth(time, bits);
    require(text_in(stability[name_of(time)].value()) == name_of(growth.verdict),
            "a verdict on stability is wrong");
    const Interval rate = growth.exact_rate ? Interval{*growth.exact_rate, *growth.exact_rate}
                                            : interval_of(growth.rate.real());
    const Rational centre = Disc::number(json, "rate");
    const size_t count = count_in(json["count"].value());
    require(!(Disc::number(json, "radius") < std::max(rate.high - centre, centre - rate.low)) &&
                count_in(json["power"].value()) == growth.power,
            "a rate of growth is wrong");
    require(count >= growth.eigenvalues.size() && count <= rough.eigenvalues.size() &&
                listed.size() == std::min<size_t>(count, 12),
            "the wrong number of eigenvalues decides on stability");
    std::vector<Growth::Eigenvalue> left = rough.eigenvalues;
    for (const Json root : listed) {
        const auto found = std::ranges::find_if(left, [&, disc = Disc(root)](Growth::Eigenvalue each) {
            const FieldPolynomial& f = structure.factors[each.factor].polynomial;
            const Rational own = -f[0].rational();
            return f.degree() == 1 && f[0].is_rational()
                       ? disc.holds({own, own}, {})
                       : disc.holds(spectrum.roots(each.factor).refined(each.root, bits));
        });
        require(found != left.end(), "an eigenvalue does not decide on stability");
        require(!has(root, "exact") ||
                    BallValues(structure.field, 4 * bits)(parse_expression(text_in(root["exact"].value())))
                        .meets(spectrum.roots(found->factor).refined(found->root, bits)),
                "an exact root is wrong");
        left.erase(found);
    }
}

/// Y is the projection of X if it lies in the eigenspace, and all left eigenvectors kill X - Y.
void check_projection(Json json, const Action& action, const Structure& structure,
                      const Element& eigenvalue) {
    const Field& field = *structure.field;
    const FieldPolynomial f{-eigenvalue, field.one()};
    const FieldRows y = field_rows_in(json, action.matrix, action.is_vector);
    require(is_zero_matrix(plain_product(f, action.rows, y)), "a limit is not at rest");
    const auto factor = std::ranges::find(structure.factors, f, &FactorStructure::polynomial);
    if (factor == structure.factors.end()) return;
    Tasks alone;
    const FieldMatrix transposed = action.matrix.transposed();
    const SparseFieldRows left = eigenvectors_at(transposed, eigenvalue, alone);
    FieldRows columns(structure.order, FieldVector(left.size()));
    for (size_t k = 0; k < left.size(); ++k) {
        for (const auto& [i, value] : left[k]) columns[i][k] = value;
    }
    require(is_zero_matrix(plain_product(f, transposed.rows(), columns)) &&
                certificate::has_rank(field, left, structure.order, factor->multiplicity) &&
                is_zero_matrix(plain_product(left, difference_of(action.start, y))),
            "a limit is not the projection on its eigenspace");
}

void check_limits(const Action& action, const Structure& structure) {
    Tasks alone;
    Spectrum spectrum(action.matrix, structure, alone);
    const Boundedness discrete = spectrum.boundedness(Time::discrete);
    for (const std::string_view key : limit_keys) {
        const Json json = action.record["limit"][key].value();
        const bool exists = key == "exp"    ? spectrum.boundedness(Time::continuous).settles
                            : key == "mean" ? discrete.is_bounded
                                            : discrete.settles;
        require(exists != json.is_null(),
                exists ? "a limit that exists is left out" : "a limit does not exist");
        if (exists)
            check_projection(json, action, structure, key == "exp" ? Element() : structure.field->one());
    }
}

void check_markov_chain(Json json, const FieldMatrix& matrix) {
    MarkovChain claim = markov_chain_in(json, matrix.order());
    const SparseFieldRows a = (claim.is_by_columns ? matrix : matrix.transposed()).rows();
    // The classes are closed, so one vector serves for all.
    FieldRows all(matrix.order(), FieldVector(1));
    for (ClosedClass& each : claim.classes) {
        Rational total;
        for (size_t i = 0; i < each.states.size(); ++i)
            total += (all[each.states[i]][0] = Element(each.stationary[i])).rational();
        require(total == Rational{1}, "a stationary vector does not add up to 1");
        each.stationary.clear();
    }
    require(claim == markov_classes(matrix) && text_in(json["period"].value()) == to_string(claim.period()),
            "the classes of the Markov chain are wrong");
    require(claim.is_generator ? is_zero_matrix(plain_product(a, all)) : plain_product(a, all) == all,
            "a vector is not stationary");
}

void check_parts(Json record, const FieldMatrix& matrix, const Structure& structure) {
    const FieldRows s = field_rows_in(record["semisimple"].value(), matrix);
    const FieldRows n = field_rows_in(record["nilpotent"].value(), matrix);
    require(difference_of(dense(matrix.rows()), s) == n && plain_product(s, n) == plain_product(n, s),
            "the parts do not commute, or do not add up to A");
    const SparseFieldRows sparse_s = FieldMatrix::of(matrix.field, s).rows();
    FieldRows radical = identity_rows(matrix.field->one(), matrix.order());
    FieldRows power = n;
    size_t reached = 1;
    for (const FactorStructure& factor : structure.factors) {
        radical = plain_product(factor.polynomial, sparse_s, radical);
        for (; reached < factor.blocks.front(); reached *= 2) power = plain_product(power, power);
    }
    require(is_zero_matrix(radical) && is_zero_matrix(power), "the parts are not semisimple and nilpotent");
}

void check_drazin(Json record, const FieldMatrix& matrix, const Structure& structure) {
    const FieldRows a = dense(matrix.rows());
    const FieldRows d = field_rows_in(record["drazin"].value(), matrix);
    const FieldRows projector = plain_product(a, d);
    FieldRows rest = difference_of(identity_rows(matrix.field->one(), a.size()), projector);
    for (const FactorStructure& factor : structure.factors) {
        for (size_t k = 0; factor.polynomial[0].is_zero() && k < factor.blocks.front(); ++k)
            rest = plain_product(a, rest);
    }
    require(projector == plain_product(d, a) && plain_product(projector, d) == d && is_zero_matrix(rest),
            "'drazin' is not Drazin's inverse");
}

void check_counts_of_powers(Json record, const Structure& structure) {
    if (has(record, "multiplicative_order")) {
        const Json json = record["multiplicative_order"].value();
        const Integer order = multiplicative_order(structure);
        require(order.is_zero() ? json.is_null() : text_in(json) == to_string(order),
                "the multiplicative order is wrong");
    }
    // The sum of the squares of the gains in nullity.
    size_t dimension = 0;
    for (const FactorStructure& factor : structure.factors) {
        for (size_t size = 1, gain = factor.blocks.size(); gain > 0; ++size) {
            dimension += factor.polynomial.degree() * gain * gain;
            while (gain > 0 && factor.blocks[gain - 1] <= size) --gain;
        }
    }
    require(!has(record, "centralizer_dimension") ||
                count_in(record["centralizer_dimension"].value()) == dimension,
            "the dimension of the centralizer is wrong");
}

}  // namespace

bool has_answers(Json record) {
    return std::ranges::any_of(words_of("exp power function stability limit markov semisimple nilpotent "
                                        "drazin multiplicative_order centralizer_dimension at"),
                               [&](std::string_view key) { return has(record, key); });
}

std::string check_answers(Json record, const FieldMatrix& matrix, const Structure& structure) {
    const Action action(record, matrix);
    require(!matrix.field->has_parameters() ||
                std::ranges::none_of(
                    words_of("stability limit markov function decimals exp_radius multiplicative_order"),
                    [&](std::string_view key) { return has(record, key); }),
            "it has an answer that needs values for the parameters");
    if (has(record, "stability") || has(record, "limit") || has(record, "markov")) {
        require(!matrix.field->is_finite(), "it has stability or limits over a finite field");
        for (const Time time : {Time::continuous, Time::discrete}) {
            if (has(record, "stability")) check_growth(record["stability"].value(), time, matrix, structure);
        }
        if (has(record, "limit")) check_limits(action, structure);
        if (has(record, "markov")) check_markov_chain(record["markov"].value(), matrix);
    }
    if (has(record, "semisimple") || has(record, "nilpotent")) check_parts(record, matrix, structure);
    if (has(record, "drazin")) check_drazin(record, matrix, structure);
    check_counts_of_powers(record, structure);
    return check_functions(action, structure);
}

}  // namespace jordan
