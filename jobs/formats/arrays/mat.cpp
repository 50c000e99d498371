// MATLAB's .mat files, by matio. The matrices in structures and cells count too.
#include <fmt/format.h>
#include <matio.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <mutex>

#include "core/base/lazy_library.hpp"
#include "jobs/formats/arrays/mat_guard.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/text/file.hpp"

namespace jordan {
namespace {

struct Matio : LazyLibrary {
    explicit Matio(const Source& source)
        : LazyLibrary(JORDAN_MATIO_LIBRARY, source.name + ": this format needs the library matio") {}

    JORDAN_LAZY_FUNCTION(Mat_LogInitFunc);
    JORDAN_LAZY_FUNCTION(Mat_Open);
    JORDAN_LAZY_FUNCTION(Mat_Close);
    JORDAN_LAZY_FUNCTION(Mat_VarReadNextInfo);
    JORDAN_LAZY_FUNCTION(Mat_VarReadDataAll);
    JORDAN_LAZY_FUNCTION(Mat_VarFree);
    JORDAN_LAZY_FUNCTION(Mat_VarGetNumberOfFields);
    JORDAN_LAZY_FUNCTION(Mat_VarGetStructFieldnames);
};

std::optional<NumberType> type_of(const matvar_t& variable) {
    constexpr auto known = std::to_array<std::pair<matio_types, NumberType>>({{MAT_T_DOUBLE, {'f', 8}},
                                                                              {MAT_T_SINGLE, {'f', 4}},
                                                                              {MAT_T_INT8, {'i', 1}},
                                                                              {MAT_T_UINT8, {'u', 1}},
                                                                              {MAT_T_INT16, {'i', 2}},
                                                                              {MAT_T_UINT16, {'u', 2}},
                                                                              {MAT_T_INT32, {'i', 4}},
                                                                              {MAT_T_UINT32, {'u', 4}},
                                                                              {MAT_T_INT64, {'i', 8}},
                                                                              {MAT_T_UINT64, {'u', 8}}});
    const auto* const found =
        std::ranges::find(known, variable.data_type, &std::pair<matio_types, NumberType>::first);
    if (found == known.end() || variable.class_type < MAT_C_SPARSE || variable.class_type > MAT_C_UINT64)
        return std::nullopt;
    return NumberType{found->second.kind, found->second.size, std::endian::native == std::endian::big};
}

double count_of(const matvar_t& variable) {
    double count = variable.dims == nullptr ? 0 : 1;
    for (int i = 0; i < variable.rank && variable.dims != nullptr; ++i)
        count *= static_cast<double>(variable.dims[i]);
    return count;
}

class MatReader {
public:
    MatReader(const Matio& matio, const Source& source) : matio_(matio), source_(source) {}

    std::vector<Variable> run(std::string_view bytes, bool needs_path) && {
        // matio opens only files, and the HDF5 under it only those with a path of their own.
        const File file =
            needs_path ? File::temporary() : File(memfd_create("matrix", MFD_CLOEXEC), source_.name);
        const std::string path =
            needs_path ? file.name() : fmt::format("/proc/self/fd/{}", file.descriptor());
        std::unique_ptr<const char, int (*)(const char*)> removal(needs_path ? path.c_str() : nullptr,
                                                                  unlink);
        file.write(bytes);
        const std::unique_ptr<mat_t, decltype(matio_.Mat_Close)> mat(
            matio_.Mat_Open(path.c_str(), MAT_ACC_RDONLY), matio_.Mat_Close);
        removal.reset();
        check(mat != nullptr);
        std::vector<Owned> infos;
        while (Owned info{matio_.Mat_VarReadNextInfo(mat.get()), matio_.Mat_VarFree}) {
            const bool holds_numbers = info->class_type == MAT_C_CELL || info->class_type == MAT_C_STRUCT ||
                                       (info->class_type >= MAT_C_SPARSE && info->class_type <= MAT_C_UINT64);
            if (info->name != nullptr && info->class_type == MAT_C_EMPTY && info->rank == 2 &&
                count_of(*info) > 1)
                variables_.push_back(variable_of(
                    refused_part(info->name, "matio cannot tell the class of the variable; save it with -v7"),
                    info->dims[0], info->dims[1]));
            else if (info->name != nullptr && !holds_numbers && info->class_type != MAT_C_CHAR &&
                     info->class_type != MAT_C_FUNCTION && count_of(*info) > 0)
                variables_.push_back(unread_variable(info->name, "an object"));
            if (info->name == nullptr || !holds_numbers) continue;
            source_.check_size(declared_ += declared_bytes(*info, 0), "the file unpacks");
            infos.push_back(std::move(info));
        }
        for (Owned& info : infos) {
            const Owned variable = std::move(info);
            check(matio_.Mat_VarReadDataAll(mat.get(), variable.get()) == 0);
            add(*variable, variable->name);
        }
        return std::move(variables_);
    }

private:
    using Owned = std::unique_ptr<matvar_t, decltype(Matio::Mat_VarFree)>;

