// Matrix([ring,] [rows, [columns,]] data..., key = value...), as SymPy, SageMath, NumPy, R, Maple, Maxima and
// Magma write it. Each argument is accounted for.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "jobs/syntax/algebra.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

class Constructor {
public:
    Constructor(Call call, MatrixBuilder& builder)
        : call_(std::move(call)), builder_(builder), source_(builder.source()) {}

    Value run() && {
        Values& arguments = call_.arguments;
        for (size_t i = 0; i < arguments.size(); ++i) {
            if (i + 1 < arguments.size() && arguments[i + 1].before == Separator::equals) {
                take_option(arguments[i].text, arguments[i + 1]);
                ++i;
            } else {
                take_argument(arguments[i]);
            }
        }
        if (data_.empty()) source_.fail(call_.text, "the matrix has no list of entries");
        // array([1, 2]) is a row, or a list to reshape.
        const bool is_flat = data_.size() == 1 && data_[0].is_list() && !data_[0].items().empty() &&
                             data_[0].items()[0].is_scalar();
        if (is_flat && !rows_ && !columns_ && type_.empty() && call_.name.ends_with("array")) {
            data_[0].text = call_.text;
            data_[0].algebra = Algebra::vector;
            return std::move(data_[0]);
        }
        const Algebra made = algebra(is_flat);
        Rectangle matrix = entries(is_flat);
        check_type(matrix);
        return Value::of(std::move(matrix), made, call_.text);
    }

private:
    bool is_in_r() const {
        return !data_.empty() && (data_[0].bracket == 'c' || data_[0].kind == Value::Kind::number);
    }

    Algebra algebra(bool is_flat) const {
        const bool is_array = call_.name.ends_with("array") || call_.name == "tensor";
        const bool is_narrow = type_.starts_with("bool") || type_.starts_with("uint") ||
                               type_.ends_with('8') || type_.ends_with("16") || type_.ends_with("32") ||
                               data_[0].algebra == Algebra::numpy_narrow;
        // Maxima gives each row as an argument.
        if (is_in_r() || data_.size() > 1) return Algebra::entrywise;
        if (is_flat && is_array && !rows_) return Algebra::vector;
        if (is_narrow && type_ != "complex128") return Algebra::numpy_narrow;
        if (is_array) return type_ == "object" ? Algebra::entrywise : Algebra::numpy_array;
        return call_.algebra() == Algebra::numpy_array &&
                       !has(call_.text.substr(0, call_.text.find('(')), 'M')
                   ? Algebra::numpy_matrix
                   : Algebra::matrix;
    }

    void take_field(std::string_view name, std::string_view piece) {
        state_field(builder_.account(), name, source_, piece);
    }

    void take_ring(std::string_view ring) {
        has_ring_ = true;
        const Scope::Binding* const binding = source_.options.scope.binding_of(ring);
        if (binding != nullptr && !binding->field.empty()) return take_field(binding->field, ring);
        if (looks_like_a_field(ring) || ring.starts_with("Q(")) return take_field(ring, ring);
        const std::string name = plain_name(ring.ends_with("()") ? ring.substr(0, ring.size() - 2) : ring);
        if (names_a_type(name) || is_one_of(name, {"float", "object"})) {
            type_ = name;
        } else if (!is_one_of(name, {"zz", "qq", "integers", "rationals", "integerring", "rationalfield",
                                     "rr", "rdf", "cc", "cdf", "sr", "aa", "qqbar"})) {
            source_.fail(
                ring,
                fmt::format("the argument {} cannot be read; it is not known as a field, nor as the integers",
                            excerpt(ring)));
        }
    }

    void take_size(std::optional<uint64_t>& size, const Value& value) {
        size = value.kind == Value::Kind::number ? parse_count(to_string(value.number)) : std::nullopt;
        if (!size)
            source_.fail(value.text,
                         excerpt(value.text) + " stands where a number of rows or columns belongs");
    }

    void take_shape(const Value& pair) {
        if (!pair.is_list() || pair.items().size() != 2) source_.fail(pair.text, "a matrix has two sizes");
        take_size(rows_, pair.items()[0]);
        take_size(columns_, pair.items()[1]);
    }

