#include "jobs/solve/answers.hpp"

#include "core/derived/ball_functions.hpp"
#include "core/derived/eigenprojector.hpp"
#include "core/derived/orders.hpp"
#include "core/derived/parts.hpp"
#include "core/derived/powers.hpp"
#include "core/derived/vectors.hpp"
#include "core/routes/parameters/cases.hpp"
#include "core/solve.hpp"
#include "jobs/syntax/functions.hpp"
#include "jobs/values/ball_values.hpp"
#include "jobs/values/interpolation.hpp"
#include "jobs/values/matrix_function.hpp"

namespace jordan {
namespace {

class Answers {
public:
    Answers(WrittenValues& values, const FieldMatrix& matrix, const Structure& structure,
            const FieldVector* vector, const Settings& settings, const Extras& with, Tasks& tasks)
        : values_(values),
          matrix_(matrix),
          structure_(structure),
          vector_(vector),
          settings_(settings),
          with_(with),
          tasks_(tasks),
          numerals_(matrix.field),
          digits_(with.digits == 0 ? usual_digits : with.digits) {
        if (vector != nullptr && settings.vector.is_row) transposed_ = matrix.transposed();
    }

    void add() {
        if (vector_ != nullptr) values_.vector = numerals_.expr(FieldRows{*vector_}).front();
        values_.is_row_vector = transposed_.has_value();
        values_.function = settings_.function;
        values_.at = settings_.at;
        if (with_.decimals) values_.decimals = digits_;
        if (with_.stability || with_.limit) add_long_run();
        if (values_.at && with_.power) add_power_at(whole_number(*values_.at).value());
        if (values_.at && with_.exp) add_exp_at(*values_.at);
        // f(A) must exist, whichever part of it a vector needs.
        for (size_t i = 0; with_.function && i < structure_.factors.size(); ++i)
            elementary_function(values_.function.value())(numerals_, structure_.factors[i]);
        if (with_.function && with_.decimals && has_long_formulas())
            add_interpolated(values_.function.value());
        if (lacks_function() || (!values_.at && (with_.exp || with_.power))) add_closed_forms();
        if (with_.parts) {
            const ChevalleyParts parts = chevalley_parts(matrix_, structure_, tasks_);
            values_.matrices["semisimple"] = {numerals_.expr(parts.semisimple), ""};
            values_.matrices["nilpotent"] = {numerals_.expr(parts.nilpotent), ""};
        }
        if (with_.drazin)
            values_.matrices["drazin"] = {numerals_.expr(drazin_inverse(matrix_, structure_, tasks_)), ""};
        if (with_.order) values_.order = multiplicative_order(structure_);
        if (with_.centralizer) values_.centralizer = centralizer_dimension(structure_);
        if (structure_.special && structure_.order > 0) add_exceptions(*structure_.special);
    }

private:
    /// A row times f(A) is f of the transpose times a column.
    const FieldMatrix& acting() const { return transposed_ ? *transposed_ : matrix_; }

    DecimalRows of_constants(ExprRows exact) const {
        return with_.decimals ? decimal_rows(exact, matrix_.field, digits_)
                              : DecimalRows{std::move(exact), ""};
    }

    /// The projectors divide by differences of eigenvalues, and a power by an eigenvalue with a longer block.
    void add_exceptions(const SpecialCases& special) {
        const Field& field = *matrix_.field;
        const auto add = [&](const char* key, bool has_meetings, const FieldVector& divisors) {
            FieldVector& all = values_.exceptions[key] = special.undefined;
            for (const FieldVector& more :
                 {has_meetings ? special.meetings : FieldVector(), zeros_and_poles(field, divisors, tasks_)})
                std::ranges::copy_if(more, std::back_inserter(all),
                                     [&](const Element& each) { return std::ranges::count(all, each) == 0; });
        };
        FieldVector roots;
        for (const FactorStructure& factor : structure_.factors) {
            if (factor.blocks.front() > 1) roots.push_back(factor.polynomial[0]);
        }
        if (with_.exp) add("exp", true, {});
        if (with_.power && !values_.at) add("power", true, roots);
        if (!with_.form) return;
        const JordanForm form = structure_.form
                                    ? *structure_.form
                                    : (with_.form_kind == FormKind::frobenius ? frobenius_form : jordan_form)(
                                          matrix_, structure_, tasks_);
        add("form", with_.form_kind == FormKind::complex, {determinant_of(field, form.transform, tasks_)});
    }

    void add_long_run() {
        Spectrum spectrum(matrix_, structure_, tasks_);
        for (const Time time : {Time::continuous, Time::discrete}) {
            if (with_.stability)
                values_.growth.at(static_cast<size_t>(time)) =
                    written_growth(spectrum, structure_, time, digits_, tasks_);
            const Boundedness own = with_.limit ? spectrum.boundedness(time) : Boundedness();
            if (time == Time::continuous && own.settles) values_.limits["exp"] = projector_at(Element());
            if (time == Time::continuous || !own.is_bounded) continue;
            values_.limits["mean"] = projector_at(matrix_.field->one());
            if (own.settles) values_.limits["power"] = values_.limits["mean"];
        }
        values_.markov = markov_chain(matrix_, tasks_);
    }

