#include "jobs/records/record.hpp"

#include <cmath>

#include "jobs/text/polynomial_text.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

void write_list(Pen& pen, const auto& items, const auto& write) {
    pen << '[';
    for (const auto& item : items) {
        write(item);
        pen << ',';
    }
    pen.close(']');
}

void write_counts(Pen& pen, const std::vector<size_t>& counts) {
    write_list(pen, counts, [&](size_t count) { pen << count; });
}

/// For text of our own making, which needs no escapes.
void write_strings(Pen& pen, const auto& items) {
    write_list(pen, items, [&](const auto& item) { pen << '"' << item << '"'; });
}

void write_text(Pen& pen, std::string_view text) {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    std::ranges::all_of(text, is_plain) ? pen << '"' << text << '"' : pen << json_string(text);
}

void write_matrix(Pen& pen, const RationalMatrix& matrix) {
    write_list(pen, entries_as_text(matrix), [&](const auto& row) { write_strings(pen, row); });
}

void write_vectors(Pen& pen, const FactorStructure& factor, const Extras& with) {
    if (with.basis) {
        size_t row = 0;
        write_list(pen << R"(,"basis":)", factor.blocks, [&](size_t rank) {
            write_list(pen << R"({"rank":)" << rank << R"(,"vector":)", factor.basis[row++],
                       [&](const fmpz* entry) { pen << '"' << entry << '"'; });
            pen << '}';
        });
    }
    if (!with.chains) return;
    write_list(pen << R"(,"chains":)", factor.chains, [&](const Chain& chain) {
        write_list(pen, chain, [&](const AlgebraicVector& vector) {
            write_strings(pen, entries_as_text(vector, factor.basis.width()));
        });
    });
}

void write_factor(Pen& pen, const FactorStructure& factor, const Extras& with) {
    const std::vector<Rational> coefficients = monic_coefficients(factor.polynomial);
    write_polynomial(pen << R"({"polynomial":")", coefficients, 'x');
    write_strings(pen << R"(","coefficients":)", coefficients);
    pen << R"(,"degree":)" << factor.polynomial.degree() << R"(,"multiplicity":)" << factor.multiplicity;
    write_counts(pen << R"(,"blocks":)", factor.blocks);
    pen << R"(,"counts":[)";
    for (size_t size = 1, left = factor.blocks.size(); left > 0; ++size) {
        const size_t before = left;
        while (left > 0 && factor.blocks[left - 1] <= size) --left;
        pen << before - left << ',';
    }
    pen.close(']');
    write_vectors(pen, factor, with);
    pen << '}';
}

void write_structure(Pen& pen, const Structure& structure, const Extras& with) {
    pen << R"(,"status":"ok","n":)" << structure.order << R"(,"proven":true,"diagonalizable":)";
    !structure.diagonalizable ? pen << "null" : *structure.diagonalizable ? pen << "true" : pen << "false";
    if (structure.is_partial) pen << R"(,"partial":true)";
    write_list(pen << R"(,"factors":)", structure.factors,
               [&](const FactorStructure& factor) { write_factor(pen, factor, with); });
    if (with.invariants) {
        pen << R"(,"characteristic_polynomial":")" << to_string(characteristic_polynomial(structure))
            << R"(","minimal_polynomial":")" << to_string(minimal_polynomial(structure));
        write_list(pen << R"(","invariant_factors":)", structure.invariant_factors,
                   [&](const Polynomial& each) { pen << '"' << to_string(each) << '"'; });
    }
    if (with.annihilators)
        write_list(pen << R"(,"annihilators":)", structure.annihilators,
                   [&](const auto& row) { write_counts(pen, row); });
    if (structure.form) {
        write_matrix(pen << R"(,"form":)", structure.form->form);
        write_matrix(pen << R"(,"transform":)", structure.form->transform);
    }
}

/// To the microsecond.
void write_seconds(Pen& pen, double seconds) {
    constexpr size_t million = 1'000'000;
    const auto micros = static_cast<size_t>(std::llround(seconds * million));
    std::array<char, 7> fraction{};
    std::to_chars(fraction.begin(), fraction.end(), million + micros % million);
    fraction[0] = '.';
    pen << micros / million << std::string_view(fraction.data(), fraction.size());
}

void write_hex(Pen& pen, uint64_t value) {
    std::array<char, 16> digits{};
    for (size_t i = digits.size(); i-- > 0; value >>= 4) digits[i] = "0123456789abcdef"[value & 15];
    pen << std::string_view(digits.data(), digits.size());
}

}  // namespace

std::vector<std::string> entries_as_text(const AlgebraicVector& vector, size_t order) {
    std::vector<std::string> entries(order, "0");
    for (const AlgebraicEntry& entry : vector)
        append_polynomial(entries[entry.index] = {}, entry.coefficients, 'a');
    return entries;
}

std::vector<std::vector<std::string>> entries_as_text(const RationalMatrix& matrix) {
    std::vector<std::vector<std::string>> rows(matrix.order(), std::vector<std::string>(matrix.order(), "0"));
    for (const Entry& entry : matrix.entries()) rows[entry.row][entry.column] = to_string(entry.value);
    return rows;
}

Polynomial characteristic_polynomial(const Structure& structure) {
    Factorization parts;
    for (const Polynomial& each : structure.invariant_factors) parts.push_back({each, 1});
    return expand(parts);
}

Polynomial minimal_polynomial(const Structure& structure) {
    return structure.invariant_factors.empty() ? Polynomial{1} : structure.invariant_factors.front();
}

void append_record(std::string& json, const Result& result) {
    Pen pen(json);
    write_text(pen << R"({"schema":)" << size_t{record_schema} << R"(,"id":)", result.id);
    if (result.occurrence > 1) pen << R"(,"occurrence":)" << size_t{result.occurrence};
    if (const auto* failure = std::get_if<Failure>(&result.answer)) {
        pen << R"(,"status":"error","error":{"kind":")" << name_of(failure->kind());
        write_text(pen << R"(","message":)", failure->what());
        pen << '}';
    } else {
        write_structure(pen, std::get<Structure>(result.answer), result.with);
    }
    if (!result.account.read_as.empty()) write_text(pen << R"(,"read_as":)", result.account.read_as);
    if (!result.account.warnings.empty())
        write_list(pen << R"(,"warnings":)", result.account.warnings,
                   [&](const std::string& each) { write_text(pen, each); });
    if (result.fingerprint) {
        write_hex(pen << R"(,"hash":")", result.fingerprint->job);
        write_hex(pen << '-', result.fingerprint->run);
        pen << '"';
    }
    if (result.seconds) write_seconds(pen << R"(,"seconds":)", *result.seconds);
    if (result.timings) {
        pen << R"(,"timings":{)";
        for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase) {
            write_seconds(pen << '"' << phase_names[phase] << R"(":)", (*result.timings)[phase]);
            pen << ',';
        }
        pen.close('}');
    }
    pen << "}\n";
}

}  // namespace jordan