    void check(bool holds) const {
        if (!holds) source_.fail({}, "the MAT file is damaged or cut short");
    }

    static std::span<matvar_t* const> members_of(const matvar_t& variable) {
        const bool has_members = (variable.class_type == MAT_C_CELL || variable.class_type == MAT_C_STRUCT) &&
                                 variable.data != nullptr;
        return {static_cast<matvar_t* const*>(variable.data),
                has_members ? variable.nbytes / sizeof(matvar_t*) : 0};
    }

    /// Files of version 7.3 have not been walked.
    double declared_bytes(const matvar_t& variable, size_t depth) const {
        check(depth <= source_.options.limits.nesting);
        double bytes =
            variable.class_type == MAT_C_SPARSE ? 0 : count_of(variable) * std::max(1, variable.data_size);
        for (const matvar_t* member : members_of(variable))
            bytes += member == nullptr ? 0 : declared_bytes(*member, depth + 1);
        return bytes;
    }

    void add(matvar_t& variable, const std::string& name) {
        const std::span<matvar_t* const> members = members_of(variable);
        const size_t fields =
            variable.class_type == MAT_C_STRUCT ? matio_.Mat_VarGetNumberOfFields(&variable) : 0;
        for (size_t i = 0; i < members.size(); ++i) {
            if (members[i] == nullptr) continue;
            const std::string index =
                members.size() > fields && fields > 0 ? fmt::format("({})", i / fields + 1) : "";
            add(*members[i], fields == 0
                                 ? fmt::format("{}{{{}}}", name, i + 1)
                                 : fmt::format("{}{}.{}", name, index,
                                               matio_.Mat_VarGetStructFieldnames(&variable)[i % fields]));
        }
        const std::optional<NumberType> type = type_of(variable);
        if (!type || variable.rank < 2 || count_of(variable) == 0) return;
        check(variable.data != nullptr);
        StoredMatrix stored{variable.dims[0], variable.dims[1], *type, StoredMatrix::Order::by_columns};
        if (variable.isComplex != 0 && type->kind == 'u') {
            variables_.push_back(variable_of(
                refused_part(name, "complex unsigned integers cannot be read; save the matrix as doubles"),
                stored.rows, stored.columns));
        } else if (variable.class_type == MAT_C_SPARSE) {
            add_sparse(*static_cast<const mat_sparse_t*>(variable.data), variable.isComplex != 0, stored,
                       name);
        } else {
            check(count_of(variable) * type->size == static_cast<double>(variable.nbytes));
            const std::string_view values =
                values_of(variable.data, variable.nbytes / type->size, variable.isComplex != 0, stored.type);
            const size_t length = stored.rows * stored.columns * stored.type.size;
            const size_t pages =
                stored.rows == stored.columns && stored.rows > 1 ? values.size() / length : 1;
            if (pages * length < values.size())
                stored.columns = values.size() / stored.type.size / stored.rows;
            for (size_t page = 0; page < pages; ++page) {
                stored.values = values.substr(page * length, values.size() / pages);
                variables_.push_back(
                    stored.variable(pages > 1 ? fmt::format("{}(:,:,{})", name, page + 1) : name));
            }
        }
    }

