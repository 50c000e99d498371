#include "core/routes/proof/resolvent.hpp"

#include <atomic>
#include <bit>

#include "core/kernels/limbs.hpp"
#include "core/krylov/space.hpp"

namespace jordan {

std::optional<PolynomialMatrix> checked_resolvent(const RationalMatrix& matrix, const Polynomial& annihilator,
                                                  const WordRows& generators, size_t order, double budget,
                                                  Tasks& tasks) {
    // A limb has to leave room for a multiple of a generator, and for a row of U.
    const size_t generator_bits = std::bit_width(static_cast<ulong>(generators.largest()));
    const size_t room =
        std::max<size_t>(generator_bits, order > 0 ? projection_bits + std::bit_width(matrix.order()) : 0);
    const LimbOperator a(matrix, 52 - room, tasks);
    const WordOperator projection(random_rows(order, matrix.order(), projection_bits, 0));
    const double affordable_limbs =
        budget / LimbOperator::cost_of_a_bit(matrix) / a.limb_bits() / static_cast<double>(generators.rows());

    PolynomialMatrix resolvent(order, std::vector<Polynomial>(order));
    std::atomic<bool> failed = false;
    const size_t parts = std::min(generators.rows(), tasks.width());
    tasks.for_each(parts, [&](size_t part) {
        const size_t first = generators.rows() * part / parts;
        const WordRows own = slice(generators, first, generators.rows() * (part + 1) / parts);
        LimbRows step(own, own.rows(), a.limb_bits());
        step.carry();
        size_t limbs_spent = 0;
        for (size_t power = annihilator.degree(); power-- > 0 && !failed;) {
            if (first < order) {
                IntegerRows values(own.rows(), order);
                step.project(projection, values, 0);
                for (size_t i = first; i < std::min(order, first + own.rows()); ++i) {
                    for (size_t j = 0; j < order; ++j)
                        fmpz_poly_set_coeff_fmpz(resolvent[i][j], static_cast<slong>(power),
                                                 values[i - first][j]);
                }
            }
            if (static_cast<double>(limbs_spent += step.limbs()) > affordable_limbs) failed = true;
            step = a.apply(step, &tasks);
            step.add_multiple(annihilator.coefficient(power), own);
            step.carry();
        }
        if (!step.is_zero()) failed = true;
    });
    if (failed) return std::nullopt;
    return resolvent;
}

}  // namespace jordan
