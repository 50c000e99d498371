// The functions that make a matrix from sizes, or from other matrices. A call that fits none of their forms
// has no value.
#include <algorithm>

#include "jobs/syntax/algebra.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

enum class Builds {
    identity,
    zeros,
    ones,
    diagonal,
    diagonal_blocks,
    blocks,
    row,
    column,
    kronecker,
    product,
    inverse,
    power,
    remainder,
    jordan_block
};

std::optional<Builds> builder_named(std::string_view name) {
    if (is_one_of(name, {"eye", "identity", "identitymatrix", "identity_matrix", "identitymat", "matid",
                         "ident", "speye"}))
        return Builds::identity;
    if (is_one_of(name, {"zeros", "zero_matrix", "zeromatrix"})) return Builds::zeros;
    if (is_one_of(name, {"ones", "ones_matrix"})) return Builds::ones;
    if (is_one_of(name, {"diag", "diagm", "diagonal", "diagonalmatrix", "diagonal_matrix", "diagonalmat",
                         "matdiagonal"}))
        return Builds::diagonal;
    if (is_one_of(name, {"blkdiag", "block_diag", "block_diagonal_matrix"})) return Builds::diagonal_blocks;
    if (is_one_of(name, {"block", "bmat", "block_matrix", "blockmatrix", "arrayflatten", "matconcat"}))
        return Builds::blocks;
    if (is_one_of(name, {"hstack", "horzcat", "hcat", "cbind", "row_join"})) return Builds::row;
    if (is_one_of(name, {"vstack", "vertcat", "vcat", "rbind", "col_join"})) return Builds::column;
    if (is_one_of(name, {"kron", "kronecker", "kroneckerproduct", "kronecker_product", "tensorproduct",
                         "tensor_product"}))
        return Builds::kronecker;
    if (is_one_of(name, {"dot", "matmul"})) return Builds::product;
    if (is_one_of(name, {"inv", "inverse", "matrixinverse", "invert"})) return Builds::inverse;
    if (is_one_of(name, {"matrix_power", "matrixpower", "mpower"})) return Builds::power;
    if (name == "mod") return Builds::remainder;
    if (is_one_of(name, {"jordan_block", "jordan_cell"})) return Builds::jordan_block;
    return std::nullopt;
}

class Builder {
public:
    Builder(Call& call, MatrixBuilder& builder)
        : call_(call), arguments_(call.arguments), algebra_(call.algebra()), builder_(builder) {}

    std::optional<Value> run(Builds what) {
        if (!take_options(what)) return std::nullopt;
        switch (what) {
            case Builds::identity:
            case Builds::zeros:
            case Builds::ones: return constant(what);
            case Builds::diagonal: return diagonal();
            case Builds::diagonal_blocks:
                return spread_list() ? std::optional(from_diagonal_blocks(std::move(arguments_), algebra_,
                                                                          call_.text, builder_))
                                     : std::nullopt;
            case Builds::blocks: return blocks();
            case Builds::row:
            case Builds::column: return stack(what == Builds::row);
            case Builds::jordan_block: return jordan_block();
            default: return from_matrices(what);
        }
    }

private:
    static std::optional<slong> whole(const Value& value) {
        constexpr size_t most_bits = 31;
        if (value.kind != Value::Kind::number || !value.number.is_integer() ||
            value.number.numerator.bits() > most_bits)
            return std::nullopt;
        return fmpz_get_si(value.number.numerator);
    }

    static bool is_matrix(const Value& value) {
        return !value.is_scalar() && algebra_of(value) != Algebra::vector;
    }

    /// False for an option that is not known.
    bool take_options(Builds what) {
        if (!arguments_.empty() && is_one_of(arguments_[0].text, {"QQ", "ZZ", "Int", "Int64", "Float64"}))
            arguments_.erase(arguments_.begin());
        for (size_t count = arguments_.size(); count > 2 && arguments_.back().before == Separator::equals;
             count -= 2) {
            const std::string_view key = arguments_[count - 2].text;
            const std::optional<slong> number = whole(arguments_.back());
            if (key == "k" && number && (what == Builds::identity || what == Builds::diagonal)) {
                offset_ = *number;
            } else if (key != "dtype" || what > Builds::ones ||
                       !is_one_of(plain_name(arguments_.back().text),
                                  {"int", "int64", "float", "float64", "complex", "object"})) {
                return false;
            }
            arguments_.resize(count - 2);
        }
        return !arguments_.empty() && std::ranges::none_of(arguments_, [](const Value& each) {
            return each.kind == Value::Kind::word || each.kind == Value::Kind::string ||
                   (each.before != Separator::start && each.before != Separator::comma);
        });
    }

