// What primes have shown of one matrix. A pilot prime spins it; the others follow the pilot's plan, or
// take Wiedemann's shorter way if the pilot found one chain.
#pragma once

#include "core/modular/primes.hpp"
#include "core/modular/spin.hpp"
#include "core/modular/wiedemann.hpp"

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

    ulong prime() const { return characteristic.prime(); }
};

class Survey {
public:
    Survey(const RationalMatrix& matrix, Primes primes, Tasks& tasks);

    const Reducible& matrix() const { return matrix_; }
    const Spun& pilot() const { return *pilot_; }
    const Image& pilot_image() const { return images_[pilot_image_]; }
    const std::vector<Image>& images() const { return images_; }
    /// At most log2 of the product of the images' primes.
    double bits() const { return bits_; }
    /// The entries of the pilot's generators have a modulus of at most 2 to this power.
    unsigned generator_bits() const;

    /// Spins again, with a new prime and new generators.
    void replace_pilot();

    /// Adds images of about `bits` bits, a task for each batch of primes, with `beside` as one task more.
    /// `final_bits` is where such calls may end up. If most primes reject the pilot's plan, the pilot was
    /// unlucky, and is replaced.
    void extend(double bits, double final_bits, const std::function<void()>& beside = {});

    /// The multiply-adds that one bit more would cost.
    double cost_of_a_bit() const;

private:
    ulong next_prime(ulong limit);
    void add(Image image);
    bool takes_wiedemann() const;
    double cost_of_following() const;
    size_t largest_batch() const;

    Reducible matrix_;
    Primes primes_;
    Tasks& tasks_;
    size_t pilots_ = 0;
    std::optional<Spun> pilot_;
    size_t pilot_image_ = 0;
    std::optional<Wiedemann> wiedemann_;
    std::vector<Image> images_;
    double bits_ = 0;
};

/// At most log2 of the prime.
double log2_below(ulong prime);

}  // namespace jordan
