#include "core/routes/modular/survey.hpp"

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

/// A guess at log2 of the largest eigenvalue, from how soon the coefficients outgrow the prime.
double root_bits(const ModPolynomial& characteristic) {
    const ulong prime = characteristic.prime();
    size_t small = 0;
    while (small < characteristic.degree() &&
           32 * std::abs(balanced(characteristic.coefficient(characteristic.degree() - 1 - small), prime)) <
               static_cast<double>(prime))
        ++small;
    return small == 0 ? HUGE_VAL : std::log2(prime) / (static_cast<double>(small) + 1);
}

}  // namespace

Survey::Survey(const RationalMatrix& matrix, Primes primes, Tasks& tasks)
    : matrix_(matrix, tasks), rounds_(std::move(primes), matrix_.denominators(), tasks), tasks_(tasks) {
    replace_first_prime();
}

// Random generators give the fewest chains, and a direct sum. Small ones keep the witnesses small.
unsigned Survey::generator_bits() const {
    return spins_ == 1 ? 12 : 20;
}

void Survey::replace_first_prime() {
    const PhaseScope phase(tasks_, Phase::spin);
    ++spins_;
    const ulong prime = rounds_.draw({}).front();
    const size_t n = matrix_.matrix().order();
    // It is a piece too, so that a job that is resumed goes straight on. It announces its own work.
    const Split split{
        .pieces = 1, .cost = std::pow(static_cast<double>(n), 3), .is_announced = false, .subject = [&] {
            return matrix_.matrix().digest().with("spin", spins_, prime);
        }};
    first_spin_ = std::move(in_pieces<Spun>(split, tasks_, [&](const Batch& /*batch*/) {
                                Random random(spins_);
                                const auto candidate = [&](double* vector) {
                                    for (size_t j = 0; j < n; ++j)
                                        vector[j] = static_cast<double>(random.nonzero(generator_bits()));
                                };
                                std::vector<Spun> spun;
                                spun.push_back(spin(matrix_, prime, candidate, tasks_));
                                return spun;
                            }).front());
    first_image_ = images().size();
    rounds_.fold().add(image_of(first_spin_->presentation));
}

bool Survey::suits_wiedemann() const {
    // It takes twice the products, so it needs them to be shared or sparse.
    const auto n = static_cast<double>(matrix_.matrix().order());
    return first_spin().plan.lengths.size() == 1 &&
           (matrix_.shared() || WordOperator::cost(matrix_.matrix()) < n * n / 8);
}

double Survey::cost_of_following() const {
    const RationalMatrix& matrix = matrix_.matrix();
    const auto n = static_cast<double>(matrix.order());
    const auto chains = static_cast<double>(first_spin().plan.lengths.size());
    const double elimination = n * n * (n / 2 + 1.5 * chains + 60) + 10'000 * n;
    if (matrix_.shared()) return n * WordOperator::cost(matrix) + elimination;
    const double reduction =
        static_cast<double>(matrix.nonzeros()) * (300 + static_cast<double>(matrix.bits()));
    return reduction + thin_product * n * WordOperator::cost(matrix) + elimination;
}

void Survey::forgo_relations() {
    allows_blocks_ = false;
    blocks_.reset();
    for (Image& image : rounds_.fold().all) image.relations.reset();
}

/// Without a block sequence.
double Survey::cost_of_a_bit_alone() const {
    if (wiedemann_ && suits_wiedemann()) return wiedemann_->cost() / log2_below(wiedemann_->prime_limit());
    return cost_of_following() / bits_of_a_prime;
}

std::optional<BlockSequence::Plan> Survey::block_plan(double final_bits) const {
    if (!allows_blocks_) return std::nullopt;
    if (blocks_) return BlockSequence::Plan{blocks_->plan().block, 0, blocks_->plan().cost_of_a_prime};
    const RationalMatrix& matrix = matrix_.matrix();
    const double growth =
        std::min(final_bits / static_cast<double>(matrix.order()), root_bits(first_image().characteristic));
    return BlockSequence::plan(matrix, first_spin().plan.lengths.size(), final_bits, growth);
}

