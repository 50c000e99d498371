#include "core/routes/sparse/recurrences.hpp"

#include "core/base/stop.hpp"
#include "core/routes/modular/wiedemann.hpp"

namespace jordan {
namespace {

class OrthogonalPolynomials {
public:
    /// A row of zeros stands before the coefficients.
    OrthogonalPolynomials(const WordRows& terms, const Lanes& primes)
        : terms_(terms), primes_(primes), older_(terms.rows() / 2 + 2, lane_count), newer_(older_) {
        std::fill_n(newer_[1], lane_count, 1);
        std::fill_n(older_moments_[0], lane_count, 1);
    }

    /// Goes on to the last one, and says whether that is a recurrence of all the terms.
    bool end_in_a_recurrence() {
        for (; 2 * degree_ < terms_.rows(); ++degree_) {
            throw_if_stopped();
            for (const size_t i : {0, 1}) find_moment(newer_moments_[i], degree_ + i);
            if (std::count(newer_moments_[0], newer_moments_[1], 0.0) > 0) break;
            kernels().orthogonalize_lanes(
                {older_[1], newer_[1], degree_ + 2, older_moments_[0], newer_moments_[0]}, primes_.moduli());
            std::swap(older_, newer_);
            std::swap(older_moments_, newer_moments_);
        }
        for (size_t first = degree_; first + degree_ < terms_.rows(); ++first) {
            throw_if_stopped();
            find_moment(newer_moments_[0], first);
            if (!newer_moments_.is_zero(0)) return false;
        }
        return true;
    }

    ModPolynomial last(size_t lane) const {
        const std::vector<double> residues = lane_of(newer_, lane, degree_ + 2);
        return ModPolynomial::from_residues(std::span(residues).subspan(1), primes_[lane]).monic();
    }

private:
    void find_moment(double* result, size_t first) const {
        kernels().dot_lanes(result, newer_[1], LaneValues::residues, terms_[first], degree_ + 1,
                            primes_.moduli());
    }

    const WordRows& terms_;
    const Lanes& primes_;
    size_t degree_ = 0;
    WordRows older_;
    WordRows newer_;
    WordRows older_moments_{2, lane_count};
    WordRows newer_moments_{2, lane_count};
};

}  // namespace

std::vector<ModPolynomial> minimal_polynomials(const WordRows& terms, const Lanes& primes) {
    OrthogonalPolynomials orthogonal(terms, primes);
    const bool is_found = orthogonal.end_in_a_recurrence();
    std::vector<ModPolynomial> minimal;
    for (size_t k = 0; k < lane_count; ++k)
        minimal.push_back(is_found ? orthogonal.last(k)
                                   : minimal_polynomial(lane_of(terms, k, terms.rows()), primes[k]));
    return minimal;
}

std::vector<double> lane_of(const WordRows& rows, size_t lane, size_t count) {
    std::vector<double> residues(count);
    for (size_t i = 0; i < count; ++i) residues[i] = rows[i][lane];
    return residues;
}

}  // namespace jordan
