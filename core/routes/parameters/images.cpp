#include "core/routes/parameters/images.hpp"

#include <flint/nmod_vec.h>

#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// Products modulo a prime, of which a core does some hundred million a second.
constexpr double most_products_in_images = 1e12;
constexpr double most_points_of_a_grid = 2e7;
constexpr size_t bits_of_an_image_prime = 61;

struct GridAxis {
    size_t variable;
    size_t points;
    /// Of the inputs' coefficients.
    size_t length;
    /// Every exponent is a multiple of it, so that power is the coordinate.
    size_t stride;
};

/// The values modulo one prime, and then the coefficients. The last axis runs fastest.
class Grid {
public:
    Grid(const ImageProblem& problem, std::span<const GridAxis> axes, ulong prime,
         const std::vector<ulong>& roots)
        : problem_(problem), axes_(axes) {
        nmod_init(&modulus_, prime);
        for (const GridAxis& axis : axes) {
            std::vector<ulong>& own = points_.emplace_back(
                axis.variable == problem.inputs[0].ring()->z() ? roots : std::vector<ulong>());
            while (own.size() < axis.points) own.push_back(own.size() + 1);
        }
    }

    std::vector<ulong> coefficients() && {
        evaluate(0, inputs());
        size_t stride = values_.size();
        for (const std::vector<ulong>& points : points_) interpolate(points, stride /= points.size());
        return std::move(values_);
    }

private:
    /// By the powers of the axes, and then by the input.
    std::vector<ulong> inputs() const {
        size_t size = problem_.inputs.size();
        for (const GridAxis& axis : axes_) size *= axis.length;
        std::vector<ulong> all(size);
        for (size_t i = 0; i < problem_.inputs.size(); ++i) {
            problem_.inputs[i].for_terms([&](const MultiPolynomial::Powers& powers, const Rational& each) {
                size_t at = 0;
                for (const GridAxis& axis : axes_)
                    at = at * axis.length + powers[axis.variable] / axis.stride;
                all[at * problem_.inputs.size() + i] = fmpz_fdiv_ui(each.numerator, modulus_.n);
            });
        }
        return all;
    }

    void evaluate(size_t axis, const std::vector<ulong>& inputs) {
        if (axis == axes_.size()) return values_.push_back(problem_.kernel(inputs, modulus_));
        const size_t size = inputs.size() / axes_[axis].length;
        std::vector<ulong> at_point(size);
        for (const ulong point : points_[axis]) {
            throw_if_stopped();
            std::copy_n(inputs.begin(), size, at_point.begin());
            ulong power = point;
            for (size_t k = 1; k < axes_[axis].length; ++k, power = nmod_mul(power, point, modulus_))
                _nmod_vec_scalar_addmul_nmod(at_point.data(), &inputs[k * size], static_cast<slong>(size),
                                             power, modulus_);
            evaluate(axis + 1, at_point);
        }
    }

    void interpolate(const std::vector<ulong>& points, size_t stride) {
        const slong count = std::ssize(points);
        std::vector<ulong> weights(count);
        std::vector<ulong> line(count);
        std::vector<ulong> result(count);
        auto* const tree = _nmod_poly_tree_alloc(count);
        _nmod_poly_tree_build(tree, points.data(), count, modulus_);
        _nmod_poly_interpolation_weights(weights.data(), tree, count, modulus_);
        for (size_t at = 0; at < values_.size() / count; ++at) {
            ulong* const first = &values_[at / stride * stride * count + at % stride];
            for (slong i = 0; i < count; ++i) line[i] = first[i * stride];
            _nmod_poly_interpolate_nmod_vec_fast_precomp(result.data(), line.data(), tree, weights.data(),
                                                         count, modulus_);
            for (slong i = 0; i < count; ++i) first[i * stride] = result[i];
        }
        _nmod_poly_tree_free(tree, count);
    }

    const ImageProblem& problem_;
    std::span<const GridAxis> axes_;
    nmod_t modulus_{};
    std::vector<std::vector<ulong>> points_;
    std::vector<ulong> values_;
};

bool splits_z(const ImageProblem& problem) {
    const size_t e = problem.inputs[0].ring()->constants()->degree();
    return problem.degrees.back() >= e && e <= largest_split_field;
}

std::vector<GridAxis> axes_of(const ImageProblem& problem) {
    const ParameterRing& ring = *problem.inputs[0].ring();
    std::vector<GridAxis> axes;
    for (size_t v = 0; v < ring.variables(); ++v) {
        size_t degree = 0;
        size_t stride = v == ring.z() ? 1 : 0;
        for (const MultiPolynomial& input : problem.inputs) {
            degree = std::max(degree, input.degree(v));
            if (stride != 1) stride = std::gcd(stride, input.stride(v));
        }
        if (degree == 0) continue;
        const size_t points =
            v == ring.z() && splits_z(problem) ? ring.constants()->degree() : problem.degrees[v] / stride + 1;
        axes.push_back({v, points, degree / stride + 1, stride});
    }
    return axes;
}

double size_of_grid(std::span<const GridAxis> axes) {
    double size = 1;
    for (const GridAxis& axis : axes) size *= static_cast<double>(axis.points);
    return size;
}

