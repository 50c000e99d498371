#include "jobs/report/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/derived/invariants.hpp"
#include "core/derived/vectors.hpp"
#include "core/expr/notation.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// Unasked, roots get a few digits where that takes no time and little room.
constexpr size_t most_unasked_roots = 96;

bool are_quickly_found(const Field& field, const FieldPolynomial& factor) {
    return factor.degree() * field.degree() <= (field.is_q() ? 24 : 48) &&
           std::ranges::all_of(factor.coefficients(), [](const Element& each) { return each.bits() <= 600; });
}

class Report {
public:
    Report(const Result& result, Page& page)
        : result_(result),
          with_(result.with),
          page_(page),
          structure_(result.structure()),
          field_(*structure_.field),
          numerals_(structure_.field) {}

    void write() {
        heading();
        if (!structure_.factors.empty())
            parameters_of(field_).empty() ? eigenvalues() : report_cases(structure_, page_);
        if (with_.invariants) invariants();
        if (structure_.order > 0 && structure_.order <= largest_shown_order) vectors_and_form();
        if (structure_.order > 0 && result_.values) {
            report_long_run(result_, page_);
            report_functions(result_, page_);
        }
        if (result_.values) report_exceptions(result_, page_);
        if (structure_.order > largest_shown_order) in_brief();
        if (result_.timings) timings();
    }

private:
    void vectors_and_form() {
        if (with_.annihilators) annihilators();
        if (with_.steps) report_steps(result_, page_);
        for (const FactorStructure& factor : structure_.factors) {
            if (with_.basis) basis(factor);
            if (with_.chains && !(with_.steps && has_chains_as_columns(result_))) chains(factor);
        }
        if (with_.form) form();
    }

    Expr shown(Expr exact) const {
        return abridged(
            is_shown_in_decimals(result_) ? with_short_decimals(std::move(exact)) : std::move(exact),
            page_.room());
    }
    Phrase polynomial(const FieldPolynomial& own) const { return shown(numerals_.expr(own)); }
    Phrase roots(const FactorStructure& factor) const {
        if (factor.polynomial.degree() == 1) return shown(numerals_.expr(-factor.polynomial[0]));
        if (factor.polynomial.degree() > 2) return "roots of " + polynomial(factor.polynomial);
        return roots_in_words(numerals_, factor.polynomial, page_.room());
    }
    static Expr numbered(char letter, size_t number) { return Expr::name(letter + std::to_string(number)); }

    Phrase tuple(const auto& vector, const auto& write) const {
        Expr all = Expr::call("vector");
        for (const auto& entry : vector) all.parts.push_back(abridged(write(entry), page_.room()));
        return all;
    }

    void heading() {
        const std::string_view verdict = !structure_.diagonalizable   ? ""
                                         : *structure_.diagonalizable ? ", diagonalizable"
                                                                      : ", not diagonalizable";
        const std::vector<std::string> names = parameters_of(field_);
        page_.title(result_.id,
                    fmt::format("order {}{}{}{} (proven)", structure_.order,
                                field_.constants().is_q() ? "" : " over " + field_.name(),
                                names.empty() ? std::string(verdict)
                                              : fmt::format(", parameter{} {}", names.size() > 1 ? "s" : "",
                                                            fmt::join(names, ", ")),
                                part_shown(structure_)));
        if (!result_.account.read_as.empty()) page_.remark("read as " + result_.account.read_as);
        if (!result_.account.set.empty()) page_.remark("at " + result_.account.set);
        if (const auto kind = static_cast<size_t>(result_.account.as); kind > 0)
            page_.remark(
                fmt::format("the {} of the graph",
                            std::array{"Laplacian", "random walk", "non-backtracking matrix"}.at(kind - 1)));
        explain_z(numerals_, page_);
    }

