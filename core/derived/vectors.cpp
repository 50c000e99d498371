#include "core/derived/vectors.hpp"

#include <algorithm>

#include "core/derived/invariants.hpp"
#include "core/numbers/root_field.hpp"
#include "core/routes/fields/field_operator.hpp"

namespace jordan {
namespace {

/// psi(A, a)^l u, by its coefficients of 1, a, ... The power of psi is f^l, divided l times by x - a.
FieldRows top_of_chain(const FieldOperator& a, const FieldPolynomial& f, FieldVector head, size_t rank) {
    if (f.degree() == 1) return {std::move(head)};
    const RootField roots(f);
    OverRoot psi = RootField::lifted(expand(a.field(), std::array{FieldPower{f, rank}}));
    for (size_t done = 0; done < rank; ++done) roots.divide_at_root(psi);
    return product(a.field(), roots.by_powers(psi), a.krylov(std::move(head), psi.size()));
}

Chain chain_of(const FieldOperator& a, const FieldPolynomial& f, FieldVector head, size_t rank) {
    Chain chain(rank);
    FieldRows vector = top_of_chain(a, f, std::move(head), rank);
    for (size_t k = rank; k-- > 0;) {
        // The next is (A - a) times this one, where a^d = -f_0 - f_1 a - ...
        FieldRows next = k > 0 ? a(vector) : FieldRows();
        for (size_t i = 0; i < next.size(); ++i) {
            add_multiple(next[i], f[i], vector.back());
            if (i > 0) add_multiple(next[i], -f.leading(), vector[i - 1]);
        }
        for (FieldVector& part : std::exchange(vector, std::move(next)))
            chain[k].push_back(sparse(std::move(part)));
    }
    return chain;
}

/// Over Q they are scaled to a primitive integer matrix.
FieldRows columns_of_block(const FieldOperator& a, const FieldPolynomial& f, FieldVector head, size_t rank) {
    const size_t d = f.degree();
    if (a.field().is_q() && !a.denominator().is_one()) {
        // Then no fraction arises.
        const Element scale = Element(Rational{a.denominator()}).power(static_cast<slong>(rank * d));
        for (Element& entry : head) entry *= scale;
    }
    FieldRows columns(rank * d);
    for (size_t level = rank; level-- > 0;) {
        FieldRows powers = a.krylov(std::exchange(head, {}), level > 0 ? d + 1 : d);
        for (size_t i = 0; i <= d && level > 0; ++i) add_multiple(head, f[i], powers[i]);
        std::move(powers.data(), powers.data() + d, &columns[level * d]);
    }
    if (a.field().is_q() || a.field().has_parameters()) make_primitive(columns);
    return columns;
}

void add_companion(SparseFieldRows& columns, const FieldPolynomial& f, bool is_joined) {
    const auto corner = static_cast<uint32_t>(columns.size());
    const auto d = static_cast<uint32_t>(f.degree());
    for (uint32_t i = 1; i < d; ++i) columns.push_back({{corner + i, f.leading()}});
    SparseFieldVector& last = columns.emplace_back();
    if (is_joined) last.push_back({corner - d, f.leading()});
    for (uint32_t i = 0; i < d; ++i) {
        if (!f[i].is_zero()) last.push_back({corner + i, -f[i]});
    }
}

}  // namespace

void shorten_bases(Structure& structure, Tasks& tasks) {
    const auto bits_in = [](const FieldVector& entries) {
        size_t bits = 0;
        for (const Element& each : entries) bits += each.bits();
        return bits;
    };
    tasks.for_each(structure.factors.size(), [&](size_t i) {
        for (SparseFieldVector& vector : structure.factors[i].basis) {
            FieldVector best;
            for (const Component& each : vector) best.push_back(each.value);
            for (const Element& pivot : {best.front(), best.back()}) {
                FieldVector scaled;
                for (const Element inverse = pivot.inverse(); const Component& each : vector)
                    scaled.push_back(each.value * inverse);
                make_primitive({&scaled, 1});
                if (bits_in(scaled) < bits_in(best)) best = std::move(scaled);
            }
            for (size_t k = 0; k < best.size(); ++k) vector[k].value = std::move(best[k]);
        }
    });
}

void add_chains(const FieldMatrix& matrix, Structure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    const FieldOperator a(matrix, tasks);
    tasks.for_each(structure.factors.size(), [&](size_t index) {
        FactorStructure& factor = structure.factors[index];
        factor.chains.resize(factor.basis.size());
        tasks.for_each(factor.chains.size(), [&](size_t i) {
            factor.chains[i] =
                chain_of(a, factor.polynomial, dense(factor.basis[i], structure.order), factor.blocks[i]);
        });
    });
}

std::vector<FieldPolynomial> entries_of(const RootVector& vector, size_t order) {
    FieldRows entries(order);
    for (size_t power = vector.size(); power-- > 0;) {
        for (const auto& [index, value] : vector[power]) {
            entries[index].resize(std::max(entries[index].size(), power + 1));
            entries[index][power] = value;
        }
    }
    return {std::move_iterator(entries.begin()), std::move_iterator(entries.end())};
}

EntryChains chains_of(const FactorStructure& factor, size_t order) {
    EntryChains chains;
    for (const Chain& chain : factor.chains) {
        chains.emplace_back();
        for (const RootVector& vector : chain) chains.back().push_back(entries_of(vector, order));
    }
    return chains;
}

const FieldPolynomial& last_entry(const RootEntries& vector) {
    return *std::find_if_not(vector.rbegin(), vector.rend(), std::mem_fn(&FieldPolynomial::is_zero));
}

EntryChains normalised(EntryChains chains, const FieldPolynomial& f) {
    const RootField roots(f);
    for (std::vector<RootEntries>& chain : chains) {
        const FieldPolynomial scale = roots.inverse(last_entry(chain[0]));
        FieldRows all;
        for (RootEntries& vector : chain) {
            for (FieldPolynomial& entry : vector) all.push_back(roots.times(entry, scale).coefficients());
        }
        if (f.degree() == 1) make_primitive(all);
        for (size_t i = 0; i < all.size(); ++i)
            chain[i / chain[0].size()][i % chain[0].size()] = FieldPolynomial(std::move(all[i]));
    }
    return chains;
}

EntryChains short_chains(const FactorStructure& factor, size_t order) {
    EntryChains chains = chains_of(factor, order);
    const auto bits_of = [](const std::vector<RootEntries>& chain) {
        size_t bits = 0;
        for (const RootEntries& vector : chain) {
            for (const FieldPolynomial& entry : vector) {
                for (const Element& each : entry.coefficients())
                    bits += each.is_zero() ? 0 : each.bits() + 16;
            }
        }
        return bits;
    };
    for (size_t i = 0; std::vector<RootEntries> & other : normalised(chains, factor.polynomial)) {
        if (factor.polynomial.degree() > 1 && bits_of(other) < bits_of(chains[i]))
            chains[i] = std::move(other);
        ++i;
    }
    return chains;
}

SparseFieldRows form_of_blocks(const Structure& structure) {
    SparseFieldRows columns;
    for (const FactorStructure& factor : structure.factors) {
        for (const size_t size : factor.blocks) {
            for (size_t step = 0; step < size; ++step) add_companion(columns, factor.polynomial, step > 0);
        }
    }
    return transposed(std::move(columns));
}

JordanForm jordan_form(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::vectors);
    const FieldOperator a(matrix, tasks);
    SparseFieldRows columns;
    for (const FactorStructure& factor : structure.factors) {
        for (size_t i = 0; i < factor.blocks.size(); ++i) {
            for (FieldVector& column : columns_of_block(
                     a, factor.polynomial, dense(factor.basis[i], structure.order), factor.blocks[i]))
                columns.push_back(sparse(std::move(column)));
        }
    }
    return {form_of_blocks(structure), transposed(std::move(columns))};
}

JordanForm frobenius_form(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks) {
    const FieldOperator a(matrix, tasks);
    const std::vector<FieldPolynomial> invariants = invariant_factors(structure);
    SparseFieldRows form;
    std::vector<size_t> corners;
    for (const FieldPolynomial& each : invariants) {
        corners.push_back(form.size());
        add_companion(form, each, false);
    }
    SparseFieldRows columns(structure.order);
    tasks.for_each(invariants.size(), [&](size_t i) {
        FieldVector head(structure.order);
        for (const FactorStructure& factor : structure.factors) {
            if (i >= factor.basis.size()) continue;
            for (const auto& [index, value] : factor.basis[i]) head[index] += value;
        }
        FieldRows powers = a.krylov(std::move(head), invariants[i].degree());
        make_primitive(powers);
        for (size_t k = 0; k < powers.size(); ++k) columns[corners[i] + k] = sparse(std::move(powers[k]));
    });
    return {transposed(std::move(form)), transposed(std::move(columns))};
}

}  // namespace jordan
