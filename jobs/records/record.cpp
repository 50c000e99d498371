#include "jobs/records/record.hpp"

#include <fmt/format.h>

#include "jobs/text/polynomial_text.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

void append_count(std::string& json, size_t count) {
    const fmt::format_int digits(count);
    json.append(digits.data(), digits.size());
}

template <class Items, class Append>
void append_list(std::string& json, const Items& items, Append&& append) {
    json += '[';
    for (const auto& item : items) {
        append(item);
        json += ',';
    }
    if (json.back() == ',') json.pop_back();
    json += ']';
}

void append_counts(std::string& json, const std::vector<size_t>& counts) {
    append_list(json, counts, [&](size_t count) { append_count(json, count); });
}

/// For text of our own making, which needs no escapes.
void append_plain(std::string& json, std::string_view text) {
    json.append(1, '"').append(text) += '"';
}

void append_matrix(std::string& json, const RationalMatrix& matrix) {
    append_list(json, entries_as_text(matrix), [&](const auto& row) {
        append_list(json, row, [&](const std::string& entry) { append_plain(json, entry); });
    });
}

void append_vectors(std::string& json, const FactorStructure& factor, const Extras& with) {
    if (with.basis) {
        size_t row = 0;
        append_list(json += R"(,"basis":)", factor.blocks, [&](size_t rank) {
            append_count(json += R"({"rank":)", rank);
            append_list(json += R"(,"vector":)", factor.basis[row++], [&](const Integer& entry) {
                append_decimal(json += '"', entry);
                json += '"';
            });
            json += '}';
        });
    }
    if (!with.chains) return;
    append_list(json += R"(,"chains":)", factor.chains, [&](const Chain& chain) {
        append_list(json, chain, [&](const AlgebraicVector& vector) {
            append_list(json, entries_as_text(vector, factor.basis.width()),
                        [&](const std::string& entry) { append_plain(json, entry); });
        });
    });
}

void append_factor(std::string& json, const FactorStructure& factor, const Extras& with) {
    const std::vector<Rational> coefficients = monic_coefficients(factor.polynomial);
    append_polynomial(json += R"({"polynomial":")", coefficients, 'x');
    append_list(json += R"(","coefficients":)", coefficients, [&](const Rational& c) {
        append_decimal(json += '"', c.numerator);
        if (!c.denominator.is_one()) append_decimal(json += '/', c.denominator);
        json += '"';
    });
    append_count(json += R"(,"degree":)", factor.polynomial.degree());
    append_count(json += R"(,"multiplicity":)", factor.multiplicity);
    append_counts(json += R"(,"blocks":)", factor.blocks);
    std::vector<size_t> counts(factor.blocks.front());
    for (const size_t size : factor.blocks) ++counts[size - 1];
    append_counts(json += R"(,"counts":)", counts);
    append_vectors(json, factor, with);
    json += '}';
}

void append_structure(std::string& json, const Structure& structure, const Extras& with) {
    append_count(json += R"(,"status":"ok","n":)", structure.order);
    json += R"(,"proven":true,"diagonalizable":)";
    json += !structure.diagonalizable ? "null" : *structure.diagonalizable ? "true" : "false";
    if (structure.is_partial) json += R"(,"partial":true)";
    append_list(json += R"(,"factors":)", structure.factors,
                [&](const FactorStructure& factor) { append_factor(json, factor, with); });
    if (with.invariants) {
        append_plain(json += R"(,"characteristic_polynomial":)",
                     to_string(characteristic_polynomial(structure)));
        append_plain(json += R"(,"minimal_polynomial":)", to_string(minimal_polynomial(structure)));
        append_list(json += R"(,"invariant_factors":)", structure.invariant_factors,
                    [&](const Polynomial& each) { append_plain(json, to_string(each)); });
    }
    if (with.annihilators)
        append_list(json += R"(,"annihilators":)", structure.annihilators,
                    [&](const auto& row) { append_counts(json, row); });
    if (structure.form) {
        append_matrix(json += R"(,"form":)", structure.form->form);
        append_matrix(json += R"(,"transform":)", structure.form->transform);
    }
}

/// To the microsecond.
void append_seconds(std::string& json, double seconds) {
    constexpr size_t million = 1'000'000;
    const auto micros = static_cast<size_t>(std::llround(seconds * million));
    append_count(json, micros / million);
    const size_t point = json.size();
    append_count(json, million + micros % million);
    json[point] = '.';
}

void append_hex(std::string& json, uint64_t value) {
    for (int shift = 60; shift >= 0; shift -= 4) json += "0123456789abcdef"[value >> shift & 15];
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
    append_count(json += R"({"schema":)", record_schema);
    append_json(json += R"(,"id":)", result.id);
    if (result.occurrence > 1) append_count(json += R"(,"occurrence":)", result.occurrence);
    if (const auto* failure = std::get_if<Failure>(&result.answer)) {
        append_plain(json += R"(,"status":"error","error":{"kind":)", name_of(failure->kind()));
        append_json(json += R"(,"message":)", failure->what());
        json += '}';
    } else {
        append_structure(json, std::get<Structure>(result.answer), result.with);
    }
    if (!result.account.read_as.empty()) append_json(json += R"(,"read_as":)", result.account.read_as);
    if (!result.account.warnings.empty())
        append_list(json += R"(,"warnings":)", result.account.warnings,
                    [&](const std::string& each) { append_json(json, each); });
    if (result.fingerprint) {
        append_hex(json += R"(,"hash":")", result.fingerprint->job);
        append_hex(json += '-', result.fingerprint->run);
        json += '"';
    }
    if (result.seconds) append_seconds(json += R"(,"seconds":)", *result.seconds);
    if (result.timings) {
        json += R"(,"timings":{)";
        for (size_t phase = 1; phase < static_cast<size_t>(Phase::write); ++phase) {
            append_plain(json, phase_names[phase]);
            append_seconds(json += ':', (*result.timings)[phase]);
            json += ',';
        }
        json.back() = '}';
    }
    json += "}\n";
}

}  // namespace jordan
