// NumPy's .npy: a magic word, a version, a Python dictionary, and the raw entries.
#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "jobs/formats/readers.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

uint64_t unsigned_at(std::string_view bytes, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
        value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
    return value;
}

/// What follows the key in the header, between `open` and `close`.
std::string_view field(const Source& source, std::string_view header, std::string_view key,
                       std::string_view open, std::string_view close) {
    const size_t at = header.find(key);
    const size_t colon = at == std::string_view::npos ? at : header.find(':', at);
    std::string_view value = colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
    if (value.empty() || (!open.empty() && open.find(value[0]) == std::string_view::npos))
        source.fail({}, fmt::format("the .npy header has no plain '{}'", key));
    value.remove_prefix(open.empty() ? 0 : 1);
    return trimmed(value.substr(0, value.find_first_of(close)));
}

double half_precision(uint64_t bits) {
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    const double size = exponent == 31  ? (fraction == 0 ? INFINITY : NAN)
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return (bits & 0x8000) != 0 ? -size : size;
}

/// A float stands for the number that was most likely typed: itself if it is an integer or a short binary
/// fraction, and else the shortest decimal that rounds to it, so that 0.1 is 1/10 as in a text file.
template <class Float>
Rational value_of(Float value, MatrixBuilder& builder) {
    int exponent = 0;
    constexpr int short_bits = std::numeric_limits<Float>::digits / 2;
    const double mantissa = std::ldexp(std::frexp(value, &exponent), short_bits);
    const bool is_whole =
        value == std::trunc(value) && std::abs(value) <= std::ldexp(1, std::numeric_limits<Float>::digits);
    if (is_whole) return {static_cast<slong>(value)};
    if (!std::isfinite(value) || mantissa != std::trunc(mantissa))
        return builder.number(fmt::format("{}", value), {});
    Rational exact{static_cast<slong>(mantissa)};
    Integer& scaled = exponent > short_bits ? exact.numerator : exact.denominator;
    fmpz_mul_2exp(scaled, scaled, std::abs(exponent - short_bits));
    return Rational::reduced(std::move(exact.numerator), std::move(exact.denominator));
}

Rational entry_of(char kind, size_t size, uint64_t bits, MatrixBuilder& builder) {
    Rational value;
    if (kind == 'i') {
        value.numerator = static_cast<slong>(bits << (64 - 8 * size)) >> (64 - 8 * size);
    } else if (kind != 'f') {
        fmpz_set_ui(value.numerator, kind == 'b' ? std::min<uint64_t>(bits, 1) : bits);
    } else if (size == 4) {
        value = value_of(std::bit_cast<float>(static_cast<uint32_t>(bits)), builder);
    } else {
        value = value_of(size == 2 ? half_precision(bits) : std::bit_cast<double>(bits), builder);
    }
    return value;
}

}  // namespace

Reading read_npy(const Source& source, std::string_view bytes) {
    if (!bytes.starts_with("\x93NUMPY") || bytes.size() < 12) source.fail({}, "this is not a .npy file");
    if (bytes[6] < 1 || bytes[6] > 3) source.fail({}, "the .npy file has an unknown version");
    const size_t start = bytes[6] == 1 ? 10 : 12;
    const size_t header_size = unsigned_at(bytes.substr(8, start - 8), false);
    if (header_size > bytes.size() - start) source.fail({}, "the .npy header is cut short");
    const std::string_view header = bytes.substr(start, header_size);
    const std::string_view data = bytes.substr(start + header_size);

    const std::string_view type = field(source, header, "descr", "'\"", "'\"");
    const char kind = type.size() > 1 ? type[1] : '?';
    const uint64_t size = type.size() > 2 ? parse_count(type.substr(2)).value_or(0) : 0;
    if (kind == 'c') source.fail({}, "the array is complex; entries must be rational");
    if (!is_one_of(std::string(1, kind), {"b", "i", "u", "f"}) || !std::has_single_bit(size) || size > 8 ||
        (kind == 'f' && size == 1)) {
        source.fail(
            {}, fmt::format(
                    "the array has the type {}; booleans, integers and floats of up to 64 bits can be read",
                    excerpt(type)));
    }
    const std::string_view shape = field(source, header, "shape", "(", ")");
    std::vector<uint64_t> sizes;
    for (std::string_view each : split(shape, ',')) {
        if (each.ends_with('L')) each.remove_suffix(1);
        if (!each.empty()) sizes.push_back(parse_count(each).value_or(UINT64_MAX));
    }
    if (sizes.size() != 2)
        source.fail({}, fmt::format("the array has the shape {}, and a matrix has two axes", excerpt(shape)));
    const size_t order = source.checked_order({}, sizes[0], sizes[1]);
    if (data.size() % size != 0 || data.size() / size != order * order) {
        source.fail({}, fmt::format("the array needs {} entries of {}, and the file holds {}", order * order,
                                    counted(size, "byte"), counted(data.size(), "byte")));
    }
    const bool by_columns = field(source, header, "fortran_order", "", ",}") == "True";
    MatrixBuilder builder(source, order);
    for (size_t k = 0; k < order * order; ++k) {
        const size_t row = by_columns ? k % order : k / order;
        const size_t column = by_columns ? k / order : k % order;
        try {
            builder.add(
                row, column,
                entry_of(kind, size, unsigned_at(data.substr(k * size, size), type[0] == '>'), builder));
        } catch (const Failure& failure) {
            throw Failure(failure.kind(),
                          fmt::format("{} (row {}, column {})", failure.what(), row + 1, column + 1));
        }
    }
    return std::move(builder).finish();
}

}  // namespace jordan