    void take_argument(Value& argument) {
        if (argument.before == Separator::colon)
            source_.fail(argument.text, "a range stands where a list of entries belongs");
        const bool is_alone = call_.arguments.size() == 1;
        // R's matrix(0, 2, 2).
        if (argument.kind == Value::Kind::number && !is_alone && call_.language == Language::r &&
            data_.empty() && argument.number.is_zero()) {
            data_.push_back(std::move(argument));
            return;
        }
        if (argument.kind == Value::Kind::number && !is_alone) {
            if (is_in_r() && rows_ && columns_) {
                by_rows_ = !argument.number.is_zero();
            } else if (columns_ && rows_) {
                source_.fail(argument.text, "a third size, or a scalar for all entries, cannot be read");
            } else {
                take_size(rows_ ? columns_ : rows_, argument);
            }
        } else if (argument.kind == Value::Kind::word && !is_alone) {
            take_ring(argument.text);
        } else if (call_.name == "domainmatrix" && !data_.empty()) {
            take_shape(argument);
        } else if (argument.kind == Value::Kind::number && call_.name != "mat" && call_.name != "array") {
            source_.fail(call_.text, "the matrix has a size, and no list of entries");
        } else {
            data_.push_back(std::move(argument));
        }
    }

    /// An option that changes what the entries mean is refused, and one that is unknown gets a warning.
    void take_option(std::string_view key, Value& setting) {
        const std::string name = plain_name(key);
        const bool is_default =
            is_one_of(lowercase(setting.text), {"0", "[]", "false", "rectangular", "null"});
        if (is_one_of(name, {"nrow", "nrows"})) {
            take_size(rows_, setting);
        } else if (is_one_of(name, {"ncol", "ncols"})) {
            take_size(columns_, setting);
        } else if (name == "dim") {
            take_shape(setting);
        } else if (name == "byrow" && is_one_of(setting.text, {"TRUE", "T", "1", "FALSE", "F", "0"})) {
            by_rows_ = is_one_of(setting.text, {"TRUE", "T", "1"});
        } else if (is_one_of(name, {"data", "entries", "object"})) {
            setting.before = Separator::comma;
            data_.push_back(std::move(setting));
        } else if (is_one_of(name, {"ring", "base_ring", "domain"})) {
            take_ring(setting.text);
        } else if (is_one_of(name, {"dtype", "datatype"})) {
            type_ = plain_name(setting.text);
        } else if (name == "modulus") {
            take_field(fmt::format("Z/{}", setting.text), key);
        } else if (is_one_of(name, {"shape", "fill", "scan", "transpose", "byrow"})
                       ? !is_default
                       : name == "storage" && is_one_of(setting.text.substr(0, setting.text.find('[')),
                                                        {"triangular", "band", "diagonal", "Hessenberg"})) {
            source_.fail(
                key,
                fmt::format(
                    "the option {} changes the entries, and cannot be read; write the matrix out in full",
                    excerpt(key)));
        } else if (!is_default &&
                   !is_one_of(name, {"storage", "order", "sparse", "immutable", "copy", "dimnames",
                                     "readonly", "device", "requires_grad", "implementation", "ndmin"})) {
            builder_.warn(key, fmt::format("the option {} is left out, though it may bear on the matrix",
                                           excerpt(key)));
        }
    }

    void check_type(const Rectangle& matrix) const {
        const bool is_boolean = type_.starts_with("bool");
        const bool is_unsigned = type_.starts_with("uint");
        const bool is_integral = is_boolean || is_unsigned || type_.starts_with("int") || type_ == "long";
        // Floats would drop an imaginary part, and only round a root.
        for (const FormulaEntry& entry : matrix.formulas) {
            if (is_integral || (type_.starts_with("float") && has(entry.value.text, 'j')))
                source_.fail(call_.text, fmt::format("the type {} changes the entry {}; write the result out",
                                                     excerpt(type_), excerpt(entry.value.text)));
        }
        if (!is_integral) return;
        for (const Entry& entry : matrix.entries) {
            const auto& [numerator, denominator] = entry.value;
            if (!denominator.is_one() || (is_unsigned && fmpz_sgn(numerator) < 0) ||
                (is_boolean && !numerator.is_zero() && !numerator.is_one()))
                source_.fail(call_.text, fmt::format("the type {} changes the entry {}; write the result out",
                                                     excerpt(type_), excerpt(to_string(entry.value))));
        }
    }

