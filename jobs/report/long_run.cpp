// Stability, limits and Markov chains, in sentences.
#include <fmt/format.h>

#include "core/expr/notation.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

class LongRun {
public:
    LongRun(const Result& result, Page& page)
        : result_(result), values_(*result.values), page_(page), numerals_(result.structure().field) {}

    void stability(Time time) const {
        const WrittenGrowth& growth = values_.growth.at(static_cast<size_t>(time));
        const bool is_discrete = time == Time::discrete;
        const bool is_on_boundary = growth.rate.radius == "0" && growth.rate.re == (is_discrete ? "1" : "0");
        const std::string boundary = is_discrete ? "the unit circle" : "the imaginary axis";
        const Phrase system = is_discrete ? "$x(k + 1)$ = $A$ $x(k)$ is " : "$dx/dt$ = $A$ $x$ is ";
        const Phrase cause = (growth.power > 0   ? fmt::format("a block of size {} at ", growth.power + 1)
                              : growth.count > 1 ? "the eigenvalues "
                                                 : "the eigenvalue ") +
                             deciding(growth);
        const Phrase pace = pace_of(growth, is_discrete, is_on_boundary);
        if (growth.verdict == Stability::marginal) {
            page_.sentence(system + "marginally stable: " + cause + " on " + boundary +
                           ", with blocks of size 1 only, so solutions stay bounded.");
        } else if (growth.verdict == Stability::unstable) {
            page_.sentence(system + "unstable: " + cause +
                           (is_on_boundary ? "" : (is_discrete ? ", outside " : ", right of ") + boundary) +
                           ", so solutions grow like " + pace + ".");
        } else if (is_discrete && growth.rate.re == "0") {
            page_.sentence(
                system +
                fmt::format("asymptotically stable: 0 is the only eigenvalue, so solutions vanish after {}.",
                            counted(growth.power + 1, "step")));
        } else {
            page_.sentence(system + "asymptotically stable: all eigenvalues lie " +
                           (is_discrete ? "inside " : "left of ") + boundary + ". With " + cause +
                           ", the slowest solutions decay like " + pace + ".");
        }
    }

    void markov_chain(const MarkovChain& chain) const {
        constexpr size_t most_classes = 8;
        const size_t count = chain.classes.size();
        const bool is_irreducible = chain.classes[0].states.size() == result_.structure().order;
        const std::string period = chain.is_generator        ? ""
                                   : chain.period().is_one() ? ", aperiodic"
                                                             : ", of period " + to_string(chain.period());
        page_.sentence(fmt::format(
            "$A$ is {} Markov chain by its {}: {}{}. {}:", chain.is_generator ? "the generator of a" : "a",
            chain.is_by_columns ? "columns" : "rows",
            is_irreducible ? "irreducible" : counted(count, "closed class", "closed classes"), period,
            count == 1 ? "Its stationary vector" : "Each class has a stationary vector"));
        PhraseRows rows;
        for (const ClosedClass& each : std::span(chain.classes).first(std::min(count, most_classes))) {
            std::vector<Expr> shares;
            for (const Rational& share :
                 std::span(each.stationary).first(std::min(each.states.size(), largest_shown_order + 1)))
                shares.push_back(numerals_.expr(Element(share)));
            std::vector<Expr> states;
            for (size_t i = 0; i < shares.size(); ++i) states.push_back(Expr::count(each.states[i] + 1));
            rows.emplace_back();
            if (!is_irreducible)
                rows.back().push_back(states.size() == 1
                                          ? "state " + Phrase(states[0])
                                          : "states " + Phrase(vector_in_brief(states, result_)));
            if (count > 1 && !chain.period().is_one())
                rows.back().emplace_back(fmt::format("period {}", each.period));
            rows.back().emplace_back(vector_in_brief(as_shown({shares}, result_)[0], result_));
        }
        if (count > most_classes) rows.push_back({fmt::format("and {} more", count - most_classes)});
        page_.table(rows, "l", false);
    }