    /// f([A, B]) becomes f(A, B).
    bool spread_list() {
        if (arguments_.size() == 1 && arguments_[0].is_list())
            arguments_ = Values(std::move(arguments_[0].items()));
        return !call_.is_method && std::ranges::none_of(arguments_, [](const Value& each) {
            return !each.is_scalar() && !is_matrix(each);
        });
    }

    void set(Cells& matrix, size_t row, size_t column, const Value& entry) const {
        matrix.entries[{row, column}] = charged_copy(entry, builder_);
    }

    Cells of_shape(size_t rows, size_t columns) const {
        builder_.source().checked_order(call_.text, std::max(rows, columns), std::max(rows, columns));
        return {rows, columns};
    }

    std::optional<Value> constant(Builds what) {
        const bool has_pair = arguments_.size() == 1 && arguments_[0].is_list();
        if (has_pair && arguments_[0].bracket == '(') algebra_ = Algebra::numpy_array;
        const Values& sizes = has_pair ? arguments_[0].items() : arguments_;
        // NumPy's zeros(3) is a vector, and its second argument a type.
        if (what != Builds::identity && algebra_ == Algebra::numpy_array
                ? !has_pair || sizes.size() != 2
                : sizes.empty() || sizes.size() > 2 || call_.is_method)
            return std::nullopt;
        const slong rows = whole(sizes.front()).value_or(-1);
        const slong columns = whole(sizes.back()).value_or(-1);
        if (rows < 0 || columns < 0) return std::nullopt;
        Cells matrix = of_shape(rows, columns);
        const Value one = Value::of(Rational{1}, call_.text);
        for (slong i = 0; i < rows && what != Builds::zeros; ++i) {
            for (slong j = 0; j < columns && what == Builds::ones; ++j) set(matrix, i, j, one);
            if (i + offset_ >= 0 && i + offset_ < columns) set(matrix, i, i + offset_, one);
        }
        return std::move(matrix).value(algebra_, call_.text);
    }

    std::optional<Value> diagonal() {
        const bool is_sympy = call_.name == "diag" && algebra_ != Algebra::numpy_array &&
                              algebra_ != Algebra::entrywise && call_.language != Language::matlab;
        if (call_.is_method) return std::nullopt;
        // R's diag(3) is the identity, and SymPy's diag(1, A) has blocks.
        if (call_.language == Language::r && arguments_.size() == 1 && arguments_[0].is_scalar())
            return constant(Builds::identity);
        if (call_.name == "diag" &&
            (arguments_[0].is_scalar() ? arguments_.size() > 1 && (is_sympy || arguments_.size() > 2) &&
                                             algebra_ != Algebra::entrywise
                                       : algebra_of(arguments_[0]) == Algebra::matrix))
            return spread_list() ? std::optional(from_diagonal_blocks(std::move(arguments_), Algebra::matrix,
                                                                      call_.text, builder_))
                                 : std::nullopt;
        // SymPy's diag([1, 2]) is a column.
        if (arguments_[0].is_scalar() || (is_sympy && is_python(call_.language))) return std::nullopt;
        if (arguments_.size() == 2 && whole(arguments_[1]) &&
            (call_.name == "diag" || has(call_.text, '[')) && call_.language != Language::r &&
            algebra_ != Algebra::matrix) {
            offset_ = whole(arguments_[1]).value_or(0);
        } else if (arguments_.size() != 1) {
            return std::nullopt;
        }
        // Of an array of two axes, it takes the diagonal out.
        if (is_matrix(arguments_[0]) && algebra_of(arguments_[0]) != Algebra::semicolons) return std::nullopt;
        const Cells band = Cells::of(std::move(arguments_[0]), call_.text, builder_);
        if (std::min(band.rows, band.columns) != 1) return std::nullopt;
        const size_t order = band.rows * band.columns + std::abs(offset_);
        Cells matrix = of_shape(order, order);
        for (const auto& [place, entry] : band.entries) {
            const size_t k = place.first + place.second;
            set(matrix, k + std::max<slong>(0, -offset_), k + std::max<slong>(0, offset_), entry);
        }
        return std::move(matrix).value(algebra_, call_.text);
    }

