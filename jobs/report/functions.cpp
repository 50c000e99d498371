// Functions of the matrix, its parts, its order and its centralizer, in a report.
#include <fmt/format.h>

#include "core/expr/notation.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"

namespace jordan {
namespace {

/// Beyond this many characters, a matrix of formulas would fill pages.
constexpr size_t longest_shown_formulas = 12'000;

Expr name_of_sum(size_t index) {
    return Expr::name('f' + std::to_string(index + 1));
}

/// Each sum over roots gets a name for its polynomial.
void name_sums(Expr& expr, std::vector<Expr>& polynomials) {
    for (Expr& part : expr.parts) name_sums(part, polynomials);
    if (expr.word != "RootSum") return;
    const size_t index = std::ranges::find(polynomials, expr.parts[0]) - polynomials.begin();
    if (index == polynomials.size()) polynomials.push_back(expr.parts[0]);
    expr.parts[0] = name_of_sum(index);
}

class FunctionReport {
public:
    FunctionReport(const Result& result, Page& page)
        : result_(result), values_(*result.values), page_(page) {}

    void matrices() {
        const Expr a = Expr::name("A");
        const Expr t = values_.at.value_or(Expr::name("t"));
        show("exp", Expr::call("exp", !values_.at ? a * t : t == Expr::count(1) ? a : Expr(t).as_base() * a));
        show("power", Expr::power(a, values_.at.value_or(Expr::name("k"))));
        if (values_.function)
            show("function", Expr::call("f", a), "With $f(x)$ = " + Phrase(*values_.function) + ":");
        if (!polynomials_.empty()) explain_sums();
        show("semisimple", Expr::name("S"),
             "$A$ = $S + N$, where $S$ is semisimple, $N$ is nilpotent, and they commute:");
        show("nilpotent", Expr::name("N"));
        show("drazin", Expr::power(a, Expr::name("D")), "Drazin's inverse:");
    }

    void order() const {
        const Integer& order = values_.order;
        if (order.is_zero()) return page_.sentence("No power of $A$ is the identity.");
        const Structure& structure = result_.structure();
        const Field& field = *structure.field;
        const Phrase stated =
            "$A$ has the multiplicative order " + Phrase(abridged(Expr::number({order}), 60));
        if (!field.is_finite()) return page_.sentence(stated + ".");
        const size_t exponent = field.degree() * structure.order;
        Integer full;
        fmpz_pow_ui(full, field.characteristic(), exponent);
        fmpz_sub_ui(full, full, 1);
        const Phrase period =
            Expr::power(Expr::number({field.characteristic()}), Expr::count(exponent)) - Expr::count(1);
        page_.sentence(stated + (order == full ? ", the full period " + period + "."
                                               : ", short of the full period " + period + "."));
    }

private:
    void show(std::string_view key, const Expr& name, const Phrase& opening = {}) {
        if (!values_.matrices.contains(key) ||
            (result_.structure().order > largest_shown_order && values_.matrices.at(key).rows.size() > 1))
            return;
        auto [rows, radius] = values_.matrices.at(key);
        const bool has_variable = (key == "exp" || key == "power") && !values_.at;
        const bool is_rounded = !radius.empty() || (has_variable && values_.decimals > 0);
        const bool has_few_digits =
            is_rounded && is_shown_in_decimals(result_) && !result_.with.decimals && result_.with.digits == 0;
        if (!is_rounded && !has_variable) rows = as_shown(std::move(rows), result_);
        size_t length = 0;
        for (std::vector<Expr>& row : rows) {
            for (Expr& entry : row)
                length +=
                    to_string(has_few_digits ? entry = with_few_digits(std::move(entry)) : entry).size();
        }
        if (opening != Phrase()) page_.sentence(opening);
        if ((has_variable || (key == "function" && !is_rounded)) && length > longest_shown_formulas)
            return sum_up(key, name, length, is_rounded);
        for (std::vector<Expr>& row : rows) {
            for (Expr& entry : row) name_sums(entry, polynomials_);
        }
        const bool takes_vector = std::ranges::find(matrix_answers, key, &MatrixAnswer::key)->takes_vector;
        takes_vector ? show_product(name, rows, result_, page_) : page_.matrix(name, rows);
        if (!radius.empty() && radius != "0" && !has_few_digits)
            page_.sentence("Each entry is proven to within " + Phrase(signed_decimal(radius)) + ".");
    }

    void sum_up(std::string_view key, const Expr& name, size_t length, bool is_rounded) const {
        const Phrase terms = key == "exp"     ? "$t^j*exp(a*t)$"
                             : key == "power" ? "$binomial(k, j)*a^(k - j)$"
                                              : "derivative $j$ of $f$ at $a$";
        page_.sentence("Each entry of " + Phrase(name) + " combines " + terms +
                       ", for the eigenvalues $a$, and $j$ below their largest block. " +
                       fmt::format("In all that takes {} characters.", length));
        page_.hint(fmt::format("--json gives it whole{}{}.",
                               is_rounded || result_.structure().field->is_finite() ||
                                       result_.structure().field->has_parameters()
                                   ? ""
                                   : "; --decimals is shorter",
                               key == "function" ? "" : "; --at gives one value"));
    }

    void explain_sums() const {
        PhraseRows rows;
        for (const Expr& each : polynomials_)
            rows.push_back({Phrase(name_of_sum(rows.size())) + " =", abridged(each, page_.room())});
        page_.sentence("The sums run over the roots $a$ of");
        page_.table(rows, "l", false);
    }

    const Result& result_;
    const WrittenValues& values_;
    Page& page_;
    std::vector<Expr> polynomials_;
};

}  // namespace

void show_product(Expr name, const ExprRows& rows, const Result& result, Page& page) {
    if (!result.with.on_vector) return page.matrix(name, rows);
    const bool is_row = result.values->is_row_vector;
    name = is_row ? Expr::name("v") * name : name * Expr::name("v");
    if (rows[0].size() > largest_shown_order) {
        page.sentence(Phrase(name) + " = " + vector_in_brief(rows[0], result));
        return page.hint("--json has all its entries.");
    }
    ExprRows column;
    for (const Expr& entry : rows[0]) column.push_back({entry});
    page.matrix(name, is_row ? rows : column);
}

void report_functions(const Result& result, Page& page) {
    FunctionReport report(result, page);
    report.matrices();
    if (result.with.order) report.order();
    if (result.with.centralizer)
        page.sentence(fmt::format(
            "The matrices that commute with $A$ form a space of dimension {}{}.", result.values->centralizer,
            result.values->centralizer == result.structure().order ? ": the polynomials in $A$" : ""));
}

}  // namespace jordan
