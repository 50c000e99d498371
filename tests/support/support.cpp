#include "tests/support/support.hpp"

#include "core/kernels/dispatch.hpp"
#include "core/solve.hpp"
#include "jobs/records/record.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"

namespace jordan::test {
namespace {

uint64_t from_environment(const char* name) {
    const char* value = std::getenv(name);
    return parse_count(value != nullptr ? value : "").value_or(1);
}

void extend_partitions(size_t left, Partition& start, std::vector<Partition>& all) {
    if (left == 0) all.push_back(start);
    for (size_t size = std::min(left, start.empty() ? left : start.back()); size > 0; --size) {
        start.push_back(size);
        extend_partitions(left - size, start, all);
        start.pop_back();
    }
}

}  // namespace

Seeded::Seeded() : random(from_environment("JORDAN_SEED")) {
    std::cout << "JORDAN_SEED=" << from_environment("JORDAN_SEED") << '\n';
}

size_t Seeded::rounds(size_t usual) {
#ifdef JORDAN_SANITIZED
    // Each takes ten times as long.
    usual = std::max(std::min<size_t>(usual, 6), usual / 3);
#endif
    return usual * from_environment("JORDAN_ROUNDS");
}

void with_each_kernel(const std::function<void()>& body) {
    const std::string before = kernels().name;
    for (const Kernels* each : available_kernels()) {
        SCOPED_TRACE(each->name);
        use_kernels(each->name);
        body();
    }
    use_kernels(before);
}

std::vector<Partition> partitions_of(size_t total) {
    std::vector<Partition> all;
    Partition start;
    extend_partitions(total, start, all);
    return all;
}

Case hidden(const std::vector<Shape>& shapes, Random& random, size_t bits) {
    Planted planted = plant(shapes, random);
    conjugate(planted.matrix, 3, bits, random);
    return {RationalMatrix(planted.matrix), std::move(planted.truth)};
}

std::vector<Shape> random_shapes(Random& random, size_t most_multiplicity) {
    std::vector<Shape> shapes(random.between(1, 3));
    for (Shape& shape : shapes)
        shape = {1 + random.next() % 3, random_partition(1 + random.next() % most_multiplicity, 5, random)};
    return shapes;
}

Case made_rational(const Case& integral, Random& random) {
    const slong denominator = random.between(2, 12);
    std::vector<slong> weights(integral.matrix.order());
    for (slong& weight : weights) weight = random.between(1, 9);
    std::vector<Entry> entries = integral.matrix.entries();
    for (Entry& entry : entries) {
        fmpz_mul_si(entry.value.numerator, entry.value.numerator, weights[entry.column]);
        entry.value = Rational::reduced(entry.value.numerator, denominator * weights[entry.row]);
    }
    Case result{{weights.size(), std::move(entries)}, integral.truth};
    for (FactorStructure& factor : result.truth.factors)
        factor.polynomial = FieldPolynomial::of(factor.polynomial.primitive().with_roots_over(denominator));
    return result;
}

RationalMatrix matrix_of(const std::string& text) {
    return read_matrix(text, "m", {}).matrix.rational();
}

Polynomial polynomial_of(const std::string& text) {
    return Polynomial::primitive(parse_polynomial(text, {}));
}

FieldPolynomial monic_of(const std::string& text) {
    return FieldPolynomial::of(polynomial_of(text));
}

std::vector<std::vector<std::string>> cells_of(const FieldMatrix& matrix) {
    std::vector<std::vector<std::string>> cells;
    for (const FieldVector& row : dense(matrix.rows())) {
        cells.emplace_back();
        for (const Element& entry : row) cells.back().push_back(to_string(entry));
    }
    return cells;
}

std::string text_of(const FieldMatrix& matrix) {
    std::string text;
    for (auto& row : cells_of(matrix)) {
        for (std::string& entry : row) std::erase(entry, ' ');
        for (const std::string& entry : row)
            text += (text.empty() ? "" : &entry == &row.front() ? "; " : " ") + entry;
    }
    return text;
}

std::string text_of(const Structure& structure) {
    std::string text;
    for (const FactorStructure& factor : structure.factors) {
        text += (text.empty() ? "" : "; ") + to_string(factor.polynomial) + ':';
        for (const size_t& size : factor.blocks)
            text += (&size == &factor.blocks.front() ? ' ' : ',') + std::to_string(size);
    }
    return text;
}

Structure solved(const FieldMatrix& matrix, const Request& request) {
    Tasks sequential;
    return solve({matrix, request}, sequential);
}

std::string record_of(const Structure& structure, const Extras& with) {
    Result result;
    result.id = "m";
    result.with = with;
    result.answer = structure;
    std::string json;
    append_record(json, result);
    return json;
}

std::string record_of(const FieldMatrix& matrix, const Request& request) {
    return record_of(solved(matrix, request), request.with);
}

std::string failure_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const Failure& failure) {
        return std::string(name_of(failure.kind())) + ": " + failure.what();
    }
    return "no failure";
}

testing::AssertionResult contains(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << '"' << part << "\" is not in \"" << text.substr(0, 2000) << '"';
}

}  // namespace jordan::test
