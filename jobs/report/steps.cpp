// The way to the Jordan form as a course takes it: the polynomial, the nullities, and the chains.
#include <fmt/format.h>

#include "core/derived/invariants.hpp"
#include "core/expr/notation.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"

namespace jordan {
namespace {

void step_of_polynomial(const Structure& structure, const Numerals& numerals, Page& page) {
    std::vector<FieldPower> powers;
    for (const FactorStructure& factor : structure.factors)
        powers.push_back({factor.polynomial, factor.multiplicity});
    PhraseRows rows{
        {"$det(x - A)$",
         "= " + Phrase(abridged(numerals.expr(characteristic_polynomial(structure)), page.room()))}};
    const bool is_irreducible = powers.size() == 1 && powers[0].exponent == 1;
    if (!is_irreducible) rows.push_back({"", "= " + Phrase(factored(numerals, powers, page.room()))});
    page.sentence(is_irreducible ? "Step 1. The characteristic polynomial, which is irreducible:"
                                 : "Step 1. The characteristic polynomial, and its irreducible factors:");
    page.table(rows, "l", false);
}

void step_of_nullities(const Structure& structure, const Numerals& numerals, Page& page) {
    page.sentence(
        "Step 2. At an eigenvalue $a$, the nullity of $(A - a)^j$ grows until it is the multiplicity. Each "
        "gain is the number of blocks of size at least $j$, "
        "so the fall to the next gain is the number of size $j$.");
    for (const FactorStructure& factor : structure.factors) {
        const size_t degree = factor.polynomial.degree();
        const Phrase place = (degree == 1                                    ? "At $a$ = "
                              : degree == 2 && !numerals.field().is_finite() ? "At each of $a$ = "
                                                                             : "At each of the ") +
                             roots_in_words(numerals, factor.polynomial, page.room());
        if (factor.multiplicity == 1) {
            page.sentence(place + ", the multiplicity is 1, so there is one block of size 1.");
            continue;
        }
        PhraseRows rows{{"$j$", "rank", "nullity", "gain", "blocks of size $j$"}};
        for (size_t j = 1, nullity = 0; j <= factor.blocks.front(); ++j) {
            const auto gain = static_cast<size_t>(
                std::ranges::count_if(factor.blocks, [&](size_t size) { return size >= j; }));
            nullity += gain;
            rows.emplace_back();
            for (const size_t cell : {j, structure.order - nullity, nullity, gain,
                                      static_cast<size_t>(std::ranges::count(factor.blocks, j))})
                rows.back().emplace_back(std::to_string(cell));
        }
        page.sentence(place + fmt::format(", of multiplicity {}:", factor.multiplicity));
        page.table(rows, "r", true);
    }
}

/// Each block of J has its chain in the same columns of P.
void show_columns(const WrittenForm& form, const Result& result, Page& page) {
    const ExprRows j = as_shown(form.form, result);
    const ExprRows p = as_shown(form.transform, result);
    const auto vector = [](size_t column) { return Phrase(Expr::name('v' + std::to_string(column + 1))); };
    for (size_t first = 0, end = 1; first < j.size(); first = end++) {
        while (end < j.size() && !j[end - 1][end].is_zero()) ++end;
        PhraseRows rows;
        for (size_t column = end; column-- > first;) {
            Expr entries = Expr::call("vector");
            for (const std::vector<Expr>& row : p)
                entries.parts.push_back(abridged(row[column], page.room()));
            rows.push_back(
                {vector(column) + (column + 1 < end ? " = ($A - a$) " + vector(column + 1) : Phrase()),
                 "= " + Phrase(entries)});
        }
        page.sentence(fmt::format("The block of size {} at $a$ = ", end - first) +
                      Phrase(abridged(j[first][first], page.room())) + ":");
        page.table(rows, "l", false);
    }
}

}  // namespace

bool has_chains_as_columns(const Result& result) {
    const auto is_linear = [](const FactorStructure& each) { return each.polynomial.degree() == 1; };
    const FormKind kind = result.with.form_kind;
    return kind == FormKind::complex ||
           (kind != FormKind::frobenius && std::ranges::all_of(result.structure().factors, is_linear));
}

void report_steps(const Result& result, Page& page) {
    const Structure& structure = result.structure();
    const Numerals numerals(structure.field);
    step_of_polynomial(structure, numerals, page);
    step_of_nullities(structure, numerals, page);
    page.sentence(
        "Step 3. A block of size $s$ has a chain. Take a vector that $(A - a)^s$ kills and $(A - a)^(s - 1)$ "
        "does not, and apply $A - a$ until it is an eigenvector. "
        "The eigenvectors of the chains must be independent.");
    if (!has_chains_as_columns(result)) return;
    show_columns(structure.form ? WrittenForm{numerals.expr(dense(structure.form->form)),
                                              numerals.expr(dense(structure.form->transform))}
                                : result.values->form.value(),
                 result, page);
    page.sentence(
        "Step 4. These vectors are the columns of $P$, and the blocks stand on the diagonal of $J$.");
}

}  // namespace jordan
