#include "jobs/formats/arrays/mat_guard.hpp"

#include <algorithm>

#include "jobs/text/decoding.hpp"

namespace jordan {
namespace {

constexpr size_t mat_header_size = 128;

// The types of elements and the classes of arrays, as "MAT-File Format" numbers them.
constexpr uint32_t int8_type = 1;
constexpr uint32_t uint8_type = 2;
constexpr uint32_t int32_type = 5;
constexpr uint32_t uint32_type = 6;
constexpr uint32_t double_type = 9;
constexpr uint32_t matrix_type = 14;
constexpr uint32_t compressed_type = 15;
constexpr std::array<size_t, 14> size_of_type{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
constexpr uint32_t cell_class = 1;
constexpr uint32_t structure_class = 2;
constexpr uint32_t object_class = 3;
constexpr uint32_t sparse_class = 5;
constexpr uint32_t last_numeric_class = 15;
constexpr uint32_t opaque_class = 17;
constexpr uint32_t complex_flag = 0x800;
constexpr uint32_t logical_flag = 0x200;

class MatGuard {
public:
    MatGuard(bool is_big_endian, const Source& source) : is_big_endian_(is_big_endian), source_(source) {}

    CheckedMat run(std::string_view bytes) && {
        out_ = bytes.substr(0, mat_header_size);
        for (bytes.remove_prefix(mat_header_size); !bytes.empty();) {
            Element element = take_element(bytes);
            std::string plain;
            if (element.type == compressed_type) {
                Inflater inflater(source_.name);
                inflater.feed(
                    element.data, plain,
                    source_.options.limits.bytes - std::min(source_.options.limits.bytes, unpacked_));
                source_.check_size(static_cast<double>(unpacked_ += plain.size()), "the file unpacks");
                inflater.finish();
                std::string_view inside = plain;
                element = take_element(inside);
            }
            const size_t before = out_.size();
            if (!copy_matrix(element, 0)) out_.resize(before);
        }
        return {std::move(out_), std::move(unread_)};
    }

private:
    struct Element {
        uint32_t type;
        std::string_view data;
    };

    void check(bool holds) const {
        if (!holds) source_.fail({}, "the MAT file is damaged or cut short");
    }

    uint32_t word_at(std::string_view bytes, size_t index) const {
        check(bytes.size() >= 4 * (index + 1));
        return unsigned_at(bytes.substr(4 * index, 4), is_big_endian_);
    }

    /// Up to four bytes may stand in the tag itself. Others are padded to eight, unless they are compressed.
    Element take_element(std::string_view& bytes) const {
        const uint32_t first = word_at(bytes, 0);
        const bool is_small = first >> 16 != 0;
        const size_t size = is_small ? first >> 16 : word_at(bytes, 1);
        const size_t start = is_small ? 4 : 8;
        check(start + size <= (is_small ? std::min<size_t>(8, bytes.size()) : bytes.size()));
        const Element element{first & 0xFFFF, bytes.substr(start, size)};
        bytes.remove_prefix(std::min(
            bytes.size(), element.type == compressed_type ? start + size : (start + size + 7) / 8 * 8));
        return element;
    }

    void put_word(uint32_t word, size_t at) {
        out_.resize(std::max(out_.size(), at + 4));
        for (size_t i = 0; i < 4; ++i)
            out_[at + (is_big_endian_ ? 3 - i : i)] = static_cast<char>(word >> (8 * i));
    }

    void put(Element element) {
        const bool is_small = !element.data.empty() && element.data.size() <= 4;
        put_word(is_small ? element.data.size() << 16 | element.type : element.type, out_.size());
        if (!is_small) put_word(element.data.size(), out_.size());
        out_ += element.data;
        out_.resize((out_.size() + 7) / 8 * 8);
    }

    /// Returns their number.
    size_t copy_numbers(std::string_view& bytes, uint32_t required_type = 0) {
        const Element element = take_element(bytes);
        const size_t size = element.type < size_of_type.size() ? size_of_type[element.type] : 0;
        check(size > 0 && (required_type == 0 || size == size_of_type[required_type]) &&
              element.data.size() % size == 0);
        put({required_type != 0 ? required_type : element.type, element.data});
        return element.data.size() / size;
    }

    void copy_members(std::string_view bytes, double count, bool has_names, size_t depth) {
        if (has_names) {
            const Element length = take_element(bytes);
            const Element names = take_element(bytes);
            const uint32_t longest = word_at(length.data, 0);
            check(length.data.size() == 4 && longest > 0 && longest <= 4096 &&
                  names.data.size() % longest == 0);
            put({int32_type, length.data});
            put({int8_type, names.data});
            const size_t fields = names.data.size() / longest;
            count *= static_cast<double>(fields);
        }
        check(8 * count <= static_cast<double>(bytes.size()));
        source_.check_size(members_ += 256 * count, "the file unpacks");
        for (size_t i = 0; i < static_cast<size_t>(count); ++i) {
            const size_t before = out_.size();
            if (copy_matrix(take_element(bytes), depth + 1)) continue;
            out_.resize(before);
            put({matrix_type, {}});
        }
    }

    /// False for what holds no numbers: text, objects and functions.
    bool copy_matrix(Element matrix, size_t depth) {
        check(matrix.type == matrix_type);
        std::string_view bytes = matrix.data;
        if (bytes.empty()) return false;
        const Element flags = take_element(bytes);
        const uint32_t bits = word_at(flags.data, 0);
        const uint32_t kind = bits & 0xFF;
        if (kind == object_class || kind == opaque_class || depth >= source_.options.limits.nesting) {
            if (kind != opaque_class) take_element(bytes);
            const std::string name =
                depth > 0 ? name_ + "{:}" : std::string(take_element(bytes).data.substr(0, 64));
            if (unread_.empty() || unread_.back().part.name != name)
                unread_.push_back(unread_variable(
                    name, kind == object_class || kind == opaque_class ? "an object" : "nested too deeply"));
            return false;
        }
        if (kind != cell_class && kind != structure_class &&
            (kind < sparse_class || kind > last_numeric_class))
            return false;
        const Element sizes = take_element(bytes);
        const Element name = take_element(bytes);
        check(flags.data.size() == 8 && sizes.data.size() >= 8 && sizes.data.size() <= 64 &&
              sizes.data.size() % 4 == 0);
        double count = 1;
        for (size_t i = 0; i < sizes.data.size() / 4; ++i) count *= word_at(sizes.data, i);
        // MATLAB keeps the data of its objects in a variable without a name.
        if (count == 0 || (depth == 0 && name.data.empty())) return false;
        if (depth == 0) name_ = name.data.substr(0, 64);
        const size_t start = out_.size();
        put({matrix_type, {}});
        put({uint32_type, flags.data});
        put({int32_type, sizes.data});
        put({int8_type, name.data.substr(0, depth == 0 ? 64 : 0)});
        if (kind < sparse_class) {
            copy_members(bytes, count, kind == structure_class, depth);
        } else if (kind == sparse_class) {
            copy_sparse(bytes, bits, word_at(sizes.data, 1));
        } else {
            source_.check_size(members_ += 8 * count, "the file unpacks");
            for (size_t part = 0; part < ((bits & complex_flag) != 0 ? 2 : 1); ++part)
                check(static_cast<double>(copy_numbers(bytes)) == count);
        }
        put_word(out_.size() - start - 8, start + 4);
        return true;
    }

    void copy_sparse(std::string_view bytes, uint32_t bits, size_t columns) {
        copy_numbers(bytes, int32_type);
        check(copy_numbers(bytes, int32_type) == columns + 1);
        // MATLAB may label the bytes of a logical matrix as doubles.
        if (std::string_view ahead = bytes;
            (bits & logical_flag) != 0 && take_element(ahead).type == double_type) {
            put({uint8_type, take_element(bytes).data});
            check((bits & complex_flag) == 0);
            return;
        }
        const size_t count = copy_numbers(bytes);
        check((bits & complex_flag) == 0 || copy_numbers(bytes) == count);
    }

    bool is_big_endian_;
    const Source& source_;
    std::string out_;
    std::vector<Variable> unread_;
    /// The variable that is being walked.
    std::string name_;
    size_t unpacked_ = 0;
    /// About what matio will allocate.
    double members_ = 0;
};

}  // namespace

CheckedMat checked_mat5(std::string_view bytes, const Source& source) {
    return MatGuard(bytes[mat_header_size - 2] == 'M', source).run(bytes);
}

}  // namespace jordan
