#include "jobs/report/phrases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "jobs/report/math_text.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {

std::vector<std::pair<size_t, size_t>> runs_of(const Partition& blocks) {
    std::vector<std::pair<size_t, size_t>> runs;
    for (const size_t size : blocks) {
        if (runs.empty() || runs.back().first != size) runs.emplace_back(size, 0);
        ++runs.back().second;
    }
    return runs;
}

std::string blocks_in_words(const Partition& blocks) {
    std::string text;
    for (const auto& [size, count] : runs_of(blocks))
        text += fmt::format("{}{} of size {}", text.empty() ? "" : ", ", count, size);
    return text.empty() ? "none" : text;
}

std::string roots_in_words(const Numerals& numerals, const FieldPolynomial& factor, size_t room) {
    const Field& field = numerals.field();
    if (factor.size() == 2) return '$' + abridged(numerals.text(field.difference({}, factor[0])), room) + '$';
    if (factor.size() > 3 || field.is_finite())
        return "roots of $" + abridged(numerals.text(factor), room) + '$';
    const Quadratic roots(numerals, factor);
    Summands both = roots.root(1);
    both.back().factor = joined(both.back().factor, "pm");
    return '$' + abridged(as_fraction(std::move(both)), room) + '$';
}

std::vector<std::string> listed_decimals(const std::vector<Root>& roots) {
    std::vector<std::string> texts;
    for (size_t i = 0; i < roots.size(); ++i) {
        const Enclosure& own = roots[i].decimal;
        texts.push_back(own.expression());
        if (i + 1 == roots.size() || roots[i + 1].decimal.re != own.re ||
            roots[i + 1].decimal.im != '-' + own.im)
            continue;
        texts.back() += "*pm";
        ++i;
    }
    return texts;
}

std::string product_in_words(const Numerals& numerals, std::span<const FieldPower> powers, size_t room) {
    if (powers.empty()) return "$1$";
    if (powers.size() == 1 && powers[0].exponent == 1)
        return '$' + abridged(numerals.text(powers[0].base), room) + '$';
    std::vector<std::string> factors;
    for (const auto& [base, exponent] : powers)
        factors.push_back(power_of(as_base(abridged(numerals.text(base), room)), exponent));
    return fmt::format("$factored({})$", fmt::join(factors, ", "));
}

void explain_z(const Numerals& numerals, Page& page) {
    if (numerals.uses_z())
        page.sentence(fmt::format("$z$ is a root of ${}$.",
                                  abridged(to_string(numerals.field().modulus()), page.room())));
}

}  // namespace jordan