    /// matio holds real and imaginary parts apart. They come together, as in NumPy, and the type changes to
    /// fit.
    std::string_view values_of(const void* data, size_t count, bool is_complex, NumberType& type) {
        if (!is_complex) return {static_cast<const char*>(data), count * type.size};
        const auto* const parts = static_cast<const mat_complex_split_t*>(data);
        check(count == 0 || (parts != nullptr && parts->Re != nullptr && parts->Im != nullptr));
        joined_.clear();
        for (size_t k = 0; k < count; ++k) {
            for (const void* part : {parts->Re, parts->Im})
                joined_.append(static_cast<const char*>(part) + k * type.size, type.size);
        }
        type = {type.kind == 'f' ? 'c' : 'g', static_cast<uint8_t>(2 * type.size), type.is_big_endian};
        return joined_;
    }

    void add_sparse(const mat_sparse_t& sparse, bool is_complex, StoredMatrix& stored,
                    const std::string& name) {
        const std::span<const mat_uint32_t> starts(sparse.jc, sparse.njc);
        check(starts.size() == stored.columns + 1 && starts[0] == 0 && std::ranges::is_sorted(starts) &&
              starts.back() <= std::min(sparse.nir, sparse.ndata));
        for (size_t column = 0; column < stored.columns; ++column) {
            for (size_t k = starts[column]; k < starts[column + 1]; ++k)
                stored.add_position(sparse.ir[k], column, source_);
        }
        stored.order = StoredMatrix::Order::at_positions;
        stored.values = values_of(sparse.data, stored.positions.size(), is_complex, stored.type);
        variables_.push_back(stored.variable(name));
    }

    const Matio& matio_;
    const Source& source_;
    std::vector<Variable> variables_;
    std::string joined_;
    double declared_ = 0;
};

/// The last four bytes of the header are the version and the order of bytes.
int mat_version(std::string_view bytes) {
    const std::string_view mark = bytes.size() < 128 ? std::string_view() : bytes.substr(124, 4);
    if (mark == std::string_view("\0\1IM", 4) || mark == std::string_view("\1\0MI", 4)) return 5;
    if (mark == std::string_view("\0\2IM", 4) || mark == std::string_view("\2\0MI", 4)) return 7;
    return is_mat4(bytes) ? 4 : 0;
}

}  // namespace

bool is_mat(std::string_view bytes) {
    return mat_version(bytes) != 0 || (bytes.starts_with("MATLAB 5.0 MAT-file") && bytes.size() < 128);
}

Contents split_mat(const Part& file, const Source& source) {
    const int version = mat_version(file.bytes);
    if (version == 0) source.fail({}, "this is not a whole MAT file");
    CheckedMat checked =
        version == 7 ? CheckedMat() : (version == 5 ? checked_mat5 : checked_mat4)(file.bytes, source);
    // Neither matio's log nor the HDF5 under it is safe for threads.
    static std::mutex one_at_a_time;
    const std::lock_guard lock(one_at_a_time);
    static const Matio matio(source);
    matio.Mat_LogInitFunc("jordan", [](int /*level*/, auto* /*message*/) {});
    const std::string_view bytes = version == 7 ? file.bytes : checked.bytes;
    std::vector<Variable> variables;
    if (!bytes.empty()) variables = MatReader(matio, source).run(bytes, version == 7);
    std::ranges::move(checked.variables, std::back_inserter(variables));
    return matrices_among(std::move(variables), source);
}

}  // namespace jordan