double Survey::cost_of_reaching(double bits) const {
    const double missing = std::max(0.0, bits - this->bits());
    const double alone = missing * cost_of_a_bit_alone();
    const std::optional<BlockSequence::Plan> plan = block_plan(bits);
    return plan ? std::min(alone, plan->cost(missing)) : alone;
}

void Survey::choose_way(double bits, double final_bits) {
    // A round may be the last. So the sequence is bought only once the rounds so far would have paid for it.
    const std::optional<BlockSequence::Plan> plan = block_plan(final_bits);
    const double paid = (this->bits() + bits) * cost_of_a_bit_alone();
    const auto pays = [&] {
        return (expects_long_way_ || plan->cost(bits) < paid) &&
               plan->cost(final_bits - this->bits()) < (final_bits - this->bits()) * cost_of_a_bit_alone();
    };
    if (plan && !blocks_ && (insists_on_blocks_ || pays())) blocks_.emplace(matrix_.matrix(), *plan, tasks_);
    way_ = blocks_ ? Way::blocks : suits_wiedemann() ? Way::wiedemann : Way::following;
    if (way_ == Way::wiedemann && !wiedemann_) wiedemann_.emplace(matrix_, final_bits, tasks_);
}

size_t Survey::largest_batch() const {
    if (way_ == Way::blocks) return row_padding;
    if (!matrix_.shared()) return 1;
    if (way_ == Way::wiedemann) return matrix_.shared()->is_sparse() ? row_padding : sequences_in_a_batch;
    const size_t n = matrix_.matrix().order();
    return std::clamp<size_t>(batch_bytes / ((n + 3 * first_spin().plan.lengths.size()) * n * sizeof(double)),
                              1, primes_in_a_batch);
}

std::vector<Image> Survey::images_at(std::span<const ulong> primes, Tasks* helpers) const {
    std::vector<Image> found;
    if (way_ == Way::following) {
        for (const Presentation& each : follow(matrix_, first_spin().plan, primes, helpers))
            found.push_back(image_of(each));
    } else if (way_ == Way::wiedemann) {
        for (ModPolynomial& each : wiedemann_->characteristic_polynomials(primes, helpers))
            found.push_back({each, {each}});
    } else {
        for (Relations& each : blocks_->relations(primes)) {
            std::optional<ModPolynomial> characteristic = each.characteristic(helpers);
            if (!characteristic) continue;
            found.push_back({std::move(*characteristic), {}});
            if (first_spin().plan.lengths.size() > 1) found.back().relations = std::move(each);
        }
    }
    return found;
}

Digest Survey::subject() const {
    const SpinPlan& plan = first_spin().plan;
    const Digest way = matrix_.matrix().digest().with("images", way_);
    return way_ == Way::following
               ? way.with(std::span(plan.generators[0], plan.generators.size()), plan.lengths)
           : way_ == Way::blocks ? way.with(blocks_.value().plan().block, plan.lengths.size() > 1)
                                 : way;
}

void Survey::extend(double bits, double final_bits, const std::function<void()>& beside) {
    choose_way(bits, final_bits);
    const Round round{.bits = bits,
                      .limit = way_ == Way::wiedemann ? wiedemann_->prime_limit() : limit_of_23_bit_primes,
                      .batch = largest_batch(),
                      .cost = cost_of_reaching(this->bits() + std::max(bits, bits_of_a_prime)),
                      .subject = [&] { return subject(); },
                      .beside = beside};
    const Yield yield =
        rounds_.run(round, [&](const PrimeBatch& batch) { return images_at(batch.primes, batch.helpers); });
    if (yield.is_mostly_lucky()) return;
    // Then U or Y is unlucky, or the first prime.
    if (way_ == Way::blocks) return forgo_relations();
    replace_first_prime();
}

}  // namespace jordan
