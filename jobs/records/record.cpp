#include "jobs/records/record.hpp"

#include "core/derived/invariants.hpp"
#include "core/derived/over_q.hpp"
#include "jobs/records/record_fields.hpp"

namespace jordan {
namespace {

std::vector<std::string> spread_out(const AlgebraicVector& vector, size_t order) {
    std::vector<std::string> entries(order, "0");
    for (const AlgebraicEntry& entry : vector)
        append_polynomial(entries[entry.index] = {}, entry.coefficients, 'a');
    return entries;
}

void write_matrix(Pen& pen, const RationalMatrix& matrix) {
    std::vector<std::vector<std::string>> rows(matrix.order(), std::vector<std::string>(matrix.order(), "0"));
    for (const Entry& entry : matrix.entries()) rows[entry.row][entry.column] = to_string(entry.value);
    write_rows(pen, rows);
}

void write_matrix(Pen& pen, const std::vector<FieldVector>& rows) {
    write_rows(pen, rows_as_text(rows));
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
            write_strings(pen, spread_out(vector, factor.basis.width()));
        });
    });
}

void write_factor(Pen& pen, const FactorStructure& factor, const Extras& with) {
    write_blocks_of_factor<Rational>(pen, monic_coefficients(factor.polynomial), factor.blocks);
    write_vectors(pen, factor, with);
}

void write_factor(Pen& pen, const FieldFactor& factor, const Extras& with) {
    write_strings(pen << R"({"polynomial":")" << to_string(factor.polynomial) << R"(","coefficients":)",
                  entries_as_text(factor.polynomial));
    write_blocks(pen, factor.polynomial.size() - 1, factor.blocks);
    if (with.basis) {
        size_t row = 0;
        write_list(pen << R"(,"basis":)", factor.blocks, [&](size_t rank) {
            write_strings(pen << R"({"rank":)" << rank << R"(,"vector":)",
                          entries_as_text(factor.basis[row++]));
            pen << '}';
        });
    }
    if (with.chains) {
        write_list(pen << R"(,"chains":)", factor.chains, [&](const std::vector<RootVector>& chain) {
            write_list(pen, chain,
                       [&](const RootVector& vector) { write_strings(pen, entries_as_text(vector)); });
        });
    }
}

void write_roots(Pen& pen, const std::vector<Root>& roots) {
    write_list(pen << R"(,"roots":)", roots, [&](const Root& root) {
        pen << R"({"re":")" << root.decimal.re << R"(","im":")" << root.decimal.im << R"(","radius":")"
            << root.decimal.radius;
        if (!root.exact.empty()) pen << R"(","exact":")" << root.exact;
        pen << R"("})";
    });
}

void write_functions(Pen& pen, const WrittenValues& values, const Extras& with) {
    if (values.form) {
        pen << R"(,"form_kind":")" << name_of(with.form_kind) << R"(","form_is_exact":)"
            << (values.form->is_exact ? "true" : "false");
        write_rows(pen << R"(,"form":)", values.form->form);
        write_rows(pen << R"(,"transform":)", values.form->transform);
    }
    if (with.exp) write_rows(pen << R"(,"exp":)", values.exp);
    if (with.power) write_rows(pen << R"(,"power":)", values.power);
}

void write_structure(Pen& pen, const auto& structure, const Extras& with, const WrittenValues* values) {
    write_verdict(pen, structure.order, structure.diagonalizable);
    if constexpr (requires { structure.field; }) write_field(pen, *structure.field);
    if (structure.is_partial) pen << R"(,"partial":true)";
    write_list(pen << R"(,"factors":)", structure.factors, [&](const auto& factor) {
        write_factor(pen, factor, with);
        if (with.eigenvalues) write_roots(pen, values->roots[&factor - structure.factors.data()]);
        pen << '}';
    });
    if (with.invariants) {
        pen << R"(,"characteristic_polynomial":")" << to_string(characteristic_polynomial(structure))
            << R"(","minimal_polynomial":")" << to_string(minimal_polynomial(structure));
        write_list(pen << R"(","invariant_factors":)", structure.invariant_factors,
                   [&](const auto& each) { pen << '"' << to_string(each) << '"'; });
    }
    if (with.annihilators)
        write_list(pen << R"(,"annihilators":)", structure.annihilators,
                   [&](const auto& row) { write_counts(pen, row); });
    if (structure.form) {
        write_matrix(pen << R"(,"form":)", structure.form->form);
        write_matrix(pen << R"(,"transform":)", structure.form->transform);
    }
    if (values != nullptr) write_functions(pen, *values, with);
}

}  // namespace

std::vector<std::string> entries_as_text(const FieldVector& vector) {
    std::vector<std::string> entries;
    for (const Element& entry : vector) entries.push_back(to_string(entry));
    return entries;
}

std::vector<std::string> entries_as_text(const RootVector& vector) {
    std::vector<std::string> entries;
    for (const FieldPolynomial& entry : vector) entries.push_back(to_string(entry, 'a'));
    return entries;
}

std::vector<std::vector<std::string>> rows_as_text(const std::vector<FieldVector>& rows) {
    std::vector<std::vector<std::string>> texts;
    for (const FieldVector& row : rows) texts.push_back(entries_as_text(row));
    return texts;
}

FieldStructure Result::over_any_field() const {
    const auto* const rational = std::get_if<Structure>(&answer);
    return rational != nullptr ? over_q(*rational) : std::get<FieldStructure>(answer);
}

void append_record(std::string& json, const Result& result) {
    Pen pen(json);
    write_opening(pen, result.id);
    if (result.occurrence > 1) pen << R"(,"occurrence":)" << size_t{result.occurrence};
    if (const auto* failure = std::get_if<Failure>(&result.answer)) {
        pen << R"(,"status":"error","error":{"kind":")" << name_of(failure->kind());
        write_text(pen << R"(","message":)", failure->what());
        pen << '}';
    } else if (const auto* over_field = std::get_if<FieldStructure>(&result.answer)) {
        write_structure(pen, *over_field, result.with, result.values.get());
    } else {
        write_structure(pen, std::get<Structure>(result.answer), result.with, result.values.get());
    }
    if (!result.account.read_as.empty()) write_text(pen << R"(,"read_as":)", result.account.read_as);
    write_warnings(pen, result.account.warnings);
    if (result.fingerprint) write_hash(pen, *result.fingerprint);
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
