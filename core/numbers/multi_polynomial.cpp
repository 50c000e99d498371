#include "core/numbers/multi_polynomial.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// Of the pairs of terms in one product, which then takes seconds.
constexpr double most_pairs_of_terms = 4e8;

Rational rational_from(const std::function<void(fmpq*)>& set) {
    fmpq_t value;
    fmpq_init(value);
    set(value);
    Rational own{Integer::copy_of(fmpq_numref(value)), Integer::copy_of(fmpq_denref(value))};
    fmpq_clear(value);
    return own;
}

}  // namespace

void refuse_size_of_parameters(const std::string& cause) {
    throw Failure(ErrorKind::limit,
                  cause + "; fix some parameters with --set, or leave out the cases with --only generic");
}

ParameterRing::ParameterRing(FieldPointer constants, std::vector<std::string> names)
    : constants_(std::move(constants)), names_(std::move(names)) {
    fmpq_mpoly_ctx_init(context_, static_cast<slong>(variables()), ORD_LEX);
    fmpq_mpoly_init(modulus_, context_);
    for (MultiPolynomial::Powers powers(variables()); const Rational& each : constants_->modulus()) {
        const fmpq view = each.view();
        fmpq_mpoly_set_coeff_fmpq_ui(modulus_, &view, powers.data(), context_);
        ++powers.back();
    }
}

ParameterRing::~ParameterRing() {
    fmpq_mpoly_clear(modulus_, context_);
    fmpq_mpoly_ctx_clear(context_);
}

MultiPolynomial::MultiPolynomial(RingPointer ring, const Rational& constant) : ring_(std::move(ring)) {
    fmpq_mpoly_init(&poly_, *ring_);
    const fmpq view = constant.view();
    if (!constant.is_zero()) fmpq_mpoly_set_fmpq(&poly_, &view, *ring_);
}

MultiPolynomial::MultiPolynomial(const MultiPolynomial& other) : MultiPolynomial(other.ring_) {
    fmpq_mpoly_set(&poly_, other, *ring_);
}

// NOLINTNEXTLINE(performance-move-constructor-init): the other needs its ring to end
MultiPolynomial::MultiPolynomial(MultiPolynomial&& other) noexcept : ring_(other.ring_) {
    fmpq_mpoly_init(&poly_, *ring_);
    std::swap(poly_, other.poly_);
}

MultiPolynomial& MultiPolynomial::operator=(MultiPolynomial other) noexcept {
    std::swap(ring_, other.ring_);
    std::swap(poly_, other.poly_);
    return *this;
}

MultiPolynomial::~MultiPolynomial() {
    fmpq_mpoly_clear(&poly_, *ring_);
}

MultiPolynomial MultiPolynomial::variable(const RingPointer& ring, size_t index) {
    return of(ring, index, Coordinates{{0}, {1}});
}

MultiPolynomial MultiPolynomial::of(const RingPointer& ring, size_t variable,
                                    std::span<const Rational> coefficients) {
    return of(ring, [&](const auto& add) {
        for (Powers powers(ring->variables()); powers[variable] < coefficients.size(); ++powers[variable])
            add(powers, coefficients[powers[variable]]);
    });
}

MultiPolynomial MultiPolynomial::of(
    const RingPointer& ring,
    const std::function<void(const std::function<void(const Powers&, const Rational&)>&)>& fill) {
    std::vector<std::pair<Powers, Rational>> terms;
    Integer common = 1;
    fill([&](const Powers& powers, const Rational& coefficient) {
        if (!coefficient.is_zero())
            fmpz_lcm(common, common, terms.emplace_back(powers, coefficient).second.denominator);
    });
    // FLINT's own way rescales all terms at each new one.
    MultiPolynomial result(ring);
    const fmpz_mpoly_ctx_struct* const integers = static_cast<const fmpq_mpoly_ctx_struct*>(*ring)->zctx;
    for (const auto& [powers, coefficient] : terms)
        fmpz_mpoly_push_term_fmpz_ui(result.poly_.zpoly, (coefficient * Rational{common}).numerator,
                                     powers.data(), integers);
    fmpz_mpoly_sort_terms(result.poly_.zpoly, integers);
    fmpz_mpoly_combine_like_terms(result.poly_.zpoly, integers);
    fmpq_set_fmpz_frac(result.poly_.content, Integer(1), common);
    fmpq_mpoly_reduce(result, *ring);
    result.reduce();
    return result;
}