/// The common denominator of the powers of z, and the bits that reducing them adds to a coefficient times
/// that.
std::pair<Integer, double> growth_by_reduction(const RingPointer& ring, size_t degree) {
    Integer denominator = 1;
    double most = 0;
    MultiPolynomial power(ring, {1});
    for (size_t k = 1; k <= degree; ++k) {
        power *= MultiPolynomial::variable(ring, ring->z());
        fmpz_lcm(denominator, denominator, power.content().denominator);
        most = std::max(most, log2_of_weight(power));
    }
    return {denominator,
            most + static_cast<double>(denominator.bits()) + std::log2(static_cast<double>(degree + 1))};
}

/// Calls visit(index, value) for each integer that has these residues and is not 0.
void for_lifted(const std::vector<ulong>& primes, const std::vector<std::vector<ulong>>& images,
                const std::function<void(size_t, const Integer&)>& visit) {
    struct Comb {
        explicit Comb(const std::vector<ulong>& all) {
            fmpz_comb_init(comb, all.data(), std::ssize(all));
            fmpz_comb_temp_init(room, comb);
        }
        Comb(const Comb&) = delete;
        Comb& operator=(const Comb&) = delete;
        ~Comb() {
            fmpz_comb_temp_clear(room);
            fmpz_comb_clear(comb);
        }
        fmpz_comb_t comb{};
        fmpz_comb_temp_t room{};
    } own(primes);
    std::vector<ulong> residues(primes.size());
    Integer value;
    for (size_t at = 0; at < images[0].size(); ++at) {
        std::ranges::transform(images, residues.begin(),
                               [&](const std::vector<ulong>& image) { return image[at]; });
        if (std::ranges::none_of(residues, std::identity())) continue;
        fmpz_multi_CRT_ui(value, residues.data(), own.comb, own.room, 1);
        visit(at, value);
    }
}

}  // namespace

double log2_of_weight(const MultiPolynomial& polynomial) {
    Rational sum;
    polynomial.for_terms([&](const MultiPolynomial::Powers& /*powers*/, const Rational& each) {
        sum += each.sign() < 0 ? -each : each;
    });
    return sum.is_zero() ? -1e9 : log2_above(sum.numerator) + 1 - static_cast<double>(sum.denominator.bits());
}

bool ImageProblem::suits_images() const {
    const std::vector<GridAxis> axes = axes_of(*this);
    const auto variables =
        std::ranges::count_if(axes, [&](const GridAxis& axis) { return axis.variable + 1 < degrees.size(); });
    return variables <= 2 || (variables == 3 && size_of_grid(axes) <= most_points_of_a_grid / 10);
}

MultiPolynomial ImageProblem::solve(Tasks& tasks) const {
    const RingPointer& ring = inputs[0].ring();
    const std::vector<GridAxis> axes = axes_of(*this);
    const double size = size_of_grid(axes);
    // A point also pays for its inputs, and for its share of the interpolation.
    const double cost = size * (kernel_cost + 1000 +
                                static_cast<double>(inputs.size() * (axes.empty() ? 0 : axes.back().length)));
    if (size > most_points_of_a_grid || cost * (bits / bits_of_an_image_prime + 1) > most_products_in_images)
        refuse_size_of_parameters("a polynomial in the parameters would have the degree " +
                                  std::to_string(std::ranges::max(degrees)) + ", and take hours");
    const bool is_split = splits_z(*this);
    const auto [denominator, growth] =
        is_split ? growth_by_reduction(ring, degrees.back()) : std::pair<Integer, double>(1, 0);
    std::vector<ulong> primes;
    for (ulong prime = ulong{1} << bits_of_an_image_prime;
         static_cast<double>(primes.size() * bits_of_an_image_prime) < std::max(bits + growth, 0.0) + 2;) {
        prime = n_nextprime(prime, 1);
        if (!is_split || roots_of_modulus(*ring->constants(), prime).size() == ring->constants()->degree())
            primes.push_back(prime);
    }
    tasks.require_memory(24 * size * static_cast<double>(primes.size()),
                         "the values of a polynomial in the parameters", "fix some with --set");
    std::vector<std::vector<ulong>> images(primes.size());
    PlannedWork work(tasks, 50 * cost * static_cast<double>(primes.size()), primes.size());
    tasks.for_each(primes.size(), [&, &scale = denominator](size_t i) {
        images[i] = Grid(*this, axes, primes[i],
                         is_split ? roots_of_modulus(*ring->constants(), primes[i]) : std::vector<ulong>())
                        .coefficients();
        for (ulong& each : scale.is_one() ? std::span<ulong>() : images[i])
            each = n_mulmod2(each, fmpz_fdiv_ui(scale, primes[i]), primes[i]);
        work.advance();
    });
    return MultiPolynomial::of(ring, [&](const auto& add) {
        MultiPolynomial::Powers powers(ring->variables());
        for_lifted(primes, images, [&](size_t at, const Integer& value) {
            for (size_t i = axes.size(); i-- > 0; at /= axes[i].points)
                powers[axes[i].variable] = at % axes[i].points * axes[i].stride;
            add(powers, {value});
        });
    });
}

}  // namespace jordan
