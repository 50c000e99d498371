#include "jobs/verify/values.hpp"

#include "core/certificate/certificate.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/values/decimals.hpp"
#include "jobs/verify/claims.hpp"
#include "jobs/verify/symbol_reader.hpp"

namespace jordan {
namespace {

using certificate::require;

/// By elimination in balls. False proves nothing.
bool is_shown_invertible(const FormalRows& matrix, const Symbols& symbols, slong bits) {
    std::vector<std::vector<Ball>> rows;
    for (const std::vector<Formal>& row : matrix) {
        rows.emplace_back();
        for (const Formal& entry : row) rows.back().push_back(symbols.ball_of(entry, bits));
    }
    for (; !rows.empty(); rows.pop_back()) {
        const size_t column = rows.size() - 1;
        std::ranges::max_element(rows, {}, [&](const auto& row) {
            return row[column].may_be_zero() ? 0 : row[column].accuracy();
        })->swap(rows.back());
        if (rows.back()[column].may_be_zero()) return false;
        for (size_t i = 0; i < column; ++i) {
            const Ball multiple = rows[i][column] / rows.back()[column];
            for (size_t j = 0; j < column; ++j) rows[i][j] = rows[i][j] - multiple * rows.back()[j];
        }
    }
    return true;
}

/// `most_bits` bounds the search, which would not end for a singular matrix.
bool is_invertible(const FormalRows& matrix, const Field& field, const Symbols& symbols, slong most_bits) {
    if (std::optional<FieldRows> rows = within_field(matrix)) {
        SparseFieldRows vectors;
        for (FieldVector& row : *rows) vectors.push_back(sparse(std::move(row)));
        return certificate::has_rank(field, vectors, matrix.size(), matrix.size());
    }
    for (slong bits = 128; bits < 2 * most_bits; bits *= 2) {
        if (is_shown_invertible(matrix, symbols, bits)) return true;
    }
    return false;
}

/// Companion matrices, of which each divides the one before.
bool has_frobenius_shape(const FormalRows& form, const Field& field) {
    const std::optional<FieldRows> j = within_field(form);
    if (!j) return false;
    FieldRows expected(j->size(), FieldVector(j->size()));
    FieldPolynomial before;
    for (size_t start = 0, end = 1; start < j->size(); start = end++) {
        for (; end < j->size() && !(*j)[end][end - 1].is_zero(); ++end) expected[end][end - 1] = field.one();
        FieldVector coefficients;
        for (size_t i = start; i < end; ++i)
            coefficients.push_back(-(expected[i][end - 1] = (*j)[i][end - 1]));
        coefficients.push_back(field.one());
        FieldPolynomial own(std::move(coefficients));
        if (!(before % own).is_zero()) return false;
        before = std::move(own);
    }
    return expected == *j;
}

/// Cells on the diagonal, where like neighbours may be joined by an identity above. A real form has cells
/// [a b; -b a] too.
bool has_jordan_shape(const FormalRows& j, bool is_real_form, const Symbols& symbols, slong bits) {
    const Formal one = symbols.number(1);
    FormalRows expected(j.size(), std::vector<Formal>(j.size()));
    for (size_t at = 0, before = 0, width = 1; at < j.size(); at += before = width) {
        width = is_real_form && at + 1 < j.size() && !j[at + 1][at].empty() ? 2 : 1;
        const bool is_joined = before == width && j[at - width][at] == one &&
                               j[at - width][at - width] == j[at][at] &&
                               (width == 1 || j[at - 2][at - 1] == j[at][at + 1]);
        for (size_t i = at; i < at + width; ++i) {
            expected[i][i] = j[at][at];
            if (is_joined) expected[i - width][i] = one;
        }
        if (width == 1) continue;
        if (symbols.ball_of(j[at][at + 1], bits).may_be_zero()) return false;
        Symbols::add(expected[at + 1][at], expected[at][at + 1] = j[at][at + 1], Element(Rational{-1}));
    }
    return expected == j;
}

/// A matrix has one form of each kind, up to the order of the blocks.
void check_other_form(Json record, const FieldMatrix& matrix) {
    const Field& field = *matrix.field;
    const std::string_view kind = record["form_kind"].get_string().value();
    require(kind == "frobenius" || (!field.is_finite() && (kind == "complex" || kind == "real")),
            "the kind of its form is unknown");
    Symbols symbols(matrix.field, "");
    SymbolReader reader(symbols);
    const SparseFieldRows a = matrix.rows();
    const FormalRows j = formal_rows_in(record["form"].value(), a.size(), reader);
    const FormalRows p = formal_rows_in(record["transform"].value(), a.size(), reader);
    for (size_t row = 0; row < a.size(); ++row) {
        for (size_t column = 0; column < a.size(); ++column) {
            Formal right;
            for (size_t l = 0; l < a.size(); ++l) Symbols::add(right, symbols.times(j[l][column], p[row][l]));
            require(entry_of_product(a[row], p, column) == right, "A P is not P J");
            require(kind != "real" || (symbols.ball_of(j[row][column], 64).is_real() &&
                                       symbols.ball_of(p[row][column], 64).is_real()),
                    "the real form is not real");
        }
    }
    const auto most_bits = static_cast<slong>(
        4096 + 32 * simdjson::minify(record["transform"].value()).size() / std::max<size_t>(a.size(), 1));
    require(kind == "frobenius" ? has_frobenius_shape(j, field)
                                : has_jordan_shape(j, kind == "real", symbols, most_bits),
            "the form does not have the shape of its kind");
    require(is_invertible(p, field, symbols, most_bits), "the transform is not shown to be invertible");
}

/// Whether each disc can have a root of its own, by augmenting paths.
bool can_be_matched(const std::vector<Disc>& discs, const std::vector<Ball>& roots) {
    const size_t n = roots.size();
    std::vector<size_t> owners(n, n);
    std::vector<bool> tried;
    const std::function<bool(size_t)> seat = [&](size_t disc) {
        for (size_t step = 0; step < n; ++step) {
            const size_t root = (disc + step) % n;
            if (tried[root] || !discs[disc].holds(roots[root])) continue;
            tried[root] = true;
            if (owners[root] < n && !seat(owners[root])) continue;
            owners[root] = disc;
            return true;
        }
        return false;
    };
    for (size_t disc = 0; disc < n; ++disc) {
        tried.assign(n, false);
        if (!seat(disc)) return false;
    }
    return true;
}

void check_roots(Json factor, const FieldPolynomial& f, const FieldPointer& field) {
    require(!field->is_finite(), "it has decimals over a finite field");
    require(!field->has_parameters(), "it has decimals beside parameters");
    const std::vector<Json> roots = items_of(factor["roots"].value());
    require(roots.size() == f.degree(), "a factor has the wrong number of roots");
    const std::vector<Disc> discs(roots.begin(), roots.end());
    size_t digits = 0;
    for (const Json root : roots)
        digits = std::max(
            {digits, root["re"].get_string().value().size(), root["im"].get_string().value().size()});
    const slong bits = 2 * bits_for(digits);
    const bool is_rational = f.degree() == 1 && f[0].is_rational();
    const Rational rational = -f[0].rational();
    Tasks alone;
    const std::vector<Ball> balls =
        is_rational ? std::vector<Ball>() : eigenvalues_of(*field, f, bits, alone);
    require(is_rational ? discs[0].holds({rational, rational}, {}) : can_be_matched(discs, balls),
            "the roots do not lie within their radii");
    Symbols symbols(field, "");
    std::vector<bool> is_named(balls.size());
    for (size_t i = 0; i < roots.size(); ++i) {
        if (!has(roots[i], "exact")) continue;
        const Formal root = SymbolReader(symbols).read(roots[i]["exact"].get_string().value());
        Formal at_root;
        for (size_t k = f.length(); k-- > 0;)
            Symbols::add(at_root = symbols.times(at_root, root), Symbols::constant(f[k]));
        require(at_root.empty(), "an exact root is wrong");
        if (is_rational) continue;
        // Its terms may cancel.
        Ball own = symbols.ball_of(root, bits + static_cast<slong>(4 * (f[0].bits() + f[1].bits())));
        const auto is_met = [&](const Ball& each) { return each.meets(own); };
        for (int doubling = 0; doubling < 8 && std::ranges::count_if(balls, is_met) > 1; ++doubling)
            own = symbols.ball_of(root, 2 * own.precision());
        require(std::ranges::count_if(balls, is_met) == 1 && discs[i].covers(own), "an exact root is wrong");
        const size_t place = std::ranges::find_if(balls, is_met) - balls.begin();
        require(!is_named[place], "an exact root is listed twice");
        is_named[place] = true;
    }
}

}  // namespace

bool has_values(Json record) {
    return has_answers(record) || has(record, "form_kind") ||
           std::ranges::any_of(items_of(record["factors"].value()),
                               [](Json each) { return has(each, "roots"); });
}

void check_values(Json record, const FieldMatrix& matrix, const Structure& claim) {
    for (size_t i = 0; const Json factor : items_of(record["factors"].value())) {
        if (has(factor, "roots")) check_roots(factor, claim.factors[i].polynomial, matrix.field);
        ++i;
    }
    if (has(record, "form_kind") && record["form_is_exact"].get_bool().value())
        check_other_form(record, matrix);
}

}  // namespace jordan
