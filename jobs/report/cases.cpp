// A matrix with parameters in a report: its structure in general, each case, and the sentence that sums them
// up.
#include <fmt/format.h>
#include <numeric>

#include "core/numbers/rational_function.hpp"
#include "core/routes/parameters/place.hpp"
#include "jobs/report/conditions.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

class CaseReport {
public:
    CaseReport(const Structure& structure, Page& page)
        : structure_(structure), page_(page), conditions_(structure.field, page.room() / 2) {}

    void table() {
        SpecialCase generic;
        for (const FactorStructure& factor : structure_.factors)
            generic.eigenvalues.push_back({factor.polynomial, factor.polynomial.degree(), factor.blocks});
        add_rows("in general", generic);
        std::vector<SpecialCase> rest =
            structure_.special ? structure_.special->cases : std::vector<SpecialCase>();
        for (; !rest.empty(); rest.erase(rest.begin())) {
            const auto twin = std::find_if(rest.begin() + 1, rest.end(), [&](const SpecialCase& other) {
                return rest[0].eigenvalues == other.eigenvalues &&
                       conditions_.as_pair(rest[0].where, other.where);
            });
            add_rows(twin == rest.end() ? conditions_.in_words(rest[0].where)
                                        : conditions_.as_pair(rest[0].where, twin->where).value(),
                     rest[0]);
            add_values(rest[0].where[0]);
            if (twin != rest.end()) rest.erase(twin);
        }
        for (const Element& pole : structure_.special ? structure_.special->undefined : FieldVector()) {
            rows_.push_back({conditions_.in_words({pole}), "", "", "undefined"});
            add_values(pole);
        }
        fits_the_page() ? page_.table(rows_, "l", true) : one_by_one();
    }

    void verdict() const {
        const bool is_usual = structure_.diagonalizable.value_or(false);
        if (!structure_.special)
            return page_.sentence(is_usual ? "In general it is diagonalizable."
                                           : "In general it is not diagonalizable.");
        const SpecialCases& special = *structure_.special;
        std::vector<FieldVector> others;
        std::vector<FieldVector> returns;
        for (const SpecialCase& each : special.cases) {
            const bool is_within = std::ranges::any_of(others, [&](const FieldVector& curve) {
                return curve.size() == 1 && lies_on(each.where, curve[0]);
            });
            if ((each.is_diagonalizable() == is_usual) == is_within)
                (is_within ? returns : others).push_back(each.where);
        }
        const std::string opening = !special.is_complete        ? "In general it is "
                                    : special.undefined.empty() ? "It is "
                                                                : "Where it is defined, it is ";
        Phrase sentence =
            opening +
            (is_usual || (special.is_complete && !others.empty()) ? "diagonalizable" : "not diagonalizable");
        if (!others.empty())
            sentence +=
                (is_usual || !special.is_complete ? " unless " : " only if ") + conditions_.any_of(others);
        if (others.empty() && special.is_complete)
            sentence += is_usual ? " for all values" : " for any values";
        if (!returns.empty())
            sentence += (is_usual ? "; but it is so at " : "; but not at ") + conditions_.any_of(returns);
        page_.sentence(sentence +
                       (special.is_complete ? "." : ". On smaller sets, the structure may change again."));
        if (!special.is_complete) page_.hint("--set leads further.");
    }

private:
    /// For the points of a case. Many that are given by three equations lie on their curve.
    bool lies_on(const FieldVector& where, const Element& curve) const {
        const RingPointer& ring = structure_.field->ring();
        if (where.size() != 2)
            return where.size() > 2 && as_polynomial(ring, curve).divides(as_polynomial(ring, where[1]));
        Place place(ring, Place::Kind::point);
        for (const size_t v : {1, 2})
            place.fix(v, place.in_variable(as_polynomial(ring, where[v - 1]), v).monic());
        return place.value_of(as_polynomial(ring, curve)).is_zero();
    }

    bool fits_the_page() const {
        std::array<size_t, 4> widths{};
        for (const std::vector<Phrase>& row : rows_) {
            for (size_t j = 0; j < row.size() && row.size() > 1; ++j)
                widths.at(j) = std::max(widths.at(j), display_width(row[j].for_terminal()) + 2);
        }
        return 4 * std::reduce(widths.begin(), widths.end()) <= page_.room();
    }

