#include "core/proof/local_module.hpp"

#include <atomic>
#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/krylov/elimination.hpp"
#include "core/modular/modular_span.hpp"
#include "core/modular/survey.hpp"
#include "core/problem/claim.hpp"

namespace jordan {
namespace {

/// (F_p[x]/f^l)^k in digits of base f. A vector of rank s is kept as its last s digits, so that its witness
/// is its first digit, and a product with f drops the last.
class DigitSpace {
public:
    using Block = WordRows;
    using Span = ModularSpan;

    DigitSpace(const ModPolynomial& factor, size_t entries)
        : factor_(factor.residues()), modulus_(modulus_of(factor.prime())), entries_(entries) {}

    size_t degree(size_t /*factor*/ = 0) const { return factor_.size() - 1; }
    size_t digit_width() const { return degree() * entries_; }

    Span empty_span() const { return {digit_width(), static_cast<uint64_t>(modulus_.prime)}; }

    /// x times a digit is a digit plus its top coefficient times f, which the shift carries to the next.
    Block times_a(const Block& block) const {
        Block result(block.rows(), block.width());
        for (size_t i = 0; i < block.rows(); ++i) {
            std::copy_n(block[i], block.width() - entries_, result[i] + entries_);
            for (size_t digit = 0; digit < block.width(); digit += digit_width()) {
                const double* const top = block[i] + digit + digit_width() - entries_;
                for (size_t power = 0; power < degree(); ++power) {
                    kernels().add_multiple(result[i] + digit + power * entries_, top, -factor_[power],
                                           entries_, modulus_);
                }
            }
        }
        return result;
    }

    Block times_factor(size_t /*factor*/, const Block& block) const {
        Block result;
        for (size_t i = 0; i < block.rows(); ++i) append(result, block[i], block.width() - digit_width());
        return result;
    }

    void read_ranks(const Block& block, ExtendedSet<Block>& set) const {
        for (size_t i = 0; i < block.rows(); ++i) {
            const double* const end = block[i] + block.width();
            const double* const nonzero = std::find_if(block[i], end, [](double x) { return x != 0; });
            if (nonzero == end) continue;
            const size_t rank = (end - nonzero - 1) / digit_width() + 1;
            Generators<Block>& generators = set.at(rank);
            append(generators.vectors, end - rank * digit_width(), rank * digit_width());
            append(generators.witnesses, end - rank * digit_width(), digit_width());
        }
    }

private:
    void append(Block& block, const double* entries, size_t width) const {
        if (block.rows() == 0) {
            block = Block(0, width);
            block.reserve(entries_);
        }
        double* const row = block.append_unset();
        std::fill(std::copy_n(entries, width, row), row + block.stride(), 0.0);
    }

    std::vector<double> factor_;
    Modulus modulus_;
    size_t entries_;
};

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

double cost_of_a_prime(const Partition& sizes, size_t degree) {
    const auto k = static_cast<double>(sizes.size());
    const auto d = static_cast<double>(degree);
    const auto l = static_cast<double>(sizes.front());
    double squares = 0;
    for (const size_t size : sizes) squares += static_cast<double>(size * size);
    // Products, the conversion of the digits, and the calls of each rank and chain.
    return k * k * d * d * (squares / 2 + k * d) + 400 * k * k * d * l + 10'000 * k * (l + d);
}

}  // namespace

LocalModule::LocalModule(const PolynomialMatrix& resolvent, Polynomial factor, Partition sizes)
    : factor_(std::move(factor)), sizes_(std::move(sizes)) {
    const size_t k = sizes_.size();
    const size_t d = factor_.degree();
    const size_t l = sizes_.front();
    const Polynomial modulus = factor_.power(l);
    digits_ = IntegerRows(k, l * d * k);
    std::vector<double> norms;
    for (size_t i = 0; i < k; ++i) {
        std::vector<Polynomial> row(k);
        Integer content;
        Integer entry_content;
        for (size_t j = 0; j < k; ++j) {
            fmpz_poly_rem(row[j], resolvent[i][j], modulus);
            fmpz_poly_content(entry_content, row[j]);
            fmpz_gcd(content, content, entry_content);
        }
        for (size_t j = 0; j < k; ++j) {
            if (!content.is_zero()) fmpz_poly_scalar_divexact_fmpz(row[j], row[j], content);
            if (d == 1) {
                // In powers of x - a, whose root is 0, the coefficients are the digits.
                Integer root;
                fmpz_neg(root, factor_.coefficient(0));
                fmpz_poly_taylor_shift(row[j], row[j], root);
                for (size_t t = 0; t < row[j].length(); ++t)
                    fmpz_set(digits_[i][t * k + j], row[j].coefficient(t));
                continue;
            }
            Polynomial left = row[j];
            Polynomial digit;
            for (size_t t = 0; t < l; ++t) {
                fmpz_poly_divrem(left, digit, left, factor_);
                for (size_t power = 0; power < digit.length(); ++power)
                    fmpz_set(digits_[i][(t * d + power) * k + j], digit.coefficient(power));
            }
        }
        norms.push_back(row_norm_bits(row) + growth_bits(factor_, l));
    }
    std::ranges::sort(norms, std::greater{});
    bound_bits_ = std::accumulate(norms.data(), norms.data() + deciding_blocks(sizes_), 1.0);
}

double LocalModule::cost(const Partition& sizes, size_t degree, double entry_bits) {
    return cost_of_a_prime(sizes, degree) * static_cast<double>(deciding_blocks(sizes)) * entry_bits /
           narrow_prime_bits;
}

double LocalModule::cost() const {
    return cost_of_a_prime(sizes_, factor_.degree()) * bound_bits_ / narrow_prime_bits;
}

bool LocalModule::has_sizes_modulo(ulong prime) const {
    checkpoint();
    const DigitSpace space(ModPolynomial(factor_, prime), sizes_.size());
    ExtendedSet<WordRows> generators;
    space.read_ranks(residues_of(digits_, prime), generators);
    // No total is assumed, so every generator is accounted for, whatever the prime.
    const size_t no_limit = sizes_.size() * sizes_.front();
    Tasks sequential;
    try {
        return eliminate(Primary<DigitSpace>{space, 0}, std::move(generators), no_limit,
                         Variant{.stop_early = false}, sequential)
                   .sizes == sizes_;
    } catch (const UnluckyPrime&) {
        return false;
    }
}

bool LocalModule::prove(Primes primes, Tasks& tasks) const {
    constexpr size_t failures_allowed = 8;
    std::atomic<size_t> failures = 0;
    for (double confirmed = 0; confirmed <= bound_bits_;) {
        std::vector<ulong> round;
        for (double bits = confirmed; bits <= bound_bits_; bits += log2_below(round.back()))
            round.push_back(primes.next());
        std::vector<double> gains(round.size());
        tasks.for_each(round.size(), [&](size_t i) {
            if (failures > failures_allowed) return;
            if (has_sizes_modulo(round[i])) {
                gains[i] = log2_below(round[i]);
            } else {
                ++failures;
            }
        });
        if (failures > failures_allowed) return false;
        confirmed = std::accumulate(gains.begin(), gains.end(), confirmed);
    }
    return true;
}

}  // namespace jordan
