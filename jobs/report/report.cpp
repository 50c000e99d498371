#include "jobs/report/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/derived/invariants.hpp"
#include "jobs/report/math_text.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// Unasked, roots get a few digits where that takes no time and little room.
constexpr size_t few_digits = 6;
constexpr size_t most_unasked_roots = 96;

bool are_quickly_found(const Field& field, const FieldPolynomial& factor) {
    return (factor.size() - 1) * field.degree() <= (field.is_q() ? 24 : 48) &&
           std::ranges::all_of(factor, [](const Element& each) { return each.bits() <= 600; });
}

class Report {
public:
    Report(const Result& result, Page& page)
        : result_(result),
          with_(result.with),
          page_(page),
          structure_(result.over_any_field()),
          field_(*structure_.field),
          numerals_(structure_.field) {}

    void write() {
        heading();
        if (!structure_.factors.empty()) eigenvalues();
        if (with_.invariants) invariants();
        if (structure_.order > largest_shown_order) {
            in_brief();
        } else if (structure_.order > 0) {
            if (with_.annihilators) annihilators();
            for (const FieldFactor& factor : structure_.factors) {
                if (with_.basis) basis(factor);
                if (with_.chains) chains(factor);
            }
            if (with_.form) form();
            if (with_.exp || with_.power) functions();
        }
        if (result_.timings) timings();
    }

private:
    std::string polynomial(const FieldPolynomial& own) const {
        return '$' + abridged(numerals_.text(own), page_.room()) + '$';
    }
    std::string roots(const FieldFactor& factor) const {
        return roots_in_words(numerals_, factor.polynomial, page_.room());
    }

    std::string tuple(const auto& vector, const auto& write) const {
        std::vector<std::string> entries;
        for (const auto& entry : vector) entries.push_back(abridged(write(entry), page_.room()));
        return fmt::format("$vector({})$", fmt::join(entries, ", "));
    }

    void heading() {
        const std::string_view verdict = !structure_.diagonalizable   ? ""
                                         : *structure_.diagonalizable ? ", diagonalizable"
                                                                      : ", not diagonalizable";
        page_.title(result_.id, fmt::format("order {}{}{}{} (proven)", structure_.order,
                                            field_.is_q() ? "" : " over " + field_.name(), verdict,
                                            structure_.is_partial ? ", one factor only" : ""));
        if (!result_.account.read_as.empty()) page_.remark("read as " + result_.account.read_as);
        explain_z(numerals_, page_);
    }

    /// With as many digits as tell them apart, within reason.
    std::vector<std::string> unasked_decimals(const FieldPolynomial& factor) const {
        Tasks alone;
        for (size_t digits = with_.digits == 0 ? few_digits : with_.digits;; digits *= 2) {
            std::vector<std::string> texts = listed_decimals(roots_as_text(numerals_, factor, digits, alone));
            if (with_.digits != 0 || digits > 32 ||
                std::set(texts.begin(), texts.end()).size() == texts.size())
                return texts;
        }
    }

    /// Then digits would say no more.
    static bool is_gaussian_integer(std::string_view exact) {
        return !exact.empty() && exact.find_first_not_of("0123456789+-* I") == std::string_view::npos;
    }

    void eigenvalues() {
        TextRows rows{{"eigenvalue", "multiplicity", "Jordan blocks"}};
        size_t listed = 0;
        bool lacks_digits = false;
        for (size_t i = 0; const FieldFactor& factor : structure_.factors) {
            const size_t degree = factor.polynomial.size() - 1;
            rows.push_back({roots(factor),
                            fmt::format("{}{}", factor.multiplicity, degree > 1 ? " each" : ""),
                            blocks_in_words(factor.blocks)});
            if (with_.eigenvalues) {
                const std::vector<Root>& own = result_.values->roots[i++];
                if (is_gaussian_integer(own.at(0).exact)) continue;
                for (const std::string& text : listed_decimals(own)) rows.push_back({" ≈ $" + text + '$'});
            } else if (!field_.is_finite() && (degree > 2 || (degree == 2 && with_.digits != 0))) {
                const bool is_shown =
                    are_quickly_found(field_, factor.polynomial) && (listed += degree) <= most_unasked_roots;
                if (is_shown)
                    rows.push_back(
                        {fmt::format(" ≈ ${}$", fmt::join(unasked_decimals(factor.polynomial), "$, $"))});
                lacks_digits = lacks_digits || !is_shown;
            }
        }
        page_.table(rows, "lrl", true);
        if (lacks_digits) page_.hint("\n--with eigenvalues gives the digits of all roots.");
    }