void MultiPolynomial::reduce() {
    if (degree(ring_->z()) < ring_->constants()->degree()) return;
    fmpq_mpoly_divrem(MultiPolynomial(ring_), &poly_, MultiPolynomial(*this), ring_->modulus(), *ring_);
}

size_t MultiPolynomial::degree(size_t variable) const {
    return is_zero() ? 0 : fmpq_mpoly_degree_si(&poly_, static_cast<slong>(variable), *ring_);
}

size_t MultiPolynomial::total_degree() const {
    size_t most = 0;
    Powers powers(ring_->variables());
    for (size_t i = 0; i < length(); ++i) {
        fmpq_mpoly_get_term_exp_ui(powers.data(), &poly_, static_cast<slong>(i), *ring_);
        most = std::max<size_t>(most, std::reduce(powers.begin(), powers.end() - 1));
    }
    return most;
}

std::optional<Rational> MultiPolynomial::as_rational() const {
    if (fmpq_mpoly_is_fmpq(&poly_, *ring_) == 0) return std::nullopt;
    return rational_from([&](fmpq* value) { fmpq_mpoly_get_fmpq(value, &poly_, *ring_); });
}

Rational MultiPolynomial::content() const {
    return rational_from([&](fmpq* value) { fmpq_abs(value, poly_.content); });
}

size_t MultiPolynomial::bits() const {
    return std::abs(fmpz_mpoly_max_bits(poly_.zpoly)) + fmpz_bits(fmpq_numref(poly_.content)) +
           fmpz_bits(fmpq_denref(poly_.content));
}

void MultiPolynomial::for_terms(const std::function<void(const Powers&, const Rational&)>& visit) const {
    Powers powers(ring_->variables());
    for (slong i = 0; i < static_cast<slong>(length()); ++i) {
        fmpq_mpoly_get_term_exp_ui(powers.data(), &poly_, i, *ring_);
        visit(powers,
              rational_from([&](fmpq* value) { fmpq_mpoly_get_term_coeff_fmpq(value, &poly_, i, *ring_); }));
    }
}

std::vector<std::pair<MultiPolynomial::Powers, Element>> MultiPolynomial::terms() const {
    std::vector<std::pair<Powers, Element>> all;
    for_terms([&](Powers powers, const Rational& coefficient) {
        Coordinates in_z(std::exchange(powers.back(), 0));
        in_z.push_back(coefficient);
        if (all.empty() || all.back().first != powers) all.emplace_back(std::move(powers), Element());
        all.back().second += ring_->constants()->element(in_z);
    });
    return all;
}

MultiPolynomial MultiPolynomial::coefficient(size_t variable, size_t power) const {
    MultiPolynomial result(ring_);
    const auto index = static_cast<slong>(variable);
    const ulong exponent = power;
    fmpq_mpoly_get_coeff_vars_ui(result, &poly_, &index, &exponent, 1, *ring_);
    return result;
}

std::vector<MultiPolynomial> MultiPolynomial::coefficients(size_t variable) const {
    std::vector<MultiPolynomial> all;
    for (const size_t top = degree(variable); all.size() <= top;)
        all.push_back(coefficient(variable, all.size()));
    return all;
}

MultiPolynomial& MultiPolynomial::operator+=(const MultiPolynomial& other) {
    fmpq_mpoly_add(&poly_, &poly_, other, *ring_);
    return *this;
}

MultiPolynomial& MultiPolynomial::operator-=(const MultiPolynomial& other) {
    fmpq_mpoly_sub(&poly_, &poly_, other, *ring_);
    return *this;
}

MultiPolynomial& MultiPolynomial::operator*=(const MultiPolynomial& other) {
    throw_if_stopped();
    if (static_cast<double>(length()) * static_cast<double>(other.length()) > most_pairs_of_terms)
        refuse_size_of_parameters("the polynomials in the parameters have too many terms");
    fmpq_mpoly_mul(&poly_, &poly_, other, *ring_);
    if (ring_->constants()->degree() > 1) reduce();
    return *this;
}