    /// With as many digits as tell them apart, within reason.
    Phrase unasked_decimals(const FieldPolynomial& factor) const {
        Tasks alone;
        for (size_t digits = with_.digits == 0 ? few_digits : with_.digits;; digits *= 2) {
            const std::vector<Expr> listed = listed_decimals(written_roots(numerals_, factor, digits, alone));
            const auto is_unique = [&](const Expr& each) { return std::ranges::count(listed, each) == 1; };
            if (with_.digits == 0 && digits <= 32 && !std::ranges::all_of(listed, is_unique)) continue;
            Phrase all = " ≈ ";
            for (const Expr& each : listed) all += Phrase(&each == listed.data() ? "" : ", ") + each;
            return all;
        }
    }

    /// Then digits would say no more.
    static bool is_gaussian_integer(const std::optional<Expr>& exact) {
        return exact && to_string(*exact).find_first_not_of("0123456789+-* I") == std::string::npos;
    }

    void eigenvalues() {
        PhraseRows rows{{"eigenvalue", "multiplicity", "Jordan blocks"}};
        size_t listed = 0;
        bool lacks_digits = false;
        for (size_t i = 0; const FactorStructure& factor : structure_.factors) {
            const size_t degree = factor.polynomial.degree();
            rows.push_back({roots(factor),
                            fmt::format("{}{}", factor.multiplicity, degree > 1 ? " each" : ""),
                            blocks_in_words(factor.blocks)});
            if (with_.eigenvalues) {
                const std::vector<Root>& own = result_.values->roots[i++];
                if (is_gaussian_integer(own.at(0).exact)) continue;
                for (const Expr& each : listed_decimals(own)) rows.push_back({Phrase(" ≈ ") + each});
            } else if (!field_.is_finite() && !field_.has_parameters() &&
                       (degree > 2 ||
                        (degree == 2 && (with_.digits != 0 || is_shown_in_decimals(result_))))) {
                const bool is_shown =
                    are_quickly_found(field_, factor.polynomial) && (listed += degree) <= most_unasked_roots;
                if (is_shown) rows.push_back({unasked_decimals(factor.polynomial)});
                lacks_digits = lacks_digits || !is_shown;
            }
        }
        if (!structure_.factors.empty() || !structure_.simple) page_.table(rows, "lrl", true);
        if (const size_t simple = structure_.simple.value_or(0); simple > 0)
            page_.sentence(fmt::format("{}{} simple.",
                                       structure_.factors.empty() ? "All eigenvalues"
                                       : simple == 1              ? "The other eigenvalue"
                                                     : fmt::format("The other {} eigenvalues", simple),
                                       simple == 1 && !structure_.factors.empty() ? " is" : " are"));
        if (lacks_digits) page_.hint("\n--with eigenvalues gives the digits of all roots.");
    }

    /// Of each factor to its exponent.
    Phrase product_of(const auto& exponent) const {
        std::vector<FieldPower> powers;
        for (const FactorStructure& factor : structure_.factors) {
            if (const size_t own = exponent(factor); own > 0) powers.push_back({factor.polynomial, own});
        }
        return factored(numerals_, powers, page_.room());
    }

    /// Each with how often it stands.
    std::vector<std::pair<Phrase, size_t>> invariant_runs() const {
        std::set<size_t> ends;
        for (const FactorStructure& factor : structure_.factors) {
            size_t end = 0;
            for (const auto& [size, count] : runs_of(factor.blocks)) ends.insert(end += count);
        }
        std::vector<std::pair<Phrase, size_t>> runs;
        for (size_t start = 0; const size_t end : ends) {
            runs.emplace_back(product_of([&](const FactorStructure& f) {
                                  return start < f.blocks.size() ? f.blocks[start] : 0;
                              }),
                              end - start);
            start = end;
        }
        return runs;
    }

