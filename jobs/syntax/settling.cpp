#include "jobs/syntax/settling.hpp"

#include <fmt/format.h>

#include "jobs/syntax/evaluation.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/linear_entries.hpp"
#include "jobs/syntax/parameters.hpp"
#include "jobs/syntax/square_roots.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

bool are_alike(const Field& a, const Field& b) {
    return a.has_arithmetic_of(b) &&
           (a.generator().empty() || b.generator().empty() || a.generator() == b.generator());
}

void check_denominators(const RationalMatrix& matrix, const Field& field, const Source& source) {
    if (!field.is_finite() || matrix.is_integral() ||
        fmpz_divisible(matrix.common_denominator(), field.characteristic()) == 0)
        return;
    for (const auto& [row, column, value] : matrix.entries()) {
        if (fmpz_divisible(value.denominator, field.characteristic()) == 0) continue;
        source.fail({}, fmt::format("the entry {} in row {}, column {} is not in {}: {} has no inverse there",
                                    excerpt(to_string(value)), row + 1, column + 1, field.name(),
                                    to_string(field.characteristic())));
    }
}

/// Where every formula is written out in powers of z, or is a + b i. False if not, and if that could take the
/// field's own arithmetic.
bool settle_plainly(Reading& reading, Irrationals& irrationals, const Source& source) {
    const FieldPointer named = named_field_of(reading.account, source);
    if (irrationals.formulas.empty() || !irrationals.imaginary.empty() || (named && named->degree() == 1))
        return false;
    const Formula letter{Expr::name(named && irrationals.formulas[0].value.tree.mentions("z") ? "z" : "I"),
                         irrationals.formulas[0].value.text};
    auto planes =
        planes_of(irrationals.formulas, letter.tree.word, letter.tree.word == "z" ? named->degree() : 2);
    if (!planes || (named && letter.tree.word == "I" &&
                    (named->is_finite() || named->modulus() != Coordinates{{1}, {0}, {1}})))
        return false;
    std::ranges::move(reading.matrix.rational().entries(), std::back_inserter(planes->front()));
    std::vector<RationalMatrix> parts;
    for (std::vector<Entry>& plane : *planes) parts.emplace_back(reading.order(), std::move(plane));
    while (parts.size() > 1 && parts.back().nonzeros() == 0) parts.pop_back();
    const auto [field, values] = evaluate({&letter, 1}, named, source);
    if (parts.size() == 1 || values[0][0] != field->z() ||
        (field->is_finite() && !std::ranges::all_of(parts, &RationalMatrix::is_integral)))
        return false;
    reading.matrix = {field, std::move(parts)};
    return true;
}

/// False unless the field would be too large, and a diagonal similarity takes the matrix to Q.
bool settle_by_similarity(Reading& reading, const Irrationals& irrationals, const Source& source) {
    if (!irrationals.imaginary.empty() || named_field_of(reading.account, source)) return false;
    std::optional<RationalMatrix> twin =
        without_square_roots(reading.matrix.rational(), irrationals.formulas);
    if (!twin) return false;
    reading.matrix = std::move(*twin);
    reading.matrix.is_only_similar = true;
    reading.account.note("made rational by a diagonal similarity, so the factors are over Q");
    return true;
}

Formula polynomial_formula(std::string_view text, const Source& source) {
    MatrixBuilder builder(source);
    return as_formula(parse_polynomial_item(text, builder), builder);
}

}  // namespace

void state_field(Account& account, std::string_view name, const Source& source, std::string_view piece) {
    if (name == account.scope.field) return;
    const Limits& limits = source.options.limits;
    const FieldPointer field = source.at(piece, [&] { return field_named(name, limits); });
    if (account.scope.field.empty()) account.scope.field = name;
    if (const FieldPointer other = field_named(account.scope.field, limits); !are_alike(*field, *other))
        source.fail(piece, fmt::format("the file names two fields, {} and {}", other->name(), field->name()));
}

FieldPointer named_field_of(const Account& account, const Source& source) {
    const ReadOptions& options = source.options;
    Account both{};
    for (const std::string& name : {options.scope.field, account.scope.field}) {
        if (!name.empty()) state_field(both, name, source, {});
    }
    if (both.scope.field.empty()) return options.field;
    FieldPointer stated = field_named(both.scope.field, options.limits);
    if (!options.field) return stated;
    const bool extends = stated->degree() == 1 && stated->characteristic() == options.field->characteristic();
    if (!extends && !are_alike(*stated, *options.field))
        source.fail({}, fmt::format("the file names the field {}, which is at odds with --field {}",
                                    stated->name(), options.field->name()));
    return options.field;
}

void settle_field(Reading& reading, Irrationals irrationals, const Source& source) {
    if (settle_parameters(reading, irrationals, source) || settle_plainly(reading, irrationals, source) ||
        settle_by_similarity(reading, irrationals, source))
        return;
    const size_t order = reading.order();
    RationalMatrix imaginary = irrationals.imaginary.empty()
                                   ? RationalMatrix()
                                   : RationalMatrix(order, std::move(irrationals.imaginary));
    std::vector<Formula> formulas;
    formulas.reserve(irrationals.formulas.size() + 1);
    for (FormulaEntry& entry : irrationals.formulas) formulas.push_back(std::move(entry.value));
    if (imaginary.nonzeros() > 0) formulas.push_back({Expr::name("I"), "i"});
    auto [field, values] =
        evaluate(std::exchange(formulas, {}), named_field_of(reading.account, source), source);
    FieldMatrix& matrix = reading.matrix;
    check_denominators(matrix.rational(), *field, source);
    matrix.field = field;
    if (values.empty()) return;
    if (irrationals.formulas.empty() && values[0][0] == field->z())
        return matrix.planes.push_back(std::move(imaginary));
    std::vector<FieldEntry> entries;
    for (const auto& [row, column, value] : matrix.rational().entries())
        entries.push_back({row, column, field->element(value)});
    for (size_t k = 0; const FormulaEntry& entry : irrationals.formulas)
        entries.push_back({entry.row, entry.column, values[k++][0]});
    for (const auto& [row, column, value] : imaginary.entries())
        entries.push_back({row, column, values.back()[0] * value});
    matrix = FieldMatrix::of(field, order, entries);
}

FieldPolynomial parse_polynomial_over(const FieldPointer& field, std::string_view text,
                                      const ReadOptions& options) {
    const std::string nowhere;
    const Source source{nowhere, {}, options};
    const Formula formula = polynomial_formula(text, source);
    return std::move(evaluate({&formula, 1}, field, source).values.front());
}

bool may_be_polynomial_over_a_field(std::string_view text, const ReadOptions& options) {
    const std::string nowhere;
    try {
        return polynomial_formula(text, {nowhere, {}, options}).tree.mentions("x");
    } catch (const Failure&) {
        return false;
    }
}

}  // namespace jordan
