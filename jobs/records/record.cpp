#include "jobs/records/record.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/pieces.hpp"
#include "core/base/stop.hpp"
#include "core/derived/invariants.hpp"
#include "core/derived/vectors.hpp"
#include "jobs/syntax/polynomial_text.hpp"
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

void write_counts(Pen& pen, const auto& counts) {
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

void write_opening(Pen& pen, std::string_view id) {
    write_text(pen << R"({"schema":)" << size_t{record_schema} << R"(,"id":)", id);
}

void write_verdict(Pen& pen, size_t order, std::optional<bool> diagonalizable) {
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

/// Long rational coefficients are turned into text once, though they stand twice.
void write_factor(Pen& pen, const FactorStructure& factor, Tasks* tasks) {
    constexpr size_t long_bits = 256;
    const std::span<const Element> coefficients = factor.polynomial.coefficients();
    const auto bits_of = [](const Element& each) {
        return each.is_rational() ? each.rational().numerator.bits() : 0;
    };
    const size_t bits =
        std::max(bits_of(coefficients.front()), bits_of(coefficients[coefficients.size() / 2]));
    if (tasks == nullptr || bits < long_bits || !std::ranges::all_of(coefficients, &Element::is_rational))
        return write_factor<Element>(pen, coefficients, factor.blocks);
    const auto subject = [&] {
        Digest digest = Digest::of("decimals");
        for (const Element& each : coefficients)
            digest = digest.with(digest_of(std::span(&each.rational().numerator, 1)),
                                 digest_of(std::span(&each.rational().denominator, 1)));
        return digest;
    };
    const std::vector<std::string> texts = in_ranges<std::string>(
        coefficients.size(), 3 * static_cast<double>(coefficients.size()) * cost_of_a_product(bits), subject,
        *tasks, [&](size_t power, std::span<std::string> some) {
            for (std::string& text : some) {
                Pen own(text);
                own << coefficients[power++].rational();
            }
        });
    size_t bytes = 0;
    for (const std::string& text : texts) bytes += 2 * text.size() + 32;
    pen.reserve(bytes);
    write_factor<std::string>(pen, texts, factor.blocks);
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

void write_hash(Pen& pen, const Fingerprint& fingerprint) {
    write_hex(pen << R"(,"hash":")", fingerprint.job);
    write_hex(pen << '-', fingerprint.run);
    pen << '"';
}

void write_field(Pen& pen, const Field& field) {
    if (field.constants().is_q()) return;
    write_text(pen << R"(,"field":{"name":)", field.name());
    pen << R"(,"characteristic":")" << to_string(field.characteristic()) << R"(","modulus":")"
        << to_string(field.modulus()) << '"';
    if (!field.generator().empty()) pen << R"(,"z":")" << field.generator() << '"';
    pen << '}';
}

void write_warnings(Pen& pen, const std::vector<std::string>& warnings) {
    if (!warnings.empty())
        write_list(pen << R"(,"warnings":)", warnings,
                   [&](const std::string& each) { write_text(pen, each); });
}

void write_vector(Pen& pen, const SparseFieldVector& vector, size_t order) {
    throw_if_stopped();
    pen << '[';
    auto next = vector.begin();
    for (size_t i = 0; i < order; ++i)
        next != vector.end() && next->index == i ? pen << '"' << next++->value << R"(",)" : pen << R"("0",)";
    pen.close(']');
}

void write_matrix(Pen& pen, const SparseFieldRows& rows) {
    write_list(pen, rows, [&](const SparseFieldVector& row) { write_vector(pen, row, rows.size()); });
}

void write_row(Pen& pen, const std::vector<Expr>& row) {
    throw_if_stopped();
    write_list(pen, row, [&](const Expr& entry) { pen << '"' << to_string(entry) << '"'; });
}

void write_matrix(Pen& pen, const ExprRows& rows, bool is_vector = false) {
    is_vector && !rows.empty()
        ? write_row(pen, rows[0])
        : write_list(pen, rows, [&](const std::vector<Expr>& row) { write_row(pen, row); });
}

void write_vectors(Pen& pen, const FactorStructure& factor, size_t order, const Extras& with) {
    if (with.basis) {
        size_t row = 0;
        write_list(pen << R"(,"basis":)", factor.blocks, [&](size_t rank) {
            write_vector(pen << R"({"rank":)" << rank << R"(,"vector":)", factor.basis[row++], order);
            pen << '}';
        });
    }
    if (!with.chains) return;
    write_list(pen << R"(,"chains":)", factor.chains, [&](const Chain& chain) {
        write_list(pen, chain, [&](const RootVector& vector) {
            if (vector.size() == 1) return write_vector(pen, vector[0], order);
            write_list(pen, entries_of(vector, order), [&](const FieldPolynomial& entry) {
                write_polynomial(pen << '"', entry.coefficients(), 'a');
                pen << '"';
            });
        });
    });
}