    void limits() const {
        const auto show = [&](std::string_view key, const Phrase& words) {
            const ExprRows& rows = values_.limits.at(key);
            const auto is_zero_row = [](const std::vector<Expr>& row) {
                return std::ranges::all_of(row, &Expr::is_zero);
            };
            const bool is_shown = result_.with.on_vector || result_.structure().order <= largest_shown_order;
            const bool is_zero = is_shown && std::ranges::all_of(rows, is_zero_row);
            const Phrase product = !result_.with.on_vector ? ""
                                   : values_.is_row_vector ? ", with $v$ $L$ = 0"
                                                           : ", with $L$ $v$ = 0";
            page_.sentence(words + (!is_zero                 ? " a limit $L$."
                                    : result_.with.on_vector ? " a limit $L$" + product + "."
                                                             : " 0."));
            if (is_shown && !is_zero) show_product(Expr::name("L"), as_shown(rows, result_), result_, page_);
        };
        if (!values_.limits.contains("mean")) {
            page_.sentence("$A^k$ is unbounded, so neither it nor its mean has a limit.");
        } else {
            show("mean",
                 values_.limits.contains("power")
                     ? "$A^k$ tends to"
                     : "$A^k$ keeps turning, and has no limit. The mean of the first $k$ powers tends to");
        }
        values_.limits.contains("exp") ? show("exp", "$exp(A*t)$ tends to")
                                       : page_.sentence("$exp(A*t)$ has no limit.");
    }

private:
    Expr digits_of(const Expr& decimal) const {
        return result_.with.digits == 0 ? with_few_digits(decimal) : decimal;
    }

    /// Two roots of a quadratic stand as one.
    Phrase deciding(const WrittenGrowth& growth) const {
        constexpr size_t most_shown = 4;
        std::vector<Root> rest = growth.eigenvalues;
        std::vector<Phrase> all;
        for (const FactorStructure& factor : result_.structure().factors) {
            if (factor.polynomial.degree() != 2 || rest.size() < 2 || is_shown_in_decimals(result_)) continue;
            const Quadratic roots(numerals_, factor.polynomial);
            const std::array both{to_string(as_fraction(roots.root(1))),
                                  to_string(as_fraction(roots.root(-1)))};
            const auto is_own = [&](const Root& root) {
                return root.exact && std::ranges::count(both, to_string(*root.exact)) > 0;
            };
            if (both[0].size() > longest_exact || std::ranges::count_if(rest, is_own) < 2) continue;
            std::erase_if(rest, is_own);
            all.push_back(roots_in_words(numerals_, factor.polynomial, page_.room()));
        }
        std::erase_if(rest, [&](const Root& root) {
            const bool is_short = root.exact && to_string(*root.exact).size() <= longest_exact &&
                                  !is_shown_in_decimals(result_);
            if (is_short) all.emplace_back(*root.exact);
            return is_short;
        });
        for (const Expr& each : listed_decimals(rest)) all.emplace_back(digits_of(each));
        const bool is_cut = all.size() > most_shown || growth.count > growth.eigenvalues.size();
        all.resize(std::min(all.size(), most_shown));
        Phrase listed;
        for (const Phrase& each : all)
            listed += Phrase(&each == all.data()               ? ""
                             : &each == &all.back() && !is_cut ? " and "
                                                               : ", ") +
                      each;
        return is_cut ? listed + fmt::format(" and others, {} in all", growth.count) : listed;
    }

    Expr pace_of(const WrittenGrowth& growth, bool is_discrete, bool is_on_boundary) const {
        const Expr variable = Expr::name(is_discrete ? "k" : "t");
        Factors factors = power_of(variable, growth.power);
        const bool is_negative = growth.rate.re.starts_with('-');
        const Expr whole = signed_decimal(std::string_view(growth.rate.re).substr(is_negative ? 1 : 0));
        const Expr size = is_discrete && digits_of(whole).word == "1" ? whole : digits_of(whole);
        if (!is_on_boundary)
            factors.push_back(
                is_discrete
                    ? Expr::power(size, variable)
                    : Expr::call("exp",
                                 as_sum({{{is_negative ? -1 : 1},
                                          size.word == "1" ? Factors{variable} : Factors{size, variable}}})));
        return as_sum({{{1}, std::move(factors)}});
    }

    static constexpr size_t longest_exact = 40;

    const Result& result_;
    const WrittenValues& values_;
    Page& page_;
    Numerals numerals_;
};

}  // namespace

void report_long_run(const Result& result, Page& page) {
    const LongRun report(result, page);
    for (const Time time : {Time::continuous, Time::discrete}) {
        if (result.with.stability) report.stability(time);
    }
    if (result.values->markov) report.markov_chain(*result.values->markov);
    if (result.with.limit) report.limits();
}

}  // namespace jordan
