// The report of `similar`.
#include <fmt/format.h>

#include "jobs/report/phrases.hpp"
#include "jobs/report/report.hpp"

namespace jordan {

std::string report_of(const Comparison& comparison, std::string_view first_name, std::string_view second_name,
                      Page& plain) {
    const Field& field = *comparison.field;
    const std::unique_ptr<Page> lettered = Page::with_letters(plain, field);
    Page& page = *lettered;
    const Numerals numerals(comparison.field);
    page.title(fmt::format("A = {}, B = {}", first_name, second_name),
               fmt::format("{}similar{}{} (proven)", comparison.is_similar() ? "" : "not ",
                           field.constants().is_q() ? "" : " over " + field.name(),
                           parameters_of(field).empty() ? "" : " for general values of the parameters"));
    explain_z(numerals, page);
    if (const auto& difference = comparison.difference) {
        page.sentence(Phrase("Their Jordan blocks differ at ") +
                      (difference->factor.degree() > 2 ? "the " : "") +
                      roots_in_words(numerals, difference->factor, page.room()) + ":");
        page.table({{"$A$ has", blocks_in_words(difference->first)},
                    {"$B$ has", blocks_in_words(difference->second)}},
                   "l", false);
    } else if (!comparison.is_similar()) {
        page.sentence(fmt::format("$A$ has order {}, and $B$ has order {}.", comparison.orders[0],
                                  comparison.orders[1]));
    } else if (!comparison.transform) {
        if (comparison.orders[0] > largest_shown_order)
            page.hint(fmt::format("\nAbove order {}, the P with A P = P B is given only with --json.",
                                  largest_shown_order));
    } else if (comparison.orders[0] > 0) {
        page.sentence("$A$ $P$ = $P$ $B$, with this invertible $P$:");
        page.matrix(Expr::name("P"), numerals.expr(*comparison.transform));
    }
    return plain.finish();
}

}  // namespace jordan