    /// Each case under a sentence of its own.
    void one_by_one() const {
        const auto opens_a_case = [](const std::vector<Phrase>& row) {
            return row.size() > 1 && row[0] != Phrase();
        };
        for (auto first = rows_.begin() + 1; first != rows_.end();) {
            const auto end = std::find_if(first + 1, rows_.end(), opens_a_case);
            page_.sentence((first == rows_.begin() + 1 ? "In general" : "Where " + first->front()) +
                           (first->back() == Phrase() ? ":" : ", it is " + first->back() + ":"));
            PhraseRows own;
            for (; first != end; ++first) {
                if (first->size() == 1 || first->at(1) != Phrase())
                    own.push_back(first->size() == 1 ? *first : std::vector{first->at(1), first->at(2)});
            }
            page_.table(own.empty() ? PhraseRows{{"an entry has a pole"}} : own, "l", false);
        }
    }

    void add_rows(Phrase where, const SpecialCase& own) {
        const bool is_usual = own.where.empty() || own.is_diagonalizable() == structure_.diagonalizable;
        Phrase verdict = own.is_diagonalizable() ? (is_usual ? "" : "diagonalizable") : "not diagonalizable";
        for (const auto& [polynomial, count, blocks] : own.eigenvalues) {
            Phrase roots = polynomial.is_zero()
                               ? Phrase()
                               : roots_in_words(conditions_.numerals(), polynomial, page_.room());
            if (polynomial.is_zero() ||
                (!own.where.empty() && display_width(roots.for_terminal()) > page_.room() / 8))
                roots = counted(count, "eigenvalue");
            rows_.push_back({std::exchange(where, {}), roots,
                             blocks_in_words(blocks) + (count > 1 ? " each" : ""),
                             std::exchange(verdict, {})});
        }
    }

    /// The decimals of the values of one parameter, where its equation does not show them.
    void add_values(const Element& equation) {
        constexpr size_t most_listed = 12;
        constexpr size_t highest_degree = 1200;
        const size_t degree = quotient_in(equation)->above.total_degree();
        const std::optional<std::vector<Root>> roots = degree > 1 && degree <= highest_degree
                                                           ? conditions_.roots_of(equation, few_digits)
                                                           : std::nullopt;
        if (!roots) return;
        std::vector<Root> real;
        std::ranges::copy_if(*roots, std::back_inserter(real),
                             [](const Root& root) { return root.decimal.im == "0"; });
        const std::string count =
            real.empty()            ? "none is real"
            : real.size() == degree ? "all are real"
                                    : fmt::format("{} {} real", real.size(), real.size() == 1 ? "is" : "are");
        std::vector<Expr> listed = listed_decimals(degree > most_listed ? real : *roots);
        Phrase values;
        for (const Expr& each : listed)
            values += Phrase(&each == listed.data() ? "" : ", ") + with_few_digits(each);
        const Phrase name = conditions_.name_of(conditions_.variable_of(equation));
        const Phrase shown =
            listed.empty() || listed.size() > 2 * most_listed ? Phrase() : name + " ≈ " + values;
        rows_.push_back({degree > most_listed ? fmt::format(" of its {} roots, {}", degree, count) +
                                                    (shown == Phrase() ? shown : ": " + shown)
                                              : " " + shown + "; " + count});
    }

    const Structure& structure_;
    Page& page_;
    Conditions conditions_;
    PhraseRows rows_{{"where", "eigenvalues", "Jordan blocks", ""}};
};

}  // namespace

void report_cases(const Structure& structure, Page& page) {
    CaseReport report(structure, page);
    report.table();
    report.verdict();
}

void report_exceptions(const Result& result, Page& page) {
    for (const auto& [key, polynomials] : result.values->exceptions) {
        std::vector<FieldVector> sets;
        for (const Element& each : polynomials) sets.push_back({each});
        if (sets.empty()) continue;
        const Phrase subject = key == "form"  ? "This $P$ holds"
                               : key == "exp" ? "This $exp(A*t)$ holds"
                                              : "This $A^k$ holds";
        page.sentence(subject + " unless " +
                      Conditions(result.structure().field, page.room()).any_of(std::move(sets)) + ".");
    }
}

}  // namespace jordan
