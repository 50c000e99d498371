#include "core/modular/survey.hpp"

#include <cmath>

#include "core/numbers/random.hpp"

namespace jordan {
namespace {

/// How much slower a product with one vector is than one with many.
constexpr double thin_product = 3;

Image image_of(const Presentation& presentation) {
    std::vector<ModPolynomial> diagonal = presentation.diagonal();
    ModPolynomial characteristic = product(diagonal);
    if (!presentation.reduced().is_direct_sum) diagonal.clear();
    return {std::move(characteristic), std::move(diagonal)};
}

/// They shrink towards the end, so that all threads end together even if some are slower. The sizes are
/// multiples of the kernels' rows where they can be.
std::vector<std::span<const ulong>> batches_of(std::span<const ulong> primes, size_t largest,
                                               size_t threads) {
    constexpr size_t tile = 4;
    // A product with few rows waits for the memory.
    const size_t least = std::min(2 * tile, (primes.size() - 1) / threads + 1);
    std::vector<std::span<const ulong>> batches;
    while (!primes.empty()) {
        const size_t share =
            threads == 1 ? primes.size() : std::max(least, primes.size() / (2 * threads) / tile * tile);
        batches.push_back(primes.first(std::min({share, largest, primes.size()})));
        primes = primes.subspan(batches.back().size());
    }
    return batches;
}

}  // namespace

double log2_below(ulong prime) {
    return std::log2(static_cast<double>(prime)) - 1e-6;
}

Survey::Survey(const RationalMatrix& matrix, Primes primes, Tasks& tasks)
    : matrix_(matrix), primes_(std::move(primes)), tasks_(tasks) {
    replace_pilot();
}

// Random generators give the fewest chains, and a direct sum. Small ones keep the witnesses small.
unsigned Survey::generator_bits() const {
    return pilots_ == 1 ? 12 : 20;
}

ulong Survey::next_prime(ulong limit) {
    ulong prime = primes_.next(limit);
    while (!matrix_.is_defined_modulo(prime)) prime = primes_.next(limit);
    return prime;
}

void Survey::add(Image image) {
    bits_ += log2_below(image.prime());
    images_.push_back(std::move(image));
}

void Survey::replace_pilot() {
    const PhaseScope phase(tasks_, Phase::spin);
    Random random(++pilots_);
    pilot_ = spin(
        matrix_, next_prime(narrow_prime_limit),
        [&](double* vector) {
            for (size_t j = 0; j < matrix_.matrix().order(); ++j)
                vector[j] = static_cast<double>(random.nonzero(generator_bits()));
        },
        tasks_);
    pilot_image_ = images_.size();
    add(image_of(pilot_->presentation));
}

bool Survey::takes_wiedemann() const {
    // It takes twice the products, so it needs them to be shared or sparse.
    const auto n = static_cast<double>(matrix_.matrix().order());
    return pilot().plan.lengths.size() == 1 &&
           (matrix_.shared() || WordOperator::cost(matrix_.matrix()) < n * n / 8);
}

double Survey::cost_of_following() const {
    const RationalMatrix& matrix = matrix_.matrix();
    const auto n = static_cast<double>(matrix.order());
    const auto chains = static_cast<double>(pilot().plan.lengths.size());
    const double elimination = n * n * (n / 2 + 1.5 * chains + 60) + 10'000 * n;
    if (matrix_.shared()) return n * WordOperator::cost(matrix) + elimination;
    const double reduction =
        static_cast<double>(matrix.nonzeros()) * (300 + static_cast<double>(matrix.bits()));
    return reduction + thin_product * n * WordOperator::cost(matrix) + elimination;
}

double Survey::cost_of_a_bit() const {
    if (wiedemann_ && takes_wiedemann()) return wiedemann_->cost() / log2_below(wiedemann_->prime_limit());
    return cost_of_following() / narrow_prime_bits;
}

size_t Survey::largest_batch() const {
    if (!matrix_.shared()) return 1;
    if (takes_wiedemann()) return matrix_.shared()->is_sparse() ? row_padding : sequences_in_a_batch;
    const size_t n = matrix_.matrix().order();
    return std::clamp<size_t>(batch_bytes / ((n + 3 * pilot().plan.lengths.size()) * n * sizeof(double)), 1,
                              primes_in_a_batch);
}

void Survey::extend(double bits, double final_bits, const std::function<void()>& beside) {
    const bool by_sequence = takes_wiedemann();
    if (by_sequence && !wiedemann_) wiedemann_.emplace(matrix_, final_bits, tasks_);
    std::vector<ulong> primes;
    for (double gained = 0; gained < bits || primes.empty(); gained += log2_below(primes.back())) {
        primes.push_back(next_prime(by_sequence ? wiedemann_->prime_limit() : narrow_prime_limit));
    }
    const std::vector<std::span<const ulong>> batches = batches_of(primes, largest_batch(), tasks_.width());
    std::vector<std::vector<Image>> found(batches.size());
    const size_t extra = beside ? 1 : 0;
    PlannedWork work(tasks_, std::max(bits, narrow_prime_bits) * cost_of_a_bit(), primes.size());
    tasks_.for_each(extra + batches.size(), [&](size_t task) {
        if (task < extra) return beside();
        const size_t batch = task - extra;
        const std::span<const ulong> own = batches[batch];
        // The last batches are open to the threads that have run out.
        Tasks* const helpers = batch + tasks_.width() >= batches.size() ? &tasks_ : nullptr;
        if (by_sequence) {
            for (ModPolynomial& each : wiedemann_->characteristic_polynomials(own, helpers))
                found[batch].push_back({each, {each}});
        } else {
            for (const Presentation& each : follow(matrix_, pilot().plan, own, helpers))
                found[batch].push_back(image_of(each));
        }
        work.advance(own.size());
    });
    const size_t before = images_.size();
    for (std::vector<Image>& batch : found) {
        for (Image& image : batch) add(std::move(image));
    }
    if (2 * (images_.size() - before) <= primes.size()) replace_pilot();
}

}  // namespace jordan
