// The complex, the real and the Frobenius form as text.
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/derived/similarity.hpp"
#include "core/numbers/root_field.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/values/values.hpp"

namespace jordan {
namespace {

using Chains = std::vector<std::vector<RootVector>>;

/// A number as text: whole for a complex form, and by its parts for a real one.
struct WrittenNumber {
    std::string re;
    std::string im = "0";
};

/// A root, and the vectors of all its chains in turn.
struct Eigenspace {
    WrittenNumber root;
    std::vector<std::vector<WrittenNumber>> vectors{};
};

const FieldPolynomial& last_entry(const RootVector& vector) {
    return *std::find_if_not(vector.rbegin(), vector.rend(),
                             [](const FieldPolynomial& each) { return each.empty(); });
}

/// Each eigenvector ends in 1. At a root in the field, the chain is then cleared of denominators.
Chains normalised(const Field& field, const FieldFactor& factor) {
    const RootField roots(field, factor.polynomial);
    Chains chains = factor.chains;
    for (std::vector<RootVector>& chain : chains) {
        const FieldPolynomial scale = roots.inverse(last_entry(chain[0]));
        for (RootVector& vector : chain) {
            for (FieldPolynomial& entry : vector) entry = roots.times(entry, scale);
        }
        if (factor.polynomial.size() > 2) continue;
        FieldRows entries;
        for (RootVector& vector : chain) std::ranges::move(vector, std::back_inserter(entries));
        make_primitive(field, entries);
        for (size_t i = 0; i < entries.size(); ++i)
            chain[i / chain[0].size()][i % chain[0].size()] = std::move(entries[i]);
    }
    return chains;
}

Eigenspace eigenspace_of(const FieldPolynomial& root, const Chains& chains, const auto& write) {
    Eigenspace space{write(root)};
    for (const std::vector<RootVector>& chain : chains) {
        for (const RootVector& vector : chain) {
            throw_if_stopped();
            std::ranges::transform(vector, std::back_inserter(space.vectors.emplace_back()), write);
        }
    }
    return space;
}

std::vector<Eigenspace> exact_eigenspaces(const Numerals& numerals, const FieldFactor& factor,
                                          bool is_real_form) {
    const Field& field = numerals.field();
    const Chains chains = normalised(field, factor);
    if (factor.polynomial.size() == 2) {
        return {eigenspace_of(
            {field.difference({}, factor.polynomial[0])}, chains,
            [&](const FieldPolynomial& x) { return WrittenNumber{x.empty() ? "0" : numerals.text(x[0])}; })};
    }
    const Quadratic roots(numerals, factor.polynomial);
    if (is_real_form && roots.is_oscillating()) {
        return {eigenspace_of(Quadratic::the_root(), chains, [&](const FieldPolynomial& x) {
            return WrittenNumber{as_fraction(roots.even(x)), as_fraction(roots.odd(x))};
        })};
    }
    std::vector<Eigenspace> spaces;
    for (const int sign : roots.signs()) {
        spaces.push_back(eigenspace_of(Quadratic::the_root(), chains, [&](const FieldPolynomial& x) {
            return WrittenNumber{as_fraction(roots.value(x, sign))};
        }));
    }
    return spaces;
}

/// An entry that is not the zero polynomial is not 0, so some precision gives its digits.
class DecimalEigenspaces {
public:
    DecimalEigenspaces(const Field& field, const FieldFactor& factor, bool is_real_form, size_t digits)
        : field_(field), factor_(factor), is_real_form_(is_real_form), digits_(digits) {}

    std::vector<Eigenspace> all(Tasks& tasks) {
        for (slong bits = bits_for(digits_) + static_cast<slong>(factor_.polynomial.size());; bits *= 2) {
            std::vector<Ball> roots = eigenvalues_of(field_, factor_.polynomial, bits, tasks);
            if (is_real_form_)
                std::erase_if(roots,
                              [](const Ball& root) { return arb().arb_is_negative(root.imaginary()) != 0; });
            approximate_entries(z_of(field_, bits));
            std::vector<Eigenspace> spaces(roots.size());
            std::atomic<bool> is_precise = true;
            tasks.for_each(roots.size(), [&](size_t i) {
                if (is_precise && !write_at(roots[i], spaces[i])) is_precise = false;
            });
            if (is_precise) return spaces;
        }
    }

private:
    void approximate_entries(const Ball& z) {
        entries_.clear();
        for (const std::vector<RootVector>& chain : factor_.chains) {
            for (const RootVector& vector : chain) {
                for (const FieldPolynomial& entry : vector) {
                    std::vector<Ball>& coefficients = entries_.emplace_back();
                    for (const Element& each : entry) coefficients.push_back(value_at(each, z));
                }
            }
        }
    }

