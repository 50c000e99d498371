#include "jobs/syntax/field_names.hpp"

#include <fmt/format.h>

#include <map>
#include <mutex>

#include "core/numbers/field_polynomial.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/syntax/evaluation.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/towers.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

/// "head(inside)rest", or "head[inside]rest".
struct FieldName {
    std::string head;
    std::string_view inside;
    std::string_view rest;

    explicit FieldName(std::string_view text) {
        text = trimmed(text);
        head = lowercase(take_while(text, is_letter));
        rest = text = trimmed(text);
        if (!text.starts_with('(') && !text.starts_with('[')) return;
        for (size_t at = 0, depth = 0; at < text.size(); ++at) {
            depth += has("([", text[at]) ? 1 : 0;
            if (!has(")]", text[at]) || --depth > 0) continue;
            inside = trimmed(text.substr(1, at - 1));
            rest = trimmed(text.substr(at + 1));
            break;
        }
    }

    bool is_rational() const { return is_one_of(head, {"q", "qq", "rationals"}); }
    bool is_finite() const {
        return is_one_of(head, {"gf", "gf_", "finitefield", "galoisfield", "ff", "f", "f_"});
    }
    bool is_residues() const {
        return is_one_of(head,
                         {"zmod", "zmodnz", "zmodpz", "integers", "integermodring", "residueclassring"});
    }
    bool is_quotient_of_z() const {
        return is_one_of(head, {"z", "zz"}) && inside.empty() && rest.starts_with('/');
    }
    bool is_number_field() const {
        return is_one_of(head, {"cyclotomicfield", "cf", "quadraticfield", "numberfield"});
    }
    bool is_gaussian() const { return is_one_of(head, {"qq_i", "zz_i", "gaussianrationals"}); }
};

/// Of 'a' and name='a'. Empty for another argument.
std::string_view quoted_name(std::string_view argument) {
    if (take(argument, "name")) argument = trimmed(argument.substr(argument.find('=') + 1));
    return argument.size() > 2 && has("'\"", argument[0]) ? argument.substr(1, argument.size() - 2)
                                                          : std::string_view();
}

/// The arguments, without the name of the generator.
std::vector<std::string_view> arguments_of(const FieldName& name) {
    std::vector<std::string_view> arguments = split(name.inside.empty() ? name.rest : name.inside, ',');
    if (arguments.size() > 1 && !quoted_name(arguments.back()).empty()) arguments.pop_back();
    return arguments;
}

Integer whole_number(std::string_view text, const Limits& limits) {
    std::vector<Rational> value = parse_polynomial(text, limits);
    if (value.size() > 1 || (value.size() == 1 && !value[0].is_integer()))
        refuse(excerpt(text) + " stands where a whole number belongs");
    return value.empty() ? Integer() : std::move(value[0].numerator);
}

void check_degree(size_t degree, bool is_finite) {
    const size_t most = is_finite ? largest_finite_field : largest_number_field;
    if (degree > most)
        throw Failure(ErrorKind::limit, fmt::format("its degree is beyond {}, the limit for {} fields", most,
                                                    is_finite ? "finite" : "number"));
}

/// The proof comes with the first job over the field, and so under its time limit.
bool may_be_prime(const Integer& number) {
    // Beyond this no proof would end.
    constexpr size_t most_bits = 20'000;
    if (number.bits() > most_bits)
        throw Failure(ErrorKind::limit,
                      "its characteristic has more than 6000 digits, and cannot be proven prime");
    return fmpz_is_probabprime(number) != 0;
}

Field prime_field(const Integer& prime) {
    if (fmpz_cmp_ui(prime, 2) < 0 || !may_be_prime(prime))
        refuse(fmt::format("the modulus {} is not prime, so its residues are not a field",
                           excerpt(to_string(prime))));
    return Field::prime(prime);
}

Field finite_field(const FieldName& name, const Limits& limits) {
    const std::vector<std::string_view> arguments = arguments_of(name);
    if (arguments.empty() || arguments.size() > 2 || (arguments.size() == 2 && !parse_count(arguments[1])))
        refuse("only its order can be read; for another modulus, write GF(p)[z]/(modulus)");
    auto power = as_prime_power(whole_number(arguments[0], limits));
    if (!power) refuse("its order is not a power of a prime, so it is not a field");
    auto& [prime, degree] = *power;
    if (arguments.size() == 2)
        degree *= std::min<uint64_t>(parse_count(arguments[1]).value_or(0), UINT32_MAX);
    check_degree(degree, true);
    Field base = prime_field(prime);
    if (degree == 1) return base;
    const std::optional<Coordinates> modulus = conway_polynomial(prime, degree);
    if (!modulus)
        refuse(fmt::format("its Conway polynomial is not known; write {}[z]/(modulus)", base.name()));
    return {prime, *modulus,
            parse_count(arguments[0]) && arguments.size() == 1
                ? fmt::format("GF({})", arguments[0])
                : fmt::format("GF({}^{})", to_string(prime), degree)};
}

Field extension(const Field& base, std::string_view text, const Limits& limits) {
    const FieldPolynomial polynomial = FieldPolynomial(base, parse_polynomial(text, limits)).monic();
    if (base.degree() > 1) refuse("a finite field must be an extension of a prime field");
    if (polynomial.degree() < 2) refuse("its polynomial must have degree 2 or more");
    check_degree(polynomial.degree(), base.is_finite());
    if (!is_irreducible(base, polynomial))
        refuse(fmt::format("its polynomial is reducible over {}, so it is not a field", base.name()));
    const Coordinates modulus = polynomial.in_prime_field();
    return {base.characteristic(), modulus, fmt::format("{}[z]/({})", base.name(), to_string(modulus))};
}

