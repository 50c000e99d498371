// NumPy's .npz: a zip archive of .npy files. They are matrices under their names, or the arrays of one sparse
// matrix of SciPy.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/arrays/npy.hpp"
#include "jobs/formats/containers/zip.hpp"
#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

class SparseArchive {
public:
    SparseArchive(ZipArchive& archive, const Source& source)
        : archive_(archive),
          source_(source),
          data_bytes_(archive.read("data.npy")),
          data_(parse_npy(data_bytes_, source)) {}

    Part part() && {
        const std::string format_bytes = archive_.read("format.npy");
        std::string format(parse_npy(format_bytes, source_).data);
        std::erase(format, '\0');
        const std::vector<uint64_t> shape = indices("shape.npy");
        if (shape.size() != 2 || !data_.type) source_.fail({}, "the sparse array is not a matrix of numbers");
        source_.checked_order({}, shape[0], shape[1]);
        stored_ = {shape[0], shape[1], *data_.type, StoredMatrix::Order::at_positions};
        if (data_.is_by_columns && data_.shape.size() > 1)
            source_.fail({}, "the values of the sparse matrix are in Fortran's order; save it as CSR");
        if (is_one_of(format, {"csr", "csc", "bsr"})) {
            add_compressed(format == "csc", format == "bsr");
        } else if (format == "coo") {
            add_coordinates();
        } else if (format == "dia") {
            add_diagonals();
        } else {
            source_.fail({}, fmt::format("the sparse format {} is not known", excerpt(format)));
        }
        stored_.values = values_;
        Part part = stored_.part("");
        part.account.note("sparse, as " + format);
        return part;
    }

private:
    /// A negative one comes as a word in two's complement.
    std::vector<uint64_t> indices(const std::string& name) const {
        const std::string bytes = archive_.read(name);
        const NpyArray array = parse_npy(bytes, source_);
        if (!array.type || !has("iu", array.type->kind) || (array.is_by_columns && array.shape.size() > 1))
            source_.fail({}, name + " does not hold indices");
        std::vector<uint64_t> all;
        const int unused = array.type->kind == 'i' ? 64 - 8 * array.type->size : 0;
        for (size_t at = 0; at < array.data.size(); at += array.type->size)
            all.push_back(static_cast<int64_t>(
                              unsigned_at(array.data.substr(at, array.type->size), array.type->is_big_endian)
                              << unused) >>
                          unused);
        return all;
    }

    void check(bool fits) const {
        if (!fits) source_.fail({}, "the arrays of the sparse matrix do not fit each other");
    }

    size_t count() const { return data_.data.size() / stored_.type.size; }

    void add(uint64_t row, uint64_t column, size_t value) {
        check(value < count());
        stored_.add_position(row, column, source_);
        values_ += data_.data.substr(value * stored_.type.size, stored_.type.size);
    }

    void add_compressed(bool is_by_columns, bool has_blocks) {
        check(data_.shape.size() == (has_blocks ? 3 : 1));
        const size_t height = has_blocks ? data_.shape[1] : 1;
        const size_t width = has_blocks ? data_.shape[2] : 1;
        const std::vector<uint64_t> starts = indices("indptr.npy");
        const std::vector<uint64_t> others = indices("indices.npy");
        check(std::min(height, width) > 0 && !starts.empty() && starts.size() - 1 == stored_.rows / height &&
              starts[0] == 0 && std::ranges::is_sorted(starts) && starts.back() <= others.size() &&
              others.size() == data_.shape[0]);
        for (size_t line = 0; line + 1 < starts.size(); ++line) {
            for (size_t k = starts[line]; k < starts[line + 1]; ++k) {
                check(others[k] < stored_.rows);
                for (size_t inner = 0; inner < height * width; ++inner) {
                    const size_t row = line * height + inner / width;
                    const size_t column = others[k] * width + inner % width;
                    add(is_by_columns ? column : row, is_by_columns ? row : column,
                        k * height * width + inner);
                }
            }
        }
    }

    void add_coordinates() {
        const bool are_joined = archive_.has("coords.npy");
        std::vector<uint64_t> both = indices(are_joined ? "coords.npy" : "row.npy");
        check(are_joined || both.size() == count());
        if (!are_joined) std::ranges::copy(indices("col.npy"), std::back_inserter(both));
        check(both.size() == 2 * count());
        for (size_t k = 0; k < count(); ++k) add(both[k], both[count() + k], k);
    }

    /// Entry j of a diagonal stands in column j.
    void add_diagonals() {
        const std::vector<uint64_t> offsets = indices("offsets.npy");
        check(data_.shape.size() == 2 && data_.shape[0] == offsets.size());
        for (size_t k = 0; k < count(); ++k) {
            const size_t column = k % data_.shape[1];
            if (const uint64_t row = column - offsets[k / data_.shape[1]];
                row < stored_.rows && column < stored_.columns)
                add(row, column, k);
        }
    }

    ZipArchive& archive_;
    const Source& source_;
    std::string data_bytes_;
    NpyArray data_;
    StoredMatrix stored_;
    std::string values_;
};

}  // namespace

bool is_npz(std::string_view bytes) {
    return is_zip(bytes) && first_name_in_zip(bytes).ends_with(".npy");
}

Contents split_npz(const Part& file, const Source& source) {
    ZipArchive archive(file.bytes, source);
    if (archive.has("format.npy") && archive.has("shape.npy") && archive.has("data.npy"))
        return listed({SparseArchive(archive, source).part()});
    std::vector<Variable> variables;
    for (const std::string& member : archive.names()) {
        if (!member.ends_with(".npy")) continue;
        const std::string bytes = archive.read(member);
        const NpyArray array = parse_npy(bytes, source);
        const std::string name = member.substr(0, member.size() - 4);
        const size_t count = array.count_matrices();
        // An object without axes may be anything, such as a sparse matrix.
        if (count == 0 && !array.data.empty() && (array.shape.size() > 1 || has(array.description, 'O'))) {
            variables.push_back(unread_variable(
                name, fmt::format("an array of the type {} with {}", excerpt(array.description),
                                  counted(array.shape.size(), "axis", "axes"))));
        } else if (count == 0) {
            variables.push_back(
                variable_of(refused_part(name, "the array is not a matrix of numbers"), 1, 0));
        }
        // Each part takes some memory, however few its entries.
        source.check_size(static_cast<double>((variables.size() + count) * sizeof(Variable)),
                          "the matrices expand");
        for (size_t i = 0; i < count; ++i)
            variables.push_back(
                variable_of(array.matrix(i, count > 1 ? fmt::format("{}[{}]", name, i) : name),
                            array.shape.end()[-2], array.shape.back()));
    }
    return matrices_among(std::move(variables), source);
}

}  // namespace jordan