    bool write(const Ball& number, WrittenNumber& text) const {
        const std::optional<Enclosure> decimal = decimal_of(number, digits_);
        if (decimal)
            text = is_real_form_ ? WrittenNumber{decimal->re, decimal->im}
                                 : WrittenNumber{decimal->expression()};
        return decimal.has_value();
    }

    /// Each eigenvector ends in 1.
    bool write_at(const Ball& root, Eigenspace& space) const {
        auto entry = entries_.begin();
        for (const std::vector<RootVector>& chain : factor_.chains) {
            const auto pivot = entry + (&last_entry(chain[0]) - chain[0].data());
            const Ball scale = value_at(*pivot, root);
            for (const RootVector& vector : chain) {
                for (WrittenNumber& text : space.vectors.emplace_back(vector.size(), WrittenNumber{"0"})) {
                    if (entry == pivot) text.re = "1";
                    if (entry != pivot && !entry->empty() && !write(value_at(*entry, root) / scale, text))
                        return false;
                    ++entry;
                }
            }
        }
        return write(root, space.root);
    }

    const Field& field_;
    const FieldFactor& factor_;
    bool is_real_form_;
    size_t digits_;
    std::vector<std::vector<Ball>> entries_;
};

std::string negated(const std::string& text) {
    return text.starts_with('-') || is_sum(text) ? "-(" + text + ')' : '-' + text;
}

/// For a root a + b i of a real form, the columns are the real and imaginary parts, and the cells [a b; -b
/// a].
void add_blocks(WrittenForm& result, size_t& at, Eigenspace space, const Partition& blocks) {
    const size_t width = space.root.im == "0" ? 1 : 2;
    auto vector = space.vectors.begin();
    for (const size_t size : blocks) {
        for (size_t step = 0; step < size; ++step, ++vector, at += width) {
            for (size_t part = 0; part < width; ++part) {
                result.form[at + part][at + part] = space.root.re;
                if (step > 0) result.form[at + part - width][at + part] = "1";
                for (size_t row = 0; row < vector->size(); ++row)
                    result.transform[row][at + part] =
                        std::move(part == 0 ? (*vector)[row].re : (*vector)[row].im);
            }
            if (width == 1) continue;
            result.form[at][at + 1] = space.root.im;
            result.form[at + 1][at] = negated(space.root.im);
        }
    }
}

}  // namespace

WrittenForm written_form(const FieldMatrix& matrix, const FieldStructure& structure, FormKind kind,
                         size_t digits, Tasks& tasks) {
    const Numerals numerals(structure.field);
    const size_t n = structure.order;
    tasks.require_memory(150 * static_cast<double>(n) * static_cast<double>(n), "the form and its transform",
                         "leave them out");
    const TextRows zeros(n, std::vector<std::string>(n, "0"));
    WrittenForm result{zeros, zeros};
    if (kind == FormKind::frobenius) {
        const FieldForm form = frobenius_form(matrix, structure, tasks);
        return {numerals.text(form.form), numerals.text(form.transform)};
    }
    size_t at = 0;
    for (const FieldFactor& factor : structure.factors) {
        const bool is_exact = factor.polynomial.size() <= 3;
        result.is_exact = result.is_exact && is_exact;
        for (Eigenspace& space :
             is_exact
                 ? exact_eigenspaces(numerals, factor, kind == FormKind::real)
                 : DecimalEigenspaces(*structure.field, factor, kind == FormKind::real, digits).all(tasks))
            add_blocks(result, at, std::move(space), factor.blocks);
    }
    return result;
}

}  // namespace jordan
