// The pieces of a record that do not depend on how its numbers are held.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "jobs/records/record.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

void write_list(Pen& pen, const auto& items, const auto& write) {
    pen << '[';
    for (const auto& item : items) {
        write(item);
        pen << ',';
    }
    pen.close(']');
}

void write_counts(Pen& pen, const auto& counts) {
    write_list(pen, counts, [&](size_t count) { pen << count; });
}

/// For text of our own making, which needs no escapes.
void write_strings(Pen& pen, const auto& items) {
    write_list(pen, items, [&](const auto& item) { pen << '"' << item << '"'; });
}

inline void write_text(Pen& pen, std::string_view text) {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    std::ranges::all_of(text, is_plain) ? pen << '"' << text << '"' : pen << json_string(text);
}

inline void write_opening(Pen& pen, std::string_view id) {
    write_text(pen << R"({"schema":)" << size_t{record_schema} << R"(,"id":)", id);
}

inline void write_verdict(Pen& pen, size_t order, std::optional<bool> diagonalizable) {
    pen << R"(,"status":"ok","n":)" << order << R"(,"proven":true,"diagonalizable":)";
    !diagonalizable ? pen << "null" : *diagonalizable ? pen << "true" : pen << "false";
}

void write_blocks(Pen& pen, size_t degree, const auto& blocks) {
    pen << R"(,"degree":)" << degree << R"(,"multiplicity":)"
        << std::accumulate(blocks.begin(), blocks.end(), size_t{0});
    write_counts(pen << R"(,"blocks":)", blocks);
    pen << R"(,"counts":[)";
    for (size_t size = 1, left = blocks.size(); left > 0; ++size) {
        const size_t before = left;
        while (left > 0 && blocks[left - 1] <= size) --left;
        pen << before - left << ',';
    }
    pen.close(']');
}

/// A factor's object, from its monic coefficients. It is left open.
template <class Number>
void write_factor(Pen& pen, std::span<const Number> coefficients, const auto& blocks) {
    write_polynomial(pen << R"({"polynomial":")", coefficients, 'x');
    write_strings(pen << R"(","coefficients":)", coefficients);
    write_blocks(pen, coefficients.size() - 1, blocks);
}

/// To the microsecond.
inline void write_seconds(Pen& pen, double seconds) {
    constexpr size_t million = 1'000'000;
    const auto micros = static_cast<size_t>(std::llround(seconds * million));
    std::array<char, 7> fraction{};
    std::to_chars(fraction.begin(), fraction.end(), million + micros % million);
    fraction[0] = '.';
    pen << micros / million << std::string_view(fraction.data(), fraction.size());
}

inline void write_hex(Pen& pen, uint64_t value) {
    std::array<char, 16> digits{};
    for (size_t i = digits.size(); i-- > 0; value >>= 4) digits[i] = "0123456789abcdef"[value & 15];
    pen << std::string_view(digits.data(), digits.size());
}

inline void write_hash(Pen& pen, const Fingerprint& fingerprint) {
    write_hex(pen << R"(,"hash":")", fingerprint.job);
    write_hex(pen << '-', fingerprint.run);
    pen << '"';
}

inline void write_field(Pen& pen, const Field& field) {
    if (field.is_q()) return;
    write_text(pen << R"(,"field":{"name":)", field.name());
    pen << R"(,"characteristic":")" << to_string(field.characteristic()) << R"(","modulus":")"
        << to_string(field.modulus()) << '"';
    if (!field.generator().empty()) pen << R"(,"z":")" << field.generator() << '"';
    pen << '}';
}

inline void write_warnings(Pen& pen, const std::vector<std::string>& warnings) {
    if (!warnings.empty())
        write_list(pen << R"(,"warnings":)", warnings,
                   [&](const std::string& each) { write_text(pen, each); });
}

}  // namespace jordan