void write_roots(Pen& pen, const std::vector<Root>& roots) {
    write_list(pen, roots, [&](const Root& root) {
        pen << R"({"re":")" << root.decimal.re << R"(","im":")" << root.decimal.im << R"(","radius":")"
            << root.decimal.radius;
        if (root.exact) pen << R"(","exact":")" << to_string(*root.exact);
        pen << R"("})";
    });
}

void write_functions(Pen& pen, const WrittenValues& values, const Extras& with) {
    if (values.form) {
        pen << R"(,"form_kind":")" << name_of(with.form_kind) << R"(","form_is_exact":)"
            << (values.form->is_exact ? "true" : "false");
        write_matrix(pen << R"(,"form":)", values.form->form);
        write_matrix(pen << R"(,"transform":)", values.form->transform);
    }
    if (with.on_vector)
        write_row(pen << (values.is_row_vector ? R"(,"row_vector":)" : R"(,"vector":)"), values.vector);
    if (values.at) pen << R"(,"at":")" << to_string(*values.at) << '"';
    if (values.function) pen << R"(,"function_of":")" << to_string(*values.function) << '"';
    if (values.decimals > 0) pen << R"(,"decimals":)" << values.decimals;
    for (const auto& [key, is_asked, takes_vector] : matrix_answers) {
        if (!(with.*is_asked)) continue;
        const auto& [rows, radius] = values.matrices.at(key);
        write_matrix(pen << R"(,")" << key << R"(":)", rows, takes_vector && with.on_vector);
        if (!radius.empty()) pen << R"(,")" << key << R"(_radius":")" << radius << '"';
    }
    if (with.order)
        pen << R"(,"multiplicative_order":)"
            << (values.order.is_zero() ? "null" : '"' + to_string(values.order) + '"');
    if (with.centralizer) pen << R"(,"centralizer_dimension":)" << values.centralizer;
    if (with.steps) pen << R"(,"steps":true)";
}

void write_markov_chain(Pen& pen, const MarkovChain& chain) {
    pen << R"(,"markov":{"kind":")" << (chain.is_generator ? "rates" : "probabilities") << R"(","by":")"
        << (chain.is_by_columns ? "columns" : "rows") << R"(","period":")" << to_string(chain.period());
    write_list(pen << R"(","classes":)", chain.classes, [&](const ClosedClass& each) {
        write_list(pen << R"({"states":)", each.states, [&](size_t state) { pen << state + 1; });
        write_strings(pen << R"(,"period":)" << each.period << R"(,"stationary":)", each.stationary);
        pen << '}';
    });
    pen << '}';
}

void write_long_run(Pen& pen, const WrittenValues& values, const Extras& with) {
    if (with.stability) {
        pen << R"(,"stability":{)";
        for (const Time time : {Time::continuous, Time::discrete}) {
            const auto& [verdict, rate, power, eigenvalues, count] =
                values.growth.at(static_cast<size_t>(time));
            pen << '"' << name_of(time) << R"(":")" << name_of(verdict) << R"(",")" << name_of(time)
                << R"(_growth":{"rate":")" << rate.re << R"(","radius":")" << rate.radius << R"(","power":)"
                << power << R"(,"count":)" << count;
            write_roots(pen << R"(,"eigenvalues":)", eigenvalues);
            pen << "},";
        }
        pen.close('}');
    }
    if (with.limit) {
        pen << R"(,"limit":{)";
        for (const std::string_view key : limit_keys) {
            pen << '"' << key << R"(":)";
            values.limits.contains(key) ? write_matrix(pen, values.limits.at(key), with.on_vector)
                                        : void(pen << "null");
            pen << ',';
        }
        pen.close('}');
    }
    if (values.markov) write_markov_chain(pen, *values.markov);
}

void write_cases(Pen& pen, const Structure& structure, const WrittenValues* values) {
    pen << R"(,"complete":)" << (structure.special && structure.special->is_complete ? "true" : "false");
    if (!structure.special) return;
    write_strings(pen << R"(,"undefined":)", structure.special->undefined);
    write_list(pen << R"(,"cases":)", structure.special->cases, [&](const SpecialCase& each) {
        write_strings(pen << R"({"where":)", each.where);
        pen << R"(,"diagonalizable":)" << (each.is_diagonalizable() ? "true" : "false");
        write_list(pen << R"(,"eigenvalues":)", each.eigenvalues, [&](const EigenvalueGroup& group) {
            pen << (group.polynomial.is_zero() ? "{"
                                               : R"({"polynomial":")" + to_string(group.polynomial) + R"(",)")
                << R"("count":)" << group.count;
            write_counts(pen << R"(,"blocks":)", group.blocks);
            pen << '}';
        });
        pen << '}';
    });
    if (values == nullptr || values->exceptions.empty()) return;
    pen << R"(,"except_where":{)";
    for (const auto& [key, polynomials] : values->exceptions) {
        write_strings(pen << '"' << key << R"(":)", polynomials);
        pen << ',';
    }
    pen.close('}');
}

