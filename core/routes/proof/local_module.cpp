#include "core/routes/proof/local_module.hpp"

#include <cmath>
#include <numeric>

#include "core/problem/claim.hpp"

namespace jordan {
namespace {

/// They share one pass over the limbs.
constexpr size_t primes_at_once = 4;

/// The Euclidean norm, in bits, of the vector of the entries' sums of moduli.
double row_norm_bits(const std::vector<Polynomial>& row) {
    std::vector<Integer> sums(row.size());
    Integer size;
    for (size_t j = 0; j < row.size(); ++j) {
        for (size_t power = 0; power < row[j].length(); ++power) {
            fmpz_abs(size, row[j].coefficient(power));
            fmpz_add(sums[j], sums[j], size);
        }
    }
    return log2_norm_above(sums);
}

/// What each row of a minor adds to the bound, beyond its norm; see docs/proofs.md.
double growth_bits(const Polynomial& factor, size_t exponent) {
    if (factor.degree() == 1) return 0;
    Integer norm;
    fmpz_poly_2norm(norm, factor);
    fmpz_add_ui(norm, norm, 1);
    const auto length = static_cast<double>(exponent * factor.degree());
    return static_cast<double>(exponent) * (std::log2(length) + log2_above(norm)) + 2;
}

/// Those of f in the first invariant factors of N.
std::vector<size_t> exponents_in_resolvent(const Partition& sizes, size_t count) {
    std::vector<size_t> exponents;
    for (size_t j = 0; j < count; ++j) exponents.push_back(sizes.front() - sizes[j]);
    return exponents;
}

double cost_of_primes(const Partition& sizes, size_t degree, double bits) {
    const size_t k = sizes.size();
    const size_t length = sizes.front() * degree;
    const double entry_limbs = bits / static_cast<double>(deciding_blocks(sizes) * Reductions::limb_bits);
    const double residues = static_cast<double>(k * coefficient_stride(k) * length) * (entry_limbs + 10);
    return (residues +
            cost_of_exponents(k, length, degree, exponents_in_resolvent(sizes, deciding_blocks(sizes)))) *
               bits / bits_of_a_prime +
           cost_of_exponents(k, length, degree, exponents_in_resolvent(sizes, k)) +
           std::pow(static_cast<double>(k * degree), 3);
}

}  // namespace

LocalModule::LocalModule(const PolynomialMatrix& resolvent, Polynomial factor, Partition sizes)
    : factor_(std::move(factor)), sizes_(std::move(sizes)) {
    const size_t k = sizes_.size();
    const size_t l = sizes_.front();
    const size_t length = l * factor_.degree();
    const Polynomial modulus = factor_.power(l);
    Integer root;
    fmpz_neg(root, factor_.coefficient(0));
    IntegerRows coefficients(k * length, k);
    std::vector<double> norms;
    for (size_t i = 0; i < k; ++i) {
        std::vector<Polynomial> row(k);
        Integer content;
        Integer entry_content;
        for (size_t j = 0; j < k; ++j) {
            fmpz_poly_rem_basecase(row[j], resolvent[i][j], modulus);
            fmpz_poly_content(entry_content, row[j]);
            fmpz_gcd(content, content, entry_content);
        }
        for (size_t j = 0; j < k; ++j) {
            if (content.bits() > 1) fmpz_poly_scalar_divexact_fmpz(row[j], row[j], content);
            // A linear f becomes x, which has the best bound.
            if (factor_.degree() == 1) fmpz_poly_taylor_shift(row[j], row[j], root);
            for (size_t t = 0; t < row[j].length(); ++t)
                fmpz_set(coefficients[i * length + t][j], row[j].coefficient(t));
        }
        norms.push_back(row_norm_bits(row) + growth_bits(factor_, l));
    }
    if (factor_.degree() == 1) factor_ = {0, 1};
    entries_ = Reductions(coefficients.entries(0, coefficients.rows()), k, coefficient_stride(k));
    std::ranges::sort(norms, std::greater{});
    bound_bits_ = std::accumulate(norms.data(), norms.data() + deciding_blocks(sizes_), 1.0);
}

double LocalModule::cost(const Partition& sizes, size_t degree, double entry_bits) {
    return cost_of_primes(sizes, degree, static_cast<double>(deciding_blocks(sizes)) * entry_bits);
}

double LocalModule::cost() const {
    return cost_of_primes(sizes_, factor_.degree(), bound_bits_);
}

std::vector<LocalModule::Confirmation> LocalModule::confirmed_by(std::span<const ulong> primes,
                                                                 LastExponent last) const {
    const size_t k = sizes_.size();
    const std::vector<size_t> exponents =
        exponents_in_resolvent(sizes_, last == LastExponent::exactly ? k : deciding_blocks(sizes_));
    WordRows rows = WordRows::unset(k, sizes_.front() * factor_.degree() * coefficient_stride(k));
    WordRows residues = WordRows::unset(primes.size(), rows.size());
    entries_.write(residues.view(), primes, Reductions::powers(primes, entries_.limbs()));
    std::vector<Confirmation> confirmed;
    for (size_t i = 0; i < primes.size(); ++i) {
        std::copy_n(residues[i], rows.size(), rows[0]);
        if (has_exponents(rows, ModPolynomial(factor_, primes[i]), exponents, last))
            confirmed.push_back({primes[i]});
    }
    return confirmed;
}

bool LocalModule::prove(Primes primes, Tasks& tasks) const {
    constexpr size_t rounds_allowed = 8;
    PrimeRounds<Collected<Confirmation>> rounds(std::move(primes), 1, tasks);
    const double& confirmed = rounds.fold().bits;
    for (size_t round = 0; confirmed <= bound_bits_; ++round) {
        // One prime shows that the rows generate the whole primary space. The others need only the deciding
        // minors.
        const bool is_first = confirmed == 0;
        if (round >= (is_first ? rounds_allowed : 2 * rounds_allowed)) return false;
        const Yield yield = rounds.run(
            {.bits = is_first ? 0 : bound_bits_ - confirmed,
             .batch = primes_at_once,
             .cost = is_first ? 0 : cost() * (1 - confirmed / bound_bits_),
             .subject =
                 [&] {
                     return entries_.digest().with("local module", digest_of(factor_), sizes_, is_first);
                 }},
            [&](const PrimeBatch& batch) {
                return confirmed_by(batch.primes, is_first ? LastExponent::exactly : LastExponent::at_least);
            });
        if (yield.residues == 0 && yield.primes > 2) return false;
    }
    return true;
}

}  // namespace jordan