    /// Of each factor to its exponent.
    std::string product_of(const auto& exponent) const {
        std::vector<FieldPower> powers;
        for (const FieldFactor& factor : structure_.factors) {
            if (const size_t own = exponent(factor); own > 0) powers.push_back({factor.polynomial, own});
        }
        return product_in_words(numerals_, powers, page_.room());
    }

    /// Each with how often it stands.
    std::vector<std::pair<std::string, size_t>> invariant_runs() const {
        std::set<size_t> ends;
        for (const FieldFactor& factor : structure_.factors) {
            size_t end = 0;
            for (const auto& [size, count] : runs_of(factor.blocks)) ends.insert(end += count);
        }
        std::vector<std::pair<std::string, size_t>> runs;
        for (size_t start = 0; const size_t end : ends) {
            runs.emplace_back(product_of([&](const FieldFactor& f) {
                                  return start < f.blocks.size() ? f.blocks[start] : 0;
                              }),
                              end - start);
            start = end;
        }
        return runs;
    }

    void invariants() {
        TextRows rows{{"characteristic polynomial"}, {"minimal polynomial"}};
        std::vector<std::pair<std::string, size_t>> runs;
        if (structure_.is_partial) {
            // The other factors are not at hand, so these are as they multiply out.
            for (const FieldPolynomial& each : structure_.invariant_factors) {
                if (std::string text = polynomial(each); runs.empty() || runs.back().first != text)
                    runs.emplace_back(std::move(text), 0);
                ++runs.back().second;
            }
            rows[0].push_back(polynomial(characteristic_polynomial(structure_)));
        } else {
            runs = invariant_runs();
            rows[0].push_back(product_of([](const FieldFactor& factor) { return factor.multiplicity; }));
        }
        rows[1].push_back(runs.empty() ? "1" : runs[0].first);
        for (const auto& [text, count] : runs)
            rows.push_back({rows.size() == 2 ? "invariant factors" : "",
                            count > 1 ? fmt::format("{}, {} times", text, count) : text});
        page_.table(rows, "l", false);
    }

    void annihilators() {
        TextRows rows;
        for (const std::vector<size_t>& exponents : structure_.annihilators) {
            rows.push_back({fmt::format("$e{}$", rows.size() + 1), product_of([&](const FieldFactor& factor) {
                                return exponents[&factor - structure_.factors.data()];
                            })});
        }
        page_.sentence("Minimal annihilating polynomials of the basis vectors:");
        page_.table(rows, "l", false);
    }

    void basis(const FieldFactor& factor) {
        TextRows rows;
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            rows.push_back({fmt::format("rank {}", factor.blocks[i]),
                            tuple(factor.basis[i], [&](const Element& x) { return numerals_.text(x); })});
        page_.sentence("Jordan-Krylov basis for " + polynomial(factor.polynomial) + ':');
        page_.table(rows, "l", false);
    }

    void chains(const FieldFactor& factor) {
        TextRows rows;
        for (size_t i = 0; i < factor.chains.size(); ++i) {
            for (size_t k = 0; k < factor.chains[i].size(); ++k) {
                rows.push_back({k == 0 ? fmt::format("chain {}", i + 1) : "",
                                fmt::format("$v{}$ = {}", k + 1,
                                            tuple(factor.chains[i][k], [&](const FieldPolynomial& x) {
                                                return numerals_.text(x, "a");
                                            }))});
            }
        }
        page_.sentence(fmt::format("Jordan chains at {}, with $(A - a)*v1$ = 0, $(A - a)*v2$ = $v1$, ...:",
                                   factor.polynomial.size() == 2
                                       ? "$a$ = " + roots(factor)
                                       : "each root $a$ of " + polynomial(factor.polynomial)));
        page_.table(rows, "l", false);
    }

