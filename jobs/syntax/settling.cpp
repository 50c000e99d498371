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
    const size_t order = reading.matrix.order();
    RationalMatrix imaginary = irrationals.imaginary.empty()
                                   ? RationalMatrix()
                                   : RationalMatrix(order, std::move(irrationals.imaginary));
    std::vector<Formula> formulas;
    for (FormulaEntry& entry : irrationals.formulas) formulas.push_back(std::move(entry.value));
    if (imaginary.nonzeros() > 0) formulas.emplace_back(Formula::imaginary_unit()).text = "i";
    auto [field, values] = evaluate(formulas, named_field_of(reading.account, source), source);
    if (field) check_denominators(reading.matrix, *field, source);
    std::vector<RationalMatrix> planes(1);
    const bool has_i_as_z =
        irrationals.formulas.empty() && !values.empty() && values[0] == FieldPolynomial{Element::z_to(1)};
    if (!values.empty() && !has_i_as_z) {
        std::vector<FieldEntry> entries;
        for (const auto& [row, column, value] : reading.matrix.entries())
            entries.push_back({row, column, Element(value)});
        for (size_t k = 0; const FormulaEntry& entry : irrationals.formulas)
            entries.push_back({entry.row, entry.column, constant_of(std::move(values[k++]))});
        for (const auto& [row, column, value] : imaginary.entries())
            entries.push_back({row, column, field->product(Element(value), values.back().front())});
        planes = FieldMatrix::of(field, order, entries).planes;
    } else {
        planes[0] = std::move(reading.matrix);
        if (has_i_as_z) planes.push_back(std::move(imaginary));
    }
    reading.matrix = field ? RationalMatrix() : std::move(planes[0]);
    if (field) reading.over_field = {std::move(field), std::move(planes)};
}

FieldPolynomial parse_polynomial_over(const FieldPointer& field, std::string_view text,
                                      const ReadOptions& options) {
    const std::string nowhere;
    const Source source{nowhere, {}, options};
    const Formula formula = polynomial_formula(text, source);
    return std::move(evaluate({&formula, 1}, field, source).values.front());
}

Element parse_element(const FieldPointer& field, std::string_view text, const ReadOptions& options) {
    FieldPolynomial value = parse_polynomial_over(field, text, options);
    if (value.size() > 1) refuse(fmt::format("{} is not an element of {}", excerpt(text), field->name()));
    return constant_of(std::move(value));
}

bool may_be_polynomial_over_a_field(std::string_view text, const ReadOptions& options) {
    const std::string nowhere;
    try {
        return polynomial_formula(text, {nowhere, {}, options}).has(Formula::Op::variable);
    } catch (const Failure&) {
        return false;
    }
}

}  // namespace jordan