/// The field, and then what `write` writes over it. The user's parameters keep their names.
void write_over(Pen& pen, const Field& field, const auto& write) {
    write_field(pen, field);
    if (!field.has_parameters()) return write(pen);
    const Letters letters(field);
    write_strings(pen << R"(,"parameters":)", parameters_of(field));
    if (!letters.stand_ins().empty()) {
        pen << R"(,"symbols":{)";
        for (const auto& [letter, stand_in] : letters.stand_ins())
            pen << '"' << letter << R"(":")" << stand_in << R"(",)";
        pen.close('}');
    }
    std::string text;
    {
        Pen own(text);
        write(own);
    }
    pen << letters.outward(text);
}

void write_structure(Pen& pen, const Structure& structure, const Extras& with, const WrittenValues* values,
                     Tasks* tasks) {
    if (structure.is_partial) pen << R"(,"partial":true)";
    if (structure.simple) pen << R"(,"simple":)" << *structure.simple;
    write_list(pen << R"(,"factors":)", structure.factors, [&](const FactorStructure& factor) {
        write_factor(pen, factor, tasks);
        write_vectors(pen, factor, structure.order, with);
        if (with.eigenvalues)
            write_roots(pen << R"(,"roots":)", values->roots[&factor - structure.factors.data()]);
        pen << '}';
    });
    if (with.invariants) {
        pen << R"(,"characteristic_polynomial":")" << to_string(characteristic_polynomial(structure))
            << R"(","minimal_polynomial":")" << to_string(minimal_polynomial(structure));
        write_list(pen << R"(","invariant_factors":)", structure.invariant_factors,
                   [&](const FieldPolynomial& each) { pen << '"' << to_string(each) << '"'; });
    }
    if (with.annihilators)
        write_list(pen << R"(,"annihilators":)", structure.annihilators,
                   [&](const auto& row) { write_counts(pen, row); });
    if (structure.form) {
        write_matrix(pen << R"(,"form":)", structure.form->form);
        write_matrix(pen << R"(,"transform":)", structure.form->transform);
    }
    if (structure.field->has_parameters()) write_cases(pen, structure, values);
    if (values == nullptr) return;
    write_long_run(pen, *values, with);
    write_functions(pen, *values, with);
}

void write_outcome(Pen& pen, const Comparison& comparison) {
    if (comparison.transform)
        write_matrix(pen << R"(,"transform":)", Numerals(comparison.field).expr(*comparison.transform));
    if (const auto& difference = comparison.difference) {
        pen << R"(,"difference":{"polynomial":")" << to_string(difference->factor);
        write_list(pen << R"(","blocks":)", std::array{difference->first, difference->second},
                   [&](const Partition& blocks) { write_counts(pen, blocks); });
        pen << '}';
    } else if (!comparison.is_similar()) {
        write_counts(pen << R"(,"difference":{"n":)", comparison.orders);
        pen << '}';
    }
}

}  // namespace

void append_record(std::string& json, const Result& result, Tasks* tasks) {
    Pen pen(json);
    write_opening(pen, result.id);
    if (result.occurrence > 1) pen << R"(,"occurrence":)" << size_t{result.occurrence};
    if (const auto* failure = std::get_if<Failure>(&result.answer)) {
        pen << R"(,"status":"error","error":{"kind":")" << name_of(failure->kind());
        write_text(pen << R"(","message":)", failure->what());
        pen << '}';
    } else {
        const Structure& structure = result.structure();
        write_verdict(pen, structure.order, structure.diagonalizable);
        write_over(pen, *structure.field, [&](Pen& own) {
            write_structure(own, structure, result.with, result.values.get(), tasks);
        });
    }
    if (result.account.as != GraphMatrix::adjacency) pen << R"(,"as":")" << name_of(result.account.as) << '"';
    if (!result.account.set.empty()) write_text(pen << R"(,"set":)", result.account.set);
    if (!result.graph6.empty()) write_text(pen << R"(,"graph6":)", result.graph6);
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

void append_record(std::string& json, const Int64Job& job, const Ticket& ticket, double seconds,
                   bool has_hash) {
    Pen pen(json);
    write_opening(pen, ticket.id);
    write_verdict(pen, job.order(), std::ranges::all_of(job.factors(), [](const Int64Factor& each) {
                      return each.blocks[0] == 1;
                  }));
    write_list(pen << R"(,"factors":)", job.factors(), [&](const Int64Factor& factor) {
        write_factor(pen, std::span(factor.polynomial.coefficients).first(factor.polynomial.degree + 1),
                     std::span(factor.blocks).first(factor.block_count));
        pen << '}';
    });
    if (has_hash) write_hash(pen, job.fingerprint());
    write_seconds(pen << R"(,"seconds":)", seconds);
    pen << "}\n";
}

std::string as_json(const Comparison& comparison) {
    std::string json;
    {
        Pen pen(json);
        pen << R"({"similar":)" << (comparison.is_similar() ? "true" : "false");
        write_over(pen, *comparison.field, [&](Pen& own) { write_outcome(own, comparison); });
        write_warnings(pen, comparison.warnings);
        pen << "}\n";
    }
    return json;
}

}  // namespace jordan
