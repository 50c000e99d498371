// From a matrix as it was read to its answer, with the values that are asked for.
#include "jobs/solve/solving.hpp"

#include <fmt/format.h>

#include "core/derived/powers.hpp"
#include "core/solve.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/values/matrix_function.hpp"

namespace jordan {
namespace {

/// Reads a polynomial of the settings over the field. One in a single variable has rational coefficients,
/// even if that variable is z.
void read_over(const FieldMatrix& matrix, const std::string& text, ReadOptions options,
               std::optional<FieldPolynomial>& given) {
    if (text.empty() || (given && matrix.field->is_q())) return;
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
Request as_solved(const FieldMatrix& matrix, const Settings& settings, Request request) {
    read_over(matrix, settings.factor, settings.read, request.factor);
    read_over(matrix, settings.characteristic, settings.read, request.characteristic);
    Extras& with = request.with;
    if (!with.has_other_form()) return request;
    with.form = false;
    (with.form_kind == FormKind::frobenius ? with.basis : with.chains) = true;
    return request;
}

void add_functions(WrittenValues& values, const FieldMatrix& matrix, const Structure& structure,
                   const Extras& with, Tasks& tasks) {
    const auto n = static_cast<double>(structure.order);
    tasks.require_memory(120 * n * n, "the entries of a function of the matrix", "leave out exp and power");
    std::vector<const ScalarFunction*> functions;
    if (with.exp) functions.push_back(&exponential());
    if (with.power) functions.push_back(&power_to_k());
    std::vector<ExprRows> found = MatrixFunction(matrix, structure).of(functions, tasks);
    if (with.exp) values.exp = std::move(found.front());
    if (with.power) values.power = std::move(found.back());
}

}  // namespace

void solve_into(Result& result, const FieldMatrix& matrix, const Settings& settings, const Request& request,
                Tasks& tasks) {
    const Extras& with = request.with;
    if (settings.at && (with.exp || !settings.request.with.power))
        refuse("--at goes with --with power, and not with exp");
    if (matrix.is_only_similar &&
        (with.needs_basis() || with.annihilators || with.has_functions() || request.basis))
        refuse(
            "the square roots generate too large a field for vectors and functions of the matrix; its "
            "blocks, invariants and eigenvalues need none");
    const bool has_values = with.eigenvalues || with.has_functions();
    if (!has_values && settings.factor.empty() && settings.characteristic.empty()) {
        result.answer = solve({matrix, request}, tasks);
        return;
    }
    check_meaning(with, *matrix.field);
    Request own = as_solved(matrix, settings, request);
    const Structure& structure = result.answer.emplace<Structure>(solve({matrix, own}, tasks));
    if (!has_values) return;

    const PhaseScope phase(tasks, Phase::vectors);
    const size_t digits = with.digits == 0 ? usual_digits : with.digits;
    WrittenValues& values = *(result.values = std::make_unique<WrittenValues>());
    if (with.eigenvalues) values.roots = written_roots(structure, digits, tasks);
    if (!with.has_functions()) return;
    if (settings.at && with.power) {
        // Ten times the digits of an entry that is read.
        const size_t most_bits = 34 * settings.read.limits.digits;
        values.power =
            Numerals(matrix.field).expr(exact_power(matrix, *(values.at = settings.at), most_bits, tasks));
        if (!with.has_other_form()) return;
    }
    // Functions are of the whole matrix, whichever factor is chosen.
    own.factor = own.characteristic = std::nullopt;
    own.only_repeated = false;
    const Structure with_others = structure.is_partial ? solve({matrix, own}, tasks) : Structure();
    const Structure& whole = structure.is_partial ? with_others : structure;
    if ((with.exp || with.power) && !settings.at) add_functions(values, matrix, whole, with, tasks);
    if (with.has_other_form()) values.form = written_form(matrix, whole, with.form_kind, digits, tasks);
}

}  // namespace jordan