    void invariants() {
        PhraseRows rows{{"characteristic polynomial"}, {"minimal polynomial"}};
        std::vector<std::pair<Phrase, size_t>> runs;
        if (structure_.is_partial) {
            // The other factors are not at hand, so these are as they multiply out.
            for (const FieldPolynomial& each : structure_.invariant_factors) {
                if (Phrase text = polynomial(each); runs.empty() || runs.back().first != text)
                    runs.emplace_back(std::move(text), 0);
                ++runs.back().second;
            }
            rows[0].push_back(polynomial(characteristic_polynomial(structure_)));
        } else {
            runs = invariant_runs();
            rows[0].push_back(product_of([](const FactorStructure& factor) { return factor.multiplicity; }));
        }
        rows[1].push_back(runs.empty() ? Phrase("1") : runs[0].first);
        for (const auto& [text, count] : runs)
            rows.push_back({rows.size() == 2 ? "invariant factors" : "",
                            count > 1 ? text + fmt::format(", {} times", count) : text});
        page_.table(rows, "l", false);
    }

    void annihilators() {
        PhraseRows rows;
        for (const std::vector<size_t>& exponents : structure_.annihilators) {
            rows.push_back({numbered('e', rows.size() + 1), product_of([&](const FactorStructure& factor) {
                                return exponents[&factor - structure_.factors.data()];
                            })});
        }
        page_.sentence("Minimal annihilating polynomials of the basis vectors:");
        page_.table(rows, "l", false);
    }

    void basis(const FactorStructure& factor) {
        PhraseRows rows;
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            rows.push_back({fmt::format("rank {}", factor.blocks[i]),
                            tuple(dense(factor.basis[i], structure_.order),
                                  [&](const Element& x) { return numerals_.expr(x); })});
        page_.sentence("Jordan-Krylov basis for " + polynomial(factor.polynomial) + ":");
        page_.table(rows, "l", false);
    }

    void chains(const FactorStructure& factor) {
        PhraseRows rows;
        const EntryChains all = field_.has_parameters() ? chains_of(factor, structure_.order)
                                                        : short_chains(factor, structure_.order);
        for (size_t i = 0; i < all.size(); ++i) {
            for (size_t k = 0; k < all[i].size(); ++k) {
                rows.push_back(
                    {k == 0 ? fmt::format("chain {}", i + 1) : "",
                     Phrase(numbered('v', k + 1)) + " = " +
                         tuple(all[i][k], [&](const FieldPolynomial& x) { return numerals_.expr(x, "a"); })});
            }
        }
        page_.sentence("Jordan chains at " +
                       (factor.polynomial.degree() == 1
                            ? "$a$ = " + roots(factor)
                            : "each root $a$ of " + polynomial(factor.polynomial)) +
                       ", with $(A - a)*v1$ = 0, $(A - a)*v2$ = $v1$, ...:");
        page_.table(rows, "l", false);
    }

    /// Why a form shows no eigenvalues where the reader expects them.
    void explain_companions() {
        if (with_.form_kind != FormKind::rational) return;
        bool has_companions = std::ranges::any_of(
            structure_.factors, [](const FactorStructure& each) { return each.polynomial.degree() > 1; });
        for (size_t i = 1; structure_.form && i < structure_.order; ++i)
            has_companions =
                has_companions || std::ranges::count(structure_.form->form[i], i - 1, &Component::index) > 0;
        if (!has_companions) return;
        page_.sentence(
            "This $J$ stays within the field of the entries, so companion matrices stand for the eigenvalues "
            "that lie outside it.");
        const std::string_view form =
            structure_.diagonalizable.value_or(false) ? "a diagonal J" : "them on the diagonal";
        page_.hint(field_.is_finite() ? fmt::format("A --field that holds them gives {}.", form)
                                      : fmt::format("--form complex gives {}.", form));
    }

