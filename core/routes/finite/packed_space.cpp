#include "core/routes/finite/packed_space.hpp"

#include "core/base/stop.hpp"
#include "core/krylov/space.hpp"

namespace jordan {

Polynomial PackedChains::polynomial(size_t chain, const PackedArithmetic& arithmetic) const {
    const size_t degree = starts[chain + 1] - starts[chain];
    return Polynomial::filled(degree + 1, [&](Integer& each, size_t power) {
        each = power == degree ? 1
                               : arithmetic.scalars().negative(
                                     arithmetic.packing().get(relations[chain], starts[chain] + power));
    });
}

PackedChains PackedChains::without_first(size_t chains, const PackedArithmetic& arithmetic) const {
    const Packing& packing = arithmetic.packing();
    const size_t first = starts[chains];
    PackedChains rest{{0}, arithmetic.zeros(count() - chains, starts.back() - first)};
    for (size_t i = chains; i < count(); ++i) {
        rest.starts.push_back(starts[i + 1] - first);
        for (size_t j = first; (j = packing.first_nonzero(relations[i], j, starts[i + 1])) < starts[i + 1];
             ++j)
            packing.set(rest.relations[i - chains], j - first, packing.get(relations[i], j));
    }
    return rest;
}

PackedSpace::PackedSpace(const PackedArithmetic& arithmetic, const PackedChains& chains, Tasks& tasks)
    : arithmetic_(arithmetic),
      gains_(chains.relations),
      gains_at_(gains_.width()),
      rows_(gains_),
      tasks_(tasks) {
    for (size_t i = 0; i < chains.count(); ++i) {
        gains_at_[chains.starts[i + 1] - 1] = gains_[i].words;
        const size_t first = (chains.starts[i + 1] - 1) / PackedArithmetic::panel * PackedArithmetic::panel;
        if (panels_.empty() || panels_.back() != first) panels_.push_back(first);
        if (i + 1 < chains.count())
            arithmetic.packing().set(gains_[i], chains.starts[i + 1], arithmetic.scalars().negative(1));
    }
}

PackedRows PackedSpace::times_a(const Block& block) const {
    Block result = block.blank(block.rows());
    if (gains_at_.empty()) {
        arithmetic_.add_product(result, block, rows_, &tasks_);
        return result;
    }
    const Packing& packing = arithmetic_.packing();
    const PackedRows moved = arithmetic_.zeros(1, width() + 1);
    for (size_t i = 0; i < block.rows(); ++i) {
        packing.shift_up(moved[0], block[i], width(), 1);
        packing.set(moved[0], width(), 0);
        packing.copy(result[i], moved[0], width());
    }
    throw_if_stopped();
    for (const size_t first : panels_) {
        const std::span gains(&gains_at_[first], std::min(PackedArithmetic::panel, width() - first));

        for (size_t i = 0; i < block.rows(); ++i)
            arithmetic_.add_panel(result[i], block[i], first, gains, gains_[0].stride, {0, width()});
    }
    return result;
}

PackedRows PackedSpace::times_factor(size_t factor, const Block& block) const {
    Block result = block;
    for (size_t power = degree(factor); power-- > 0;) {
        result = times_a(result);
        const Integer coefficient = Integer::copy_of(factors_[factor].coefficient(power));
        for (size_t i = 0; i < block.rows(); ++i)
            arithmetic_.add_multiple(result[i], coefficient, block[i], {0, width()});
    }
    return result;
}

PackedSpin::PackedSpin(const PackedSpace& space)
    : space_(space),
      span_(space.empty_span()),
      work_(space.tasks(),
            1.5 * std::pow(static_cast<double>(space.width()), 3) *
                PackedArithmetic::cost(*space.arithmetic().scalars().field()),
            space.width()) {}

void PackedSpin::reach(size_t dimension, const std::function<PackedRows(const PackedRows&)>& map) {
    const PhaseScope phase(space_.tasks(), Phase::spin);
    while (span_.rank() < dimension) {
        const PackedRows vector = space_.arithmetic().random_rows(1, space_.width(), random_);
        follow(map ? map(vector) : vector);
    }
}

void PackedSpin::follow(const PackedRows& generator) {
    constexpr size_t longest_run = 64;
    const size_t start = span_.rank();
    PackedRows next = generator;
    for (bool is_open = true; is_open;) {
        const size_t length =
            std::clamp<size_t>(std::min(span_.rank() - start, space_.width() - span_.rank()), 1, longest_run);
        const PackedRows run = krylov_rows(space_, next, length);
        const size_t inserted = span_.insert(run, &space_.tasks());
        work_.advance(inserted);
        is_open = inserted == length;
        next =
            is_open ? space_.times_a(slice(run, inserted - 1, inserted)) : slice(run, inserted, inserted + 1);
    }
    if (span_.rank() == start) return;
    const PackedArithmetic& arithmetic = space_.arithmetic();
    const PackedRows relation = next.blank(1);
    arithmetic.add_multiple(relation[0], arithmetic.scalars().negative(1), span_.complements(next)[0],
                            {0, span_.rank()});
    chains_.relations.append(relation, 0);
    chains_.starts.push_back(span_.rank());
    generators_.append(generator, 0);
}

}  // namespace jordan