    ExprRows projector_at(const Element& eigenvalue) const {
        if (with_.is_in_brief && vector_ == nullptr) return {};
        const auto n = static_cast<double>(matrix_.order());
        if (vector_ == nullptr)
            tasks_.require_memory(200 * n * n, "the entries of the limit", "give a --vector");
        std::array<SparseFieldRows, 2> sides;
        if (std::ranges::count(structure_.factors, FieldPolynomial{-eigenvalue, matrix_.field->one()},
                               &FactorStructure::polynomial) > 0)
            tasks_.for_each(2, [&](size_t side) {
                sides.at(side) =
                    eigenvectors_at(side == 0 ? acting() : acting().transposed(), eigenvalue, tasks_);
            });
        const Eigenprojector projector(matrix_, std::move(sides[0]), std::move(sides[1]));
        return numerals_.expr(vector_ == nullptr ? projector.rows(tasks_)
                                                 : FieldRows{projector.times(*vector_, tasks_)});
    }

    void add_power_at(const Integer& k) {
        // Ten times the digits of an entry that is read.
        const size_t most_bits = 34 * settings_.read.limits.digits;
        values_.matrices["power"] = of_constants(numerals_.expr(
            vector_ == nullptr
                ? exact_power(matrix_, structure_, k, most_bits, tasks_)
                : FieldRows{exact_power(acting(), structure_, k, *vector_, most_bits, tasks_)}));
    }

    void add_exp_at(const Expr& time) {
        const auto approximate = [&](slong bits) {
            const Ball t = BallValues(rationals(), bits)(time);
            if (!t.is_finite()) refuse("the time " + to_string(time) + " is undefined");
            return vector_ == nullptr ? exponential_at(matrix_, t, tasks_)
                                      : exponential_at(acting(), t, *vector_, tasks_);
        };
        values_.matrices["exp"] =
            matrix_.order() == 0 ? DecimalRows() : decimal_rows(approximate, matrix_.order(), digits_);
    }

    bool lacks_function() const { return with_.function && !values_.matrices.contains("function"); }

    /// Otherwise the decimals come from the closed form, which is exact on a branch cut too.
    bool has_long_formulas() const {
        return std::ranges::any_of(structure_.factors,
                                   [](const FactorStructure& each) { return each.polynomial.degree() > 8; });
    }

    void add_interpolated(const Expr& f) {
        const auto approximate = [&](slong bits) {
            const std::vector<Ball> p =
                interpolant(f, structure_, bits + 2 * static_cast<slong>(matrix_.order()), tasks_);
            return vector_ == nullptr ? polynomial_at(p, matrix_, tasks_)
                                      : polynomial_at(p, acting(), *vector_, tasks_);
        };
        values_.matrices["function"] = decimal_rows(approximate, matrix_.order(), digits_);
    }

    void add_closed_forms() {
        const auto n = static_cast<double>(structure_.order);
        if (vector_ == nullptr)
            tasks_.require_memory(120 * n * n, "the entries of a function of the matrix", "give a --vector");
        std::vector<MatrixFunction::Wanted> wanted;
        std::vector<std::string_view> keys;
        const auto want = [&](std::string_view key, ScalarFunction f, size_t digits) {
            keys.push_back(key);
            wanted.push_back({std::move(f), digits});
        };
        if (with_.exp && !values_.at) want("exp", exponential(), values_.decimals);
        if (with_.power && !values_.at) want("power", power_to_k(), values_.decimals);
        if (lacks_function()) want("function", elementary_function(settings_.function.value()), 0);
        const Structure reached =
            vector_ == nullptr ? Structure() : structure_on(*vector_, acting(), structure_, tasks_);
        std::vector<ExprRows> found =
            MatrixFunction(acting(), vector_ == nullptr ? structure_ : reached, vector_).of(wanted, tasks_);
        for (size_t i = 0; i < keys.size(); ++i)
            values_.matrices[keys[i]] = keys[i] == "function" ? of_constants(std::move(found[i]))
                                                              : DecimalRows{std::move(found[i]), ""};
    }

    WrittenValues& values_;
    const FieldMatrix& matrix_;
    const Structure& structure_;
    const FieldVector* vector_;
    const Settings& settings_;
    const Extras& with_;
    Tasks& tasks_;
    Numerals numerals_;
    size_t digits_;
    std::optional<FieldMatrix> transposed_;
};

}  // namespace

void add_answers(WrittenValues& values, const FieldMatrix& matrix, const Structure& structure,
                 const FieldVector* vector, const Settings& settings, const Extras& with, Tasks& tasks) {
    Answers(values, matrix, structure, vector, settings, with, tasks).add();
}

bool needs_all_factors(const Settings& settings, const Extras& with, size_t order) {
    Extras others = with;
    others.eigenvalues = false;
    if (settings.at) others.exp = false;
    if (settings.at && with.power)
        others.power = with.on_vector && !is_taken_step_by_step(whole_number(*settings.at).value(), order);
    return others.has_values();
}

SparseFieldRows eigenvectors_at(const FieldMatrix& matrix, const Element& eigenvalue, Tasks& tasks) {
    Request request;
    request.factor = {-eigenvalue, matrix.field->one()};
    request.with.basis = true;
    return std::move(solve({matrix, request}, tasks).factors.at(0).basis);
}

}  // namespace jordan
