// The vector of --vector and --row-vector.
#include <fmt/format.h>

#include "jobs/formats/arrays/npy.hpp"
#include "jobs/formats/arrays/stored.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/read.hpp"
#include "jobs/syntax/evaluation.hpp"
#include "jobs/syntax/parameters.hpp"
#include "jobs/syntax/value.hpp"
#include "jobs/text/decoding.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

class VectorReader {
public:
    VectorReader(const Source& source, const FieldMatrix& matrix)
        : source_(source), matrix_(matrix), builder_(source) {
        builder_.takes_names = matrix.field->has_parameters();
    }

    FieldVector of_text() {
        std::string_view text = source_.text;
        const std::string banner = lowercase(take_line(text));
        if (banner.starts_with("%%matrixmarket")) {
            add_market(text, banner);
        } else {
            text = source_.text;
            while (trimmed(text).starts_with('#') || trimmed(text).starts_with('%')) take_line(text);
            add(parse_items(text, builder_));
        }
        check_length(entries_.size());
        for (Formula& entry : builder_.takes_names ? entries_ : std::span<Formula>())
            entry.tree = with_inner_names(std::move(entry.tree), *matrix_.field);
        FieldVector vector;
        for (const FieldPolynomial& value : evaluate(entries_, matrix_.field, source_).values) {
            if (value.degree() > 0) source_.fail({}, "it has a parameter that the matrix does not have");
            vector.push_back(value[0]);
        }
        return vector;
    }

    /// It is read as the first row of a matrix.
    FieldVector of_array(std::string_view bytes) const {
        const NpyArray array = parse_npy(bytes, source_);
        if (!array.type || array.shape.empty() ||
            array.data.size() != std::ranges::max(array.shape) * array.type->size)
            refuse_shape();
        const size_t length = std::ranges::max(array.shape);
        check_length(length);
        StoredMatrix stored{length, length, array.type.value_or(NumberType()),
                            StoredMatrix::Order::at_positions, array.data};
        for (size_t j = 0; j < length; ++j) stored.add_position(0, j, source_);
        ReadOptions options = source_.options;
        options.field = matrix_.field;
        return dense(read_part(stored.part(""), source_.name, options).matrix.rows().at(0), length);
    }

private:
    [[noreturn]] void refuse_shape() const { source_.fail({}, "it is not one row or one column of numbers"); }

    void check_length(size_t length) const {
        if (length != matrix_.order())
            source_.fail({}, fmt::format("it has {}, and the matrix has the order {}",
                                         counted(length, "entry", "entries"), matrix_.order()));
    }

    void add(Values values) {
        const size_t before = entries_.size();
        size_t lines = 0;
        size_t semicolons = 0;
        for (Value& value : values) {
            if (value.before >= Separator::equals) refuse_shape();
            lines += value.is_scalar() ? 0 : 1;
            semicolons += value.before == Separator::semicolon ? 1 : 0;
            if (value.kind == Value::Kind::matrix) {
                add(std::move(value.compound->matrix));
            } else if (value.is_list()) {
                add(std::move(value.items()));
            } else {
                entries_.push_back(as_formula(std::move(value), builder_));
            }
        }
        if ((lines > 1 || semicolons > 0) && entries_.size() - before != std::max(lines, semicolons + 1))
            refuse_shape();
    }

    void add(Rectangle line) {
        if (std::min(line.rows, line.columns) != 1) refuse_shape();
        const size_t first = entries_.size();
        entries_.resize(first + line.rows * line.columns);
        for (Entry& each : line.entries)
            entries_[first + each.row + each.column].tree = Expr::number(std::move(each.value));
        for (FormulaEntry& each : line.formulas)
            entries_[first + each.row + each.column] = std::move(each.value);
    }

    void add_market(std::string_view text, std::string_view banner) {
        const std::string_view size_line = take_data_line(text);
        const std::vector<std::string_view> sizes = words_of(size_line);
        const bool is_listed = has(banner, "coordinate");
        if (sizes.size() != (is_listed ? 3 : 2) || (sizes[0] != "1" && sizes[1] != "1")) refuse_shape();
        check_length(parse_count(sizes[sizes[0] == "1" ? 1 : 0]).value_or(0));
        const size_t count = is_listed ? parse_count(sizes[2]).value_or(SIZE_MAX) : matrix_.order();
        entries_.resize(matrix_.order());
        const auto word = [&] {
            const std::string_view next = take_data_word(text);
            if (next.empty()) source_.fail(size_line, "the file has fewer entries than this line says");
            return next;
        };
        for (size_t k = 0; k < count; ++k) {
            size_t index = is_listed ? 0 : k;
            for (size_t axis = 0; is_listed && axis < 2; ++axis)
                index += source_.checked_index(word(), parse_count(sizes[axis]).value_or(0), 1);
            Expr& sum = entries_[index].tree;
            sum = std::move(sum) +
                  (has(banner, "pattern") ? Expr::count(1) : Expr::number(builder_.number(word())));
            if (has(banner, "complex"))
                sum = std::move(sum) + Expr::number(builder_.number(word())) * Expr::name("I");
        }
        if (const std::string_view more = take_data_word(text); !more.empty())
            source_.fail(more, "the file has more entries than it says");
    }

    const Source& source_;
    const FieldMatrix& matrix_;
    MatrixBuilder builder_;
    std::vector<Formula> entries_;
};

}  // namespace

FieldVector read_vector(std::string bytes, const std::string& name, const FieldMatrix& matrix,
                        const ReadOptions& options) {
    bytes = unpacked(std::move(bytes), name, options.limits.bytes);
    if (bytes.starts_with("\x93NUMPY")) return VectorReader({name, {}, options}, matrix).of_array(bytes);
    const std::string text = with_plain_signs(decoded(std::move(bytes)));
    return VectorReader({name, text, options}, matrix).of_text();
}

}  // namespace jordan
