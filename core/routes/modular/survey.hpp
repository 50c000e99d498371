// What primes have shown of one matrix. The first prime spins it. The others take the cheapest of three ways:
// they follow the first prime's plan, take Wiedemann's sequence if the first prime found one chain, or share
// a block sequence over Z if it found few.
#pragma once

#include "core/routes/modular/block_sequence.hpp"
#include "core/routes/modular/prime_rounds.hpp"
#include "core/routes/modular/spin.hpp"
#include "core/routes/modular/wiedemann.hpp"

namespace jordan {

/// The Krylov vectors of a batch of primes are kept within this many bytes, where one prime allows it.
inline constexpr size_t batch_bytes = size_t{96} << 20;

/// A product with fewer rows waits on the cache for A. With more, the vectors crowd A out of it.
inline constexpr size_t primes_in_a_batch = 16;
inline constexpr size_t sequences_in_a_batch = 48;

/// The matrix modulo one prime.
struct Image {
    ModPolynomial characteristic;
    /// If not empty, the space is the direct sum of the F_p[x]/(r) over these r.
    std::vector<ModPolynomial> summands;
    /// From a block sequence, in place of the summands, where the first prime has several chains.
    std::optional<Relations> relations{};

    ulong prime() const { return characteristic.prime(); }
    void transfer(Archive& archive) { archive(characteristic, summands, relations); }
};

class Survey {
public:
    Survey(const RationalMatrix& matrix, Primes primes, Tasks& tasks);

    const PreparedMatrix& matrix() const { return matrix_; }
    const Spun& first_spin() const { return *first_spin_; }
    const Image& first_image() const { return images()[first_image_]; }
    const std::vector<Image>& images() const { return rounds_.fold().all; }
    /// At most log2 of the product of the images' primes.
    double bits() const { return rounds_.fold().bits; }
    /// The entries of the first prime's generators have a modulus of at most 2 to this power.
    unsigned generator_bits() const;

    /// Spins again, with a new prime and new generators.
    void replace_first_prime();

    /// Makes what the primes up to so many bits would share.
    void prepare(double bits) { choose_way(bits - this->bits(), bits); }

    /// Adds images of about `bits` bits, a task for each batch of primes, with `beside` as one task more.
    /// `final_bits` is where such calls may end up. If most primes reject the first prime's plan, the first
    /// prime was unlucky, and is replaced.
    void extend(double bits, double final_bits, const std::function<void()>& beside = {});

    /// The multiply-adds that would bring the images to this many bits.
    double cost_of_reaching(double bits) const;
    /// Whether it is cheaper to take relations and to spend this much more on each, than to follow the first
    /// prime.
    bool can_afford_with_relations(double cost) const {
        return insists_on_blocks_ || cost < cost_of_following();
    }
    /// Of one prime that follows the first prime, and so gives summands.
    double cost_of_following() const;
    /// Of the block sequence that would be taken, if any.
    std::optional<BlockSequence::Plan> block_plan(double final_bits) const;
    /// Says that the primes will most likely be needed up to the bound.
    void expect_long_way() { expects_long_way_ = true; }
    /// From now on.
    void forgo_relations();
    /// For tests: whatever their price.
    void insist_on_relations() { insists_on_blocks_ = true; }

private:
    bool suits_wiedemann() const;
    double cost_of_a_bit_alone() const;

    void choose_way(double bits, double final_bits);
    size_t largest_batch() const;
    Digest subject() const;
    std::vector<Image> images_at(std::span<const ulong> primes, Tasks* helpers) const;

    PreparedMatrix matrix_;
    PrimeRounds<Collected<Image>> rounds_;
    Tasks& tasks_;
    size_t spins_ = 0;
    std::optional<Spun> first_spin_;
    size_t first_image_ = 0;
    enum class Way { following, wiedemann, blocks };
    Way way_ = Way::following;
    std::optional<Wiedemann> wiedemann_;
    std::optional<BlockSequence> blocks_;
    bool expects_long_way_ = false;
    bool allows_blocks_ = true;
    bool insists_on_blocks_ = false;
};

}  // namespace jordan