    /// Why a form shows no eigenvalues where the reader expects them.
    void explain_companions() {
        if (with_.form_kind != FormKind::rational) return;
        bool has_companions = std::ranges::any_of(
            structure_.factors, [](const FieldFactor& each) { return each.polynomial.size() > 2; });
        for (size_t i = 1; structure_.form && i < structure_.order; ++i)
            has_companions = has_companions || !structure_.form->form[i][i - 1].is_zero();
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
        const WrittenForm own = structure_.form ? WrittenForm{numerals_.text(structure_.form->form),
                                                              numerals_.text(structure_.form->transform)}
                                                : result_.values->form.value();
        constexpr std::array names{"rational Jordan", "complex Jordan", "real Jordan", "Frobenius"};
        page_.sentence(fmt::format(
            "The {} form $J$, with $A$ $P$ = $P$ $J${}:", names.at(static_cast<size_t>(with_.form_kind)),
            own.is_exact ? "" : " up to rounding"));
        page_.matrix("J", own.form);
        page_.matrix("P", own.transform);
        explain_companions();
    }

    /// Each sum over roots gets a name for its polynomial.
    void functions() {
        std::vector<std::string> polynomials;
        const auto with_names = [&](TextRows rows) {
            constexpr std::string_view opening = "RootSum(";
            for (auto& row : rows) {
                for (std::string& entry : row) {
                    for (size_t at = 0; (at = entry.find(opening, at)) != std::string::npos;) {
                        at += opening.size();
                        const std::string own = entry.substr(at, entry.find(", Lambda", at) - at);
                        const size_t index = std::ranges::find(polynomials, own) - polynomials.begin();
                        if (index == polynomials.size()) polynomials.push_back(own);
                        entry.replace(at, own.size(), fmt::format("f{}", index + 1));
                    }
                }
            }
            return rows;
        };
        if (with_.exp) page_.matrix("exp(A*t)", with_names(result_.values->exp));
        if (with_.power) page_.matrix("A^k", with_names(result_.values->power));
        if (polynomials.empty()) return;
        TextRows rows;
        for (const std::string& each : polynomials)
            rows.push_back(
                {fmt::format("$f{}$ =", rows.size() + 1), '$' + abridged(each, page_.room()) + '$'});
        page_.sentence("The sums run over the roots $a$ of");
        page_.table(rows, "l", false);
    }

    std::string block_in_words(const FieldFactor& factor, size_t size) const {
        const size_t degree = factor.polynomial.size() - 1;
        if (degree > 1 && with_.form_kind == FormKind::rational)
            return size == 1 ? "companion matrix of " + polynomial(factor.polynomial)
                             : fmt::format("chain of {} companion matrices of {}", size,
                                           polynomial(factor.polynomial));
        return fmt::format("Jordan block of size {} at {}{}", size,
                           degree == 1   ? ""
                           : degree == 2 ? "each of "
                                         : "each of the ",
                           roots(factor));
    }

    void in_brief() {
        if (with_.form) {
            TextRows rows{{"count", "block"}};
            if (with_.form_kind == FormKind::frobenius && !structure_.is_partial) {
                for (const auto& [text, count] : invariant_runs())
                    rows.push_back({std::to_string(count), "companion matrix of " + text});
            }
            for (const FieldFactor& factor : structure_.factors) {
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
        if (with_.needs_basis() || with_.annihilators || with_.has_functions())
            page_.hint(fmt::format("\nAbove order {}, vectors and matrices are given only with --json.",
                                   largest_shown_order));
    }

    void timings() {
        TextRows rows{{"phase", "seconds"}};
        for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase)
            rows.push_back(
                {std::string(phase_names[phase]), fmt::format("{:.4f}", result_.timings.value()[phase])});
        rows.push_back({"elapsed", fmt::format("{:.4f}", result_.seconds.value_or(0))});
        page_.table(rows, "lr", true);
    }

    const Result& result_;
    const Extras& with_;
    Page& page_;
    FieldStructure structure_;
    const Field& field_;
    Numerals numerals_;
};

}  // namespace

Extras shown_in_report(const Extras& with, size_t order) {
    if (order <= largest_shown_order) return with;
    return {.invariants = with.invariants, .eigenvalues = with.eigenvalues, .digits = with.digits};
}

std::string report_of(const Result& result, Page& page) {
    if (!result.failed()) Report(result, page).write();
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