MultiPolynomial& MultiPolynomial::operator*=(const Rational& scale) {
    const fmpq view = scale.view();
    fmpq_mpoly_scalar_mul_fmpq(&poly_, &poly_, &view, *ring_);
    return *this;
}

bool MultiPolynomial::operator<(const MultiPolynomial& other) const {
    const auto key_of = [](const MultiPolynomial& own) {
        std::vector<std::pair<Powers, Rational>> terms;
        own.for_terms([&](Powers powers, const Rational& coefficient) {
            std::ranges::reverse(powers);
            terms.emplace_back(std::move(powers), -coefficient);
        });
        return terms;
    };
    if (total_degree() != other.total_degree()) return total_degree() < other.total_degree();
    return std::ranges::lexicographical_compare(
        key_of(*this), key_of(other), [](const auto& a, const auto& b) {
            return a.first != b.first ? a.first < b.first : a.second < b.second;
        });
}

MultiPolynomial MultiPolynomial::derivative(size_t variable) const {
    MultiPolynomial result(ring_);
    fmpq_mpoly_derivative(result, &poly_, static_cast<slong>(variable), *ring_);
    return result;
}

MultiPolynomial MultiPolynomial::substituted(size_t variable, const MultiPolynomial& value) const {
    MultiPolynomial result(ring_);
    for (size_t k = degree(variable) + 1; k-- > 0;)
        result = std::move(result) * value + coefficient(variable, k);
    return result;
}

size_t MultiPolynomial::stride(size_t variable) const {
    size_t common = 0;
    for_terms(
        [&](const Powers& powers, const Rational& /*each*/) { common = std::gcd(common, powers[variable]); });
    return common;
}

MultiPolynomial MultiPolynomial::monic() const {
    if (is_zero()) return *this;
    MultiPolynomial top = *this;
    for (size_t variable = 0; variable < ring_->z(); ++variable)
        top = top.coefficient(variable, top.degree(variable));
    return *this * of(ring_, ring_->z(), top.terms().front().second.inverse().coordinates());
}

MultiPolynomial MultiPolynomial::primitive() const {
    MultiPolynomial own = monic();
    return is_zero() ? own : own * (Rational{1} / own.content());
}

// A monic divisor and the modulus are a Groebner basis, as their first terms are coprime.
std::pair<MultiPolynomial, MultiPolynomial> MultiPolynomial::divided(const MultiPolynomial& divisor) const {
    throw_if_stopped();
    std::pair result{MultiPolynomial(ring_), MultiPolynomial(ring_)};
    if (divisor.is_over_q()) {
        fmpq_mpoly_divrem(result.first, result.second, &poly_, divisor, *ring_);
        return result;
    }
    MultiPolynomial unit_first = divisor.monic();
    MultiPolynomial unused(ring_);
    std::array<fmpq_mpoly_struct*, 2> quotients{unused, result.first};
    const std::array<fmpq_mpoly_struct*, 2> basis{const_cast<fmpq_mpoly_struct*>(ring_->modulus()),
                                                  unit_first};
    fmpq_mpoly_divrem_ideal(quotients.data(), result.second, &poly_, basis.data(), 2, *ring_);
    result.first *= of(ring_, ring_->z(), divisor.terms().front().second.inverse().coordinates());
    return result;
}

MultiPolynomial MultiPolynomial::operator/(const MultiPolynomial& divisor) const {
    MultiPolynomial quotient(ring_);
    if (divisor.is_over_q() && fmpq_mpoly_divides(quotient, &poly_, divisor, *ring_) != 0) return quotient;
    std::pair<MultiPolynomial, MultiPolynomial> result = divided(divisor);
    ensure(result.second.is_zero(), "a division of polynomials is exact");
    return std::move(result.first);
}

MultiPolynomial MultiPolynomial::norm() const {
    MultiPolynomial result(ring_);
    ensure(
        fmpq_mpoly_resultant(result, ring_->modulus(), &poly_, static_cast<slong>(ring_->z()), *ring_) != 0,
        "FLINT finds a norm");
    return result;
}

}  // namespace jordan
