#include "jobs/records/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/derived/invariants.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/text/polynomial_text.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// Vectors and matrices beyond these sizes do not fit a page.
constexpr size_t largest_shown_order = 24;
constexpr size_t longest_number = 30;
constexpr size_t longest_polynomial = 60;

std::string with_short_numbers(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const size_t digits = std::min(text.size(), text.find_first_not_of("0123456789"));
        const std::string_view piece = text.substr(0, std::max<size_t>(digits, 1));
        result += digits <= longest_number ? std::string(piece)
                                           : fmt::format("{}…({} digits)", piece.substr(0, 6), digits);
        text.remove_prefix(piece.size());
    }
    return result;
}

std::string root_of(const Field& field, const FieldPolynomial& factor) {
    if (factor.size() == 2) return with_short_numbers(to_string(field.difference({}, factor[0])));
    return "roots of " + shortened(to_string(factor));
}

std::string as_matrix(TextRows rows) {
    for (size_t i = 0; i < rows.size(); ++i) {
        for (std::string& entry : rows[i]) entry = shortened(entry);
        const size_t part = rows.size() == 1 ? 0 : i == 0 ? 1 : i + 1 < rows.size() ? 2 : 3;
        rows[i].insert(rows[i].begin(), std::array{"[", "⎡", "⎢", "⎣"}[part]);
        rows[i].emplace_back(std::array{"]", "⎤", "⎥", "⎦"}[part]);
    }
    return aligned(rows, "r");
}

std::string as_vector(std::vector<std::string> entries) {
    for (std::string& entry : entries) entry = shortened(entry);
    return fmt::format("({})", fmt::join(entries, ", "));
}

std::string invariants(const FieldStructure& structure) {
    TextRows rows{{"characteristic polynomial", shortened(to_string(characteristic_polynomial(structure)))},
                  {"minimal polynomial", shortened(to_string(minimal_polynomial(structure)))}};
    const std::vector<FieldPolynomial>& all = structure.invariant_factors;
    for (auto run = all.begin(); run != all.end();) {
        const auto end =
            std::find_if(run, all.end(), [&](const FieldPolynomial& each) { return each != *run; });
        rows.push_back(
            {run == all.begin() ? "invariant factors" : "",
             shortened(to_string(*run)) + (end - run > 1 ? fmt::format("  ({} times)", end - run) : "")});
        run = end;
    }
    return '\n' + aligned(rows, "l");
}

std::string annihilators(const FieldStructure& structure) {
    TextRows rows;
    for (const std::vector<size_t>& exponents : structure.annihilators) {
        std::string product;
        for (size_t i = 0; i < exponents.size(); ++i) {
            if (exponents[i] > 0)
                product += fmt::format("({}){} ", shortened(to_string(structure.factors[i].polynomial)),
                                       exponents[i] > 1 ? fmt::format("^{}", exponents[i]) : "");
        }
        rows.push_back({fmt::format("e{}", rows.size() + 1), product.empty() ? "1" : product});
    }
    return "\nMinimal annihilating polynomials of the basis vectors:\n" + aligned(rows, "l");
}

std::string vectors(const Field& field, const FieldFactor& factor, const Extras& with) {
    std::string text;
    if (with.basis) {
        TextRows rows;
        for (size_t i = 0; i < factor.blocks.size(); ++i)
            rows.push_back(
                {fmt::format("rank {}", factor.blocks[i]), as_vector(entries_as_text(factor.basis[i]))});
        text += fmt::format("\nJordan-Krylov basis for {}:\n{}", shortened(to_string(factor.polynomial)),
                            aligned(rows, "l"));
    }
    if (with.chains) {
        const bool is_rational = factor.polynomial.size() == 2;
        text += fmt::format("\nJordan chains at {}, with (A - a) v1 = 0, (A - a) v2 = v1, ...:\n",
                            is_rational ? "a = " + root_of(field, factor.polynomial)
                                        : "each root a of " + shortened(to_string(factor.polynomial)));
        TextRows rows;
        for (size_t i = 0; i < factor.chains.size(); ++i) {
            for (size_t k = 0; k < factor.chains[i].size(); ++k) {
                rows.push_back(
                    {k == 0 ? fmt::format("chain {}", i + 1) : "",
                     fmt::format("v{} = {}", k + 1, as_vector(entries_as_text(factor.chains[i][k])))});
            }
        }
        text += aligned(rows, "l");
    }
    return text;
}