Field generated(std::string_view list, const Limits& limits) {
    const std::string name = fmt::format("Q({})", list);
    ReadOptions options;
    options.limits = limits;
    const std::string nowhere;
    const Source source{nowhere, {}, options};
    MatrixBuilder builder(source);
    std::vector<Formula> generators;
    for (Value& each : parse_items(list, builder)) generators.push_back(as_formula(std::move(each), builder));
    if (std::ranges::any_of(generators, [](const Formula& each) { return each.tree.mentions("Z"); }))
        refuse("its generators must be complex numbers");
    return field_generated_by(generators, name, source);
}

/// Of the last "[a]" that a slash follows: where it opens, and where the slash stands.
std::optional<std::pair<size_t, size_t>> last_letter_in(std::string_view text) {
    for (size_t close = text.size();
         close > 0 && (close = text.rfind(']', close - 1)) != std::string_view::npos;) {
        const size_t open = text.rfind('[', close);
        const std::string_view rest = trimmed(text.substr(close + 1));
        if (open != std::string_view::npos && rest.starts_with('/') &&
            !text.substr(0, open).ends_with("Sqrt"))
            return std::pair(open, static_cast<size_t>(rest.data() - text.data()));
    }
    return std::nullopt;
}

Field parsed_field(std::string_view text, const Limits& limits, size_t depth = 0) {
    if (const auto letter = last_letter_in(text)) {
        check_degree(size_t{1} << depth, false);
        std::string_view ideal = trimmed(text.substr(letter->second + 1));
        if (ideal.starts_with('<') && ideal.ends_with('>')) ideal = ideal.substr(1, ideal.size() - 2);
        const std::string_view lower = trimmed(text.substr(0, letter->first));
        Field base = parsed_field(lower, limits, depth + 1);
        if (base.degree() == 1 || base.is_finite()) return extension(base, ideal, limits);
        // The name of a tower keeps the letters that it was given.
        if (base.letters.empty() && base.generator().empty()) {
            base = Field(0, base.modulus(), std::string(lower));
            base.letters[generator_in(lower)] = base.z().coordinates();
        }
        return field_over(std::make_shared<const Field>(std::move(base)), generator_in(text), ideal, limits);
    }
    const FieldName name(text);
    if (name.is_quotient_of_z())
        return prime_field(whole_number(name.rest.substr(1, name.rest.find_last_not_of("Z ")), limits));
    if (name.is_finite() && name.inside.empty() != name.rest.empty()) return finite_field(name, limits);
    if (name.rest.empty()) {
        if (name.is_gaussian()) return generated("i", limits);
        if (name.is_rational()) return name.inside.empty() ? Field::prime(0) : generated(name.inside, limits);
        if (name.is_residues()) return prime_field(whole_number(name.inside, limits));
        if (const std::vector<std::string_view> arguments = arguments_of(name);
            name.is_number_field() && arguments.size() == 1) {
            return name.head == "numberfield"
                       ? extension(Field::prime(0), arguments[0], limits)
                       : generated(fmt::format("{}({})", name.head == "quadraticfield" ? "sqrt" : "zeta",
                                               arguments[0]),
                                   limits);
        }
    }
    refuse(
        "it cannot be read; write it as Q, GF(7), GF(2^8), GF(2)[z]/(z^2+z+1), Q[z]/(z^3-2) or Q(sqrt(2), "
        "i)");
}

}  // namespace

FieldPointer field_named(std::string_view name, const Limits& limits) {
    constexpr size_t most_remembered = 64;
    static std::mutex mutex;
    // It outlives FLINT's own clean-up.
    static auto& known = *new std::map<std::string, FieldPointer, std::less<>>;
    std::unique_lock lock(mutex);
    if (const auto found = known.find(name); found != known.end()) return found->second;
    lock.unlock();
    FieldPointer field;
    try {
        field = std::make_shared<const Field>(parsed_field(name, limits));
    } catch (const Failure& failure) {
        throw Failure(failure.kind(), fmt::format("the field {}: {}", excerpt(name), failure.what()));
    }
    lock.lock();
    if (known.size() == most_remembered) known.clear();
    return known[std::string(name)] = field;
}

bool looks_like_a_field(std::string_view text) {
    const FieldName name(text);
    if (name.inside.empty()) return name.is_gaussian() || (name.is_quotient_of_z() && has_digit(name.rest));
    if (!name.rest.empty() && !has(name.rest, '/')) return false;
    return name.is_residues() || name.is_number_field() || (name.is_finite() && name.head != "f") ||
           (name.is_rational() &&
            (!name.rest.empty() || name.inside.find_first_of("(^,") != std::string_view::npos ||
             has(name.inside, "√") || is_one_of(name.inside, {"i", "I"})));
}

std::string generator_in(std::string_view name) {
    if (const auto letter = last_letter_in(name))
        return std::string(
            trimmed(name.substr(0, name.rfind(']', letter->second)).substr(letter->first + 1)));
    const std::vector<std::string_view> arguments = split(FieldName(name).inside, ',');
    return std::string(
        arguments.size() < 2 || quoted_name(arguments.back()).empty() ? "z" : quoted_name(arguments.back()));
}

std::optional<std::pair<Integer, size_t>> as_prime_power(Integer number) {
    if (fmpz_cmp_ui(number, 2) < 0) return std::nullopt;
    size_t exponent = 1;
    for (Integer root;; number = root) {
        const int index = fmpz_is_perfect_power(root, number);
        if (index == 0) break;
        exponent *= index;
    }
    return may_be_prime(number) ? std::optional(std::pair(std::move(number), exponent)) : std::nullopt;
}

}  // namespace jordan
