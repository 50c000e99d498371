#include "jobs/syntax/settling.hpp"

#include <fmt/format.h>

#include "jobs/syntax/evaluation.hpp"
#include "jobs/syntax/field_names.hpp"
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