std::string extras(const FieldStructure& structure, const Extras& with) {
    std::string text = with.invariants ? invariants(structure) : "";
    if (structure.order == 0 || !(with.annihilators || with.needs_basis())) return text;
    if (structure.order > largest_shown_order)
        return text + "\nThe vectors of a matrix this large are given only with --json.\n";
    if (with.annihilators) text += annihilators(structure);
    for (const FieldFactor& factor : structure.factors) text += vectors(*structure.field, factor, with);
    if (structure.form) {
        text += fmt::format("\nA P = P J, where J =\n{}\nand P =\n{}",
                            as_matrix(rows_as_text(structure.form->form)),
                            as_matrix(rows_as_text(structure.form->transform)));
    }
    return text;
}

}  // namespace

Extras shown_in_report(const Extras& with, size_t order) {
    return order > largest_shown_order ? Extras{.invariants = with.invariants} : with;
}

std::string blocks_for_people(const Partition& blocks) {
    std::string text;
    for (auto run = blocks.begin(); run != blocks.end();) {
        const auto end = std::find_if(run, blocks.end(), [&](size_t size) { return size != *run; });
        text += fmt::format("{}{}{}", text.empty() ? "" : ", ", *run,
                            end - run > 1 ? fmt::format("×{}", end - run) : "");
        run = end;
    }
    return text;
}

std::string shortened(std::string_view polynomial) {
    // Terms and signs alternate.
    const std::vector<std::string_view> words = words_of(polynomial);
    if (std::string whole = with_short_numbers(polynomial);
        display_width(whole) <= longest_polynomial || words.size() <= 5)
        return whole;
    const auto signed_term = [&](size_t i) {
        return fmt::format(" {} {}", words[i], with_short_numbers(words[i + 1]));
    };
    std::string head = with_short_numbers(words[0]);
    const std::string tail = " + …" + signed_term(words.size() - 2);
    for (size_t i = 1;
         i + 4 < words.size() && display_width(head + signed_term(i) + tail) <= longest_polynomial; i += 2)
        head += signed_term(i);
    return head + tail;
}

std::string report_of(const Result& result) {
    if (result.failed()) return {};
    const FieldStructure structure = result.over_any_field();
    const Field& field = *structure.field;
    const std::string_view verdict = !structure.diagonalizable   ? ""
                                     : *structure.diagonalizable ? ", diagonalizable"
                                                                 : ", not diagonalizable";
    std::string text = fmt::format("{}: order {}{}{}{} (proven)\n", for_terminal(result.id), structure.order,
                                   field.is_q() ? "" : " over " + for_terminal(field.name()), verdict,
                                   structure.is_partial ? ", one factor only" : "");
    if (!result.account.read_as.empty())
        text += fmt::format("read as {}\n", for_terminal(result.account.read_as));
    if (field.degree() > 1)
        text += field.generator().empty() ? fmt::format("z is a root of {}\n", to_string(field.modulus()))
                                          : fmt::format("z = {}\n", field.generator());
    TextRows rows{{"eigenvalue", "multiplicity", "blocks"}};
    for (const FieldFactor& factor : structure.factors)
        rows.push_back({root_of(*structure.field, factor.polynomial), std::to_string(factor.multiplicity),
                        blocks_for_people(factor.blocks)});
    if (!structure.factors.empty()) text += '\n' + aligned(rows, "lrl");
    text += extras(structure, result.with);
    if (result.timings) {
        TextRows times{{"phase", "seconds"}};
        for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase) {
            times.push_back(
                {std::string(phase_names[phase]), fmt::format("{:.4f}", (*result.timings)[phase])});
        }
        times.push_back({"elapsed", fmt::format("{:.4f}", result.seconds.value_or(0))});
        text += '\n' + aligned(times, "lr");
    }
    return text;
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