    void form() {
        const WrittenForm own = structure_.form
                                    ? WrittenForm{numerals_.expr(dense(structure_.form->form)),
                                                  numerals_.expr(dense(structure_.form->transform))}
                                    : result_.values->form.value();
        constexpr std::array names{"rational Jordan", "complex Jordan", "real Jordan", "Frobenius"};
        page_.sentence(fmt::format(
            "The {} form $J$, with $A$ $P$ = $P$ $J${}:", names.at(static_cast<size_t>(with_.form_kind)),
            own.is_exact && !is_shown_in_decimals(result_) ? "" : " up to rounding"));
        page_.matrix(Expr::name("J"), as_shown(own.form, result_));
        page_.matrix(Expr::name("P"), as_shown(own.transform, result_));
        explain_companions();
    }

    Phrase block_in_words(const FactorStructure& factor, size_t size) const {
        const size_t degree = factor.polynomial.degree();
        if (degree > 1 && with_.form_kind == FormKind::rational)
            return (size == 1 ? "companion matrix of "
                              : fmt::format("chain of {} companion matrices of ", size)) +
                   polynomial(factor.polynomial);
        return fmt::format("Jordan block of size {} at {}", size,
                           degree == 1   ? ""
                           : degree == 2 ? "each of "
                                         : "each of the ") +
               roots(factor);
    }

    void in_brief() {
        if (with_.form) {
            PhraseRows rows{{"count", "block"}};
            if (with_.form_kind == FormKind::frobenius && !structure_.is_partial) {
                for (const auto& [text, count] : invariant_runs())
                    rows.push_back({std::to_string(count), "companion matrix of " + text});
            }
            for (const FactorStructure& factor : structure_.factors) {
                for (const auto& [size, count] : runs_of(factor.blocks)) {
                    if (with_.form_kind != FormKind::frobenius)
                        rows.push_back({std::to_string(count), block_in_words(factor, size)});
                }
            }
            if (rows.size() > 1) {
                page_.sentence(structure_.is_partial ? "Among the blocks on the diagonal of $J$ are:"
                                                     : "$J$ has these blocks on its diagonal:");
                page_.table(rows, "rl", true);
                if (with_.form_kind == FormKind::real)
                    page_.sentence(
                        "The blocks at a complex pair join into one real block of twice the size.");
                explain_companions();
            }
        }
        if (with_.needs_basis() || with_.annihilators || with_.has_matrices())
            page_.hint(fmt::format("\nAbove order {}, {}vectors and matrices are given only with --json.",
                                   largest_shown_order, with_.steps ? "there are no steps, and " : ""));
    }

    void timings() {
        PhraseRows rows{{"phase", "seconds"}};
        for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase)
            rows.push_back(
                {std::string(phase_names[phase]), fmt::format("{:.4f}", result_.timings.value()[phase])});
        rows.push_back({"elapsed", fmt::format("{:.4f}", result_.seconds.value_or(0))});
        page_.table(rows, "lr", true);
    }

    const Result& result_;
    const Extras& with_;
    Page& page_;
    const Structure& structure_;
    const Field& field_;
    Numerals numerals_;
};

}  // namespace

Extras shown_in_report(Extras with, size_t order, bool prefers_decimals) {
    with.decimals = with.decimals || prefers_decimals;
    if (order <= largest_shown_order) return with;
    with.annihilators = with.basis = with.chains = with.form = with.parts = with.drazin = with.steps = false;
    if (!with.on_vector) with.exp = with.power = with.function = false;
    with.is_in_brief = true;
    return with;
}

std::string report_of(const Result& result, Page& page) {
    if (result.failed()) return page.finish();
    const Field& field = *result.structure().field;
    field.has_parameters() ? Report(result, *Page::with_letters(page, field)).write()
                           : Report(result, page).write();
    return page.finish();
}

std::string asides_of(const Result& result) {
    std::string text;
    for (const std::string& warning : result.account.warnings)
        text += fmt::format("jordan: warning: {}\n", for_terminal(warning));
    if (const auto* failure = std::get_if<Failure>(&result.answer))
        text += fmt::format("jordan: {}\n", for_terminal(failure->what()));
    return text;
}

}  // namespace jordan