    Rectangle entries(bool is_flat) {
        if (data_.size() > 1) return with_size_checked(from_rows(std::move(data_), builder_));
        Value& data = data_[0];
        // NumPy's matrix('1 2; 3 4').
        if (data.kind == Value::Kind::string && data.text.find_first_of("\"'\\") == std::string_view::npos) {
            Values items = parse_items(data.text, builder_);
            data = items.size() == 1 ? std::move(items[0]) : Value::of(std::move(items), '[', call_.text);
        }
        if (!rows_ && !columns_) return as_matrix(std::move(data), builder_);
        if (data.kind == Value::Kind::number && data.number.is_zero()) {
            const size_t order = source_.checked_order(call_.text, rows_.value_or(1), columns_.value_or(1));
            return {order, order};
        }
        if (data.is_list() && data.bracket == '[' && !data.items().empty() &&
            data.items()[0].bracket == '<' && (has_ring_ || could_be_triples(data.items())))
            return from_triples(data.items());
        if (data.is_list() && data.bracket == '{' && (data.is_dictionary() || data.items().empty()))
            return from_positions(data.items());
        const bool has_rows =
            is_flat && std::ranges::count(data.items(), Separator::semicolon, &Value::before) > 0;
        if (!is_flat || has_rows) return with_size_checked(as_matrix(std::move(data), builder_));
        const size_t count = data.items().size();
        const size_t rows = rows_.value_or(count / std::max<size_t>(1, columns_.value_or(1)));
        const bool by_columns = is_in_r() && !by_rows_;
        return reshaped(std::move(data), rows, columns_.value_or(count / std::max<size_t>(1, rows)),
                        by_columns, builder_);
    }

    Rectangle with_size_checked(Rectangle matrix) const {
        if (rows_.value_or(matrix.rows) != matrix.rows ||
            columns_.value_or(matrix.columns) != matrix.columns) {
            source_.fail(call_.text,
                         fmt::format("the size is given as {} by {}, and the entries are {} by {}",
                                     rows_.value_or(matrix.rows), columns_.value_or(matrix.columns),
                                     matrix.rows, matrix.columns));
        }
        return matrix;
    }

    bool could_be_triples(const Values& items) const {
        const auto is_index = [&](const Value& each) {
            return parse_count(each.text).value_or(0) - 1 < rows_.value_or(0);
        };
        return std::ranges::all_of(items, [&](const Value& each) {
            return each.is_list() && each.items().size() == 3 && is_index(each.items()[0]) &&
                   is_index(each.items()[1]);
        });
    }

    /// Magma's [<i, j, x>, ...].
    Rectangle from_triples(Values& triples) const {
        if (!has_ring_ && rows_ == 3 && triples.size() == 3)
            source_.fail(call_.text,
                         "these are positions and entries in Magma, and columns in Maple; give the ring, or "
                         "write the rows out");
        Values pairs;
        for (Value& triple : triples) {
            if (!triple.is_list() || triple.items().size() != 3)
                source_.fail(triple.text, "an entry should be written as <row, column, value>");
            Value entry = std::move(triple.items().back());
            entry.before = Separator::equals;
            triple.items().pop_back();
            pairs.push_back(std::move(triple));
            pairs.push_back(std::move(entry));
        }
        return from_positions(pairs);
    }

    /// Maple's {(i, j) = x} counts from 1, and Python's {(i, j): x} from 0.
    Rectangle from_positions(Values& items) const {
        const size_t rows = rows_.value_or(columns_.value_or(0));
        const size_t order = source_.checked_order(call_.text, rows, columns_.value_or(rows));
        Rectangle matrix{order, order};
        std::set<std::pair<uint32_t, uint32_t>> seen;
        for (size_t k = 0; k < items.size(); k += 2) {
            const Value& position = items[k];
            if (k + 1 == items.size() || !position.is_list() || position.items().size() != 2 ||
                items[k + 1].before < Separator::equals)
                source_.fail(position.text, "an entry should be written as (row, column) = value");
            const size_t base = items[k + 1].before == Separator::equals ? 1 : 0;
            const uint32_t row = source_.checked_index(position.items()[0].text, order, base);
            const uint32_t column = source_.checked_index(position.items()[1].text, order, base);
            if (!seen.emplace(row, column).second) source_.fail(position.text, "a position is given twice");
            matrix.add(row, column, as_entry(std::move(items[k + 1]), builder_));
        }
        return matrix;
    }

    Call call_;
    MatrixBuilder& builder_;
    const Source& source_;
    Values data_;
    std::optional<uint64_t> rows_;
    std::optional<uint64_t> columns_;
    bool by_rows_ = false;
    bool has_ring_ = false;
    std::string type_;
};

}  // namespace

Value constructed(Call call, MatrixBuilder& builder) {
    return Constructor(std::move(call), builder).run();
}

}  // namespace jordan