    std::optional<Value> blocks() {
        if (arguments_.size() != 1 || !arguments_[0].is_list()) return std::nullopt;
        const bool is_nested = call_.name != "matconcat";
        std::vector<Values> rows;
        for (Value& each : arguments_[0].items()) {
            if (is_nested && !each.is_list()) return std::nullopt;
            if (is_nested || rows.empty() || each.before == Separator::semicolon) rows.emplace_back();
            is_nested ? void(rows.back() = std::move(each.items())) : rows.back().push_back(std::move(each));
        }
        // Systems differ on what a number or a short block is filled up to.
        const auto has_matrices = [](const Values& row) { return std::ranges::all_of(row, is_matrix); };
        if (!std::ranges::all_of(rows, has_matrices)) return std::nullopt;
        if (!is_nested && !have_equal_widths(rows)) return std::nullopt;
        return from_blocks(std::move(rows), call_.name == "bmat" ? Algebra::numpy_matrix : algebra_,
                           call_.text, builder_);
    }

    /// PARI/GP pads each block to the widest of its column.
    bool have_equal_widths(std::vector<Values>& rows) const {
        for (Values& row : rows) {
            if (row.size() != rows[0].size()) return false;
            for (size_t j = 0; j < row.size(); ++j) {
                row[j] = Value::of(as_matrix(std::move(row[j]), builder_), algebra_, call_.text);
                if (row[j].compound->matrix.columns != rows[0][j].compound->matrix.columns) return false;
            }
        }
        return true;
    }

    std::optional<Value> stack(bool is_side_by_side) {
        if (!call_.is_method) spread_list();
        if (!std::ranges::all_of(arguments_, is_matrix) || (call_.is_method && !call_.name.ends_with("join")))
            return std::nullopt;
        const Algebra algebra = arguments_.empty() || algebra_of(arguments_[0]) == Algebra::lists
                                    ? algebra_
                                    : algebra_of(arguments_[0]);
        const bool are_alike =
            std::ranges::all_of(arguments_, [&](const Value& each) { return algebra_of(each) == algebra; });
        std::vector<Values> rows;
        for (Value& each : arguments_)
            (is_side_by_side && !rows.empty() ? rows.back() : rows.emplace_back()).push_back(std::move(each));
        return from_blocks(std::move(rows), are_alike ? algebra : Algebra::lists, call_.text, builder_);
    }

    std::optional<Value> jordan_block() {
        // SymPy's Matrix.jordan_block has the size first.
        if (arguments_.size() != 2 || !arguments_[0].is_scalar() || has(call_.text, "Matrix."))
            return std::nullopt;
        const slong order = whole(arguments_[1]).value_or(-1);
        if (order < 0) return std::nullopt;
        Cells matrix = of_shape(order, order);
        for (slong i = 0; i < order; ++i) {
            set(matrix, i, i, arguments_[0]);
            if (i > 0) set(matrix, i - 1, i, Value::of(Rational{1}, call_.text));
        }
        return std::move(matrix).value(Algebra::matrix, call_.text);
    }

    std::optional<Value> from_matrices(Builds what) {
        if (arguments_.size() != (what == Builds::inverse ? 1 : 2) || !is_matrix(arguments_[0]))
            return std::nullopt;
        // These take a list as an array.
        for (Value& each : arguments_) {
            if (is_matrix(each) && algebra_of(each) == Algebra::lists && algebra_ == Algebra::numpy_array)
                each.algebra = algebra_;
        }
        Value& first = arguments_.front();
        Value& last = arguments_.back();
        if (what == Builds::inverse) return matrix_power(std::move(first), {-1}, call_.text, builder_);
        if ((what == Builds::power || what == Builds::remainder) != (last.kind == Value::Kind::number))
            return std::nullopt;
        if (what == Builds::power) return matrix_power(std::move(first), last.number, call_.text, builder_);
        if (what != Builds::remainder && !is_matrix(last)) return std::nullopt;
        if (what == Builds::kronecker)
            return kronecker_product(std::move(first), std::move(last), call_.text, builder_);
        // The dot(A, B) of MATLAB and SymPy sums the products of the entries.
        if (call_.name == "dot" && algebra_of(first) < Algebra::numpy_array &&
            algebra_of(first) != Algebra::entrywise)
            return std::nullopt;
        first.text = last.text = call_.text;
        return operated(what == Builds::product ? "@" : "%", std::move(first), std::move(last), builder_);
    }

    Call& call_;
    Values& arguments_;
    Algebra algebra_;
    MatrixBuilder& builder_;
    slong offset_ = 0;
};

}  // namespace

bool builds_a_matrix(std::string_view name) {
    return builder_named(name).has_value();
}

Value built(Call call, MatrixBuilder& builder) {
    const std::optional<Builds> what = builder_named(call.name);
    const Origin origin = what == Builds::power ? origin_of_power(call.arguments.back()) : Origin::made;
    std::optional<Value> result = what ? Builder(call, builder).run(*what) : std::nullopt;
    if (!result) return {.text = call.text};
    result->origin = origin;
    return std::move(*result);
}

}  // namespace jordan
