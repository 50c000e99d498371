// The complex, the real and the Frobenius form as expressions.
#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/derived/vectors.hpp"
#include "jobs/values/values.hpp"

namespace jordan {
namespace {

/// Whole for a complex form, and by its parts for a real one.
struct WrittenNumber {
    Expr re;
    Expr im{};
};

/// A root, and the vectors of all its chains in turn.
struct Eigenspace {
    WrittenNumber root;
    std::vector<std::vector<WrittenNumber>> vectors{};
};

Eigenspace eigenspace_of(const FieldPolynomial& root, const EntryChains& chains, const auto& write) {
    Eigenspace space{write(root)};
    for (const std::vector<RootEntries>& chain : chains) {
        for (const RootEntries& vector : chain) {
            throw_if_stopped();
            std::ranges::transform(vector, std::back_inserter(space.vectors.emplace_back()), write);
        }
    }
    return space;
}

std::vector<Eigenspace> exact_eigenspaces(const Numerals& numerals, const FieldPolynomial& f,
                                          const EntryChains& chains, bool is_real_form) {
    if (f.degree() == 1)
        return {eigenspace_of({-f[0]}, chains,
                              [&](const FieldPolynomial& x) { return WrittenNumber{numerals.expr(x[0])}; })};
    const Quadratic roots(numerals, f);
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
    DecimalEigenspaces(const Field& field, const FieldPolynomial& f, const EntryChains& chains,
                       bool is_real_form, size_t digits)
        : field_(field), f_(f), chains_(chains), is_real_form_(is_real_form), digits_(digits) {}

    std::vector<Eigenspace> all(Tasks& tasks) {
        for (slong bits = bits_for(digits_) + static_cast<slong>(f_.length());; bits *= 2) {
            std::vector<Ball> roots = eigenvalues_of(field_, f_, bits, tasks);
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
        for (const std::vector<RootEntries>& chain : chains_) {
            for (const RootEntries& vector : chain) {
                for (const FieldPolynomial& entry : vector) {
                    std::vector<Ball>& coefficients = entries_.emplace_back();
                    for (const Element& each : entry.coefficients())
                        coefficients.push_back(value_at(each, z));
                }
            }
        }
    }

    bool write(const Ball& number, WrittenNumber& text) const {
        const std::optional<Enclosure> decimal = decimal_of(number, digits_);
        if (decimal)
            text = is_real_form_ ? WrittenNumber{signed_decimal(decimal->re), signed_decimal(decimal->im)}
                                 : WrittenNumber{decimal->expression()};
        return decimal.has_value();
    }

    /// Each eigenvector ends in 1.
    bool write_at(const Ball& root, Eigenspace& space) const {
        auto entry = entries_.begin();
        for (const std::vector<RootEntries>& chain : chains_) {
            const auto pivot = entry + (&last_entry(chain[0]) - chain[0].data());
            const Ball scale = value_at(*pivot, root);
            for (const RootEntries& vector : chain) {
                for (WrittenNumber& text : space.vectors.emplace_back(vector.size())) {
                    if (entry == pivot) text.re = Expr::count(1);
                    if (entry != pivot && !entry->empty() && !write(value_at(*entry, root) / scale, text))
                        return false;
                    ++entry;
                }
            }
        }
        return write(root, space.root);
    }

    const Field& field_;
    const FieldPolynomial& f_;
    const EntryChains& chains_;
    bool is_real_form_;
    size_t digits_;
    std::vector<std::vector<Ball>> entries_;
};

/// For a root a + b i of a real form, the columns are the real and imaginary parts, and the cells [a b; -b
/// a].
void add_blocks(WrittenForm& result, size_t& at, Eigenspace space, const Partition& blocks) {
    const size_t width = space.root.im.is_zero() ? 1 : 2;
    auto vector = space.vectors.begin();
    for (const size_t size : blocks) {
        for (size_t step = 0; step < size; ++step, ++vector, at += width) {
            for (size_t part = 0; part < width; ++part) {
                result.form[at + part][at + part] = space.root.re;
                if (step > 0) result.form[at + part - width][at + part] = Expr::count(1);
                for (size_t row = 0; row < vector->size(); ++row)
                    result.transform[row][at + part] = kept_as_entry(
                        std::move(part == 0 ? (*vector)[row].re : (*vector)[row].im), vector->size());
            }
            if (width == 1) continue;
            result.form[at][at + 1] = space.root.im;
            result.form[at + 1][at] = -space.root.im;
        }
    }
}

}  // namespace

WrittenForm written_form(const FieldMatrix& matrix, const Structure& structure, FormKind kind, size_t digits,
                         Tasks& tasks) {
    const Numerals numerals(structure.field);
    const size_t n = structure.order;
    tasks.require_memory(150 * static_cast<double>(n) * static_cast<double>(n), "the form and its transform",
                         "leave them out");

    if (kind == FormKind::frobenius) {
        const JordanForm form = frobenius_form(matrix, structure, tasks);
        return {numerals.expr(dense(form.form)), numerals.expr(dense(form.transform))};
    }
    const ExprRows zeros(n, std::vector<Expr>(n));
    WrittenForm result{zeros, zeros};
    size_t at = 0;
    for (const FactorStructure& factor : structure.factors) {
        const FieldPolynomial& f = factor.polynomial;
        const bool is_exact = f.degree() <= 2;
        // Dividing by an entry would bring poles.
        const bool has_parameters = structure.field->has_parameters();
        if (has_parameters && !is_exact)
            refuse(
                "with parameters, the complex form needs factors of degree 2 at most; the rational form and "
                "the chains have no such limit");
        result.is_exact = result.is_exact && is_exact;
        for (Eigenspace& space : is_exact
                                     ? exact_eigenspaces(numerals, f,
                                                         has_parameters ? chains_of(factor, n)
                                                                        : normalised(chains_of(factor, n), f),
                                                         kind == FormKind::real)
                                     : DecimalEigenspaces(*structure.field, f, chains_of(factor, n),
                                                          kind == FormKind::real, digits)
                                           .all(tasks))
            add_blocks(result, at, std::move(space), factor.blocks);
    }
    return result;
}

}  // namespace jordan
