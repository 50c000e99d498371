// From a matrix as it was read to its answer, with the values that are asked for.
#include "jobs/solve/solving.hpp"

#include <fmt/format.h>

#include "core/solve.hpp"
#include "jobs/solve/answers.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

/// Reads a polynomial of the settings over the field. One in a single variable has rational coefficients,
/// even if that variable is z.
void read_over(const FieldMatrix& matrix, const std::string& text, ReadOptions options,
               std::optional<FieldPolynomial>& given) {
    if (text.empty() || (given && matrix.field->is_q())) return;
    if (matrix.field->has_parameters()) return void(given.emplace());
    try {
        if (!given) options.limits.order = matrix.order();
        given = (given ? FieldPolynomial(*matrix.field, parse_polynomial(text, options.limits))
                       : parse_polynomial_over(matrix.field, text, options))
                    .monic();
    } catch (const Failure& failure) {
        throw Failure(failure.kind(), fmt::format("the given polynomial is not one over {}: {}",
                                                  matrix.field->name(), failure.what()));
    }
    if (given->is_zero() && matrix.field->is_q()) refuse("the given polynomial is zero");
}

/// What a form of another kind is made from takes the place of the rational form.
Request as_solved(const FieldMatrix& matrix, const Settings& settings, Request request, const Extras& asked) {
    read_over(matrix, settings.factor, settings.read, request.factor);
    read_over(matrix, settings.characteristic, settings.read, request.characteristic);
    Extras& with = request.with = asked;
    if (!with.has_other_form()) return request;
    with.form = false;
    (with.form_kind == FormKind::frobenius ? with.basis : with.chains) = true;
    return request;
}

/// Refuses flags that do not go together.
void check_questions(const FieldMatrix& matrix, const Settings& settings) {
    const Request& request = settings.request;
    const Extras& with = request.with;
    if (settings.at && !with.exp && !with.power) refuse("--at goes with --with exp or --with power");
    settings.check_exponent();
    if (with.on_vector && !with.takes_vector())
        refuse("a vector goes with --with exp, power or limit, or with --function");
    if (with.decimals && !with.takes_vector())
        refuse("--decimals goes with --with exp, power or limit, or with --function");
    if (with.steps && (!settings.factor.empty() || request.only_repeated))
        refuse("--steps solves the whole matrix, so it takes no --factor and no --only");
    if (matrix.is_only_similar && (with.needs_basis() || with.annihilators || with.takes_vector() ||
                                   with.has_matrices() || request.basis))
        refuse(
            "the square roots generate too large a field for vectors and functions of the matrix; its "
            "blocks, invariants, eigenvalues and stability need none");
    if (settings.at && with.exp && matrix.field->has_parameters())
        refuse("exp at one time is in decimals, so the parameters need values; give them with --set");
    check_meaning(with, *matrix.field);
}

/// The steps end in the chains and a form: by default the one that a course would give.
void add_needs_of_steps(Extras& with, const Field& field) {
    if (!with.steps) return;
    if (!with.form && !field.is_finite() && !field.has_parameters()) with.form_kind = FormKind::complex;
    with.form = with.chains = true;
}

}  // namespace

void solve_into(Result& result, const FieldMatrix& matrix, const Settings& settings, const Request& request,
                Tasks& tasks) {
    const Extras& asked = settings.request.with;
    if (asked.has_values() || asked.on_vector || asked.decimals || settings.at || matrix.is_only_similar)
        check_questions(matrix, settings);
    const bool has_exceptions = request.with.form && matrix.field->has_parameters();
    if (!request.with.has_values() && !has_exceptions && settings.factor.empty() &&
        settings.characteristic.empty()) {
        result.answer = solve({matrix, request}, tasks);
        return;
    }
    Extras with = request.with;
    if (with.steps) add_needs_of_steps(result.with, *matrix.field);
    add_needs_of_steps(with, *matrix.field);
    Request own = as_solved(matrix, settings, request, with);
    std::optional<FieldVector> vector;
    if (with.on_vector) vector = read_vector(settings.vector.bytes, "the vector", matrix, settings.read);
    const Structure& structure = result.answer.emplace<Structure>(solve({matrix, own}, tasks));
    if (!with.has_values() && !has_exceptions) return;

    const PhaseScope phase(tasks, Phase::vectors);
    const size_t digits = with.digits == 0 ? usual_digits : with.digits;
    WrittenValues& values = *(result.values = std::make_unique<WrittenValues>());
    if (with.eigenvalues) values.roots = written_roots(structure, digits, tasks);
    // The other answers are of the whole matrix, whichever factor is chosen.
    own.factor = own.characteristic = std::nullopt;
    own.only_repeated = false;
    const bool lacks_factors =
        structure.is_partial && (has_exceptions || needs_all_factors(settings, with, matrix.order()));
    const Structure with_others = lacks_factors ? solve({matrix, own}, tasks) : Structure();
    const Structure& whole = lacks_factors ? with_others : structure;
    add_answers(values, matrix, whole, vector ? &*vector : nullptr, settings, with, tasks);
    if (with.has_other_form()) values.form = written_form(matrix, whole, with.form_kind, digits, tasks);
}

}  // namespace jordan
