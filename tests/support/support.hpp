// What the tests share: seeds, planted matrices, and answers as short text.
#pragma once

#include <gtest/gtest.h>

#include "core/base/error.hpp"
#include "core/base/tasks.hpp"
#include "core/problem/request.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/verify/verify.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {

/// A property test. Its seed is JORDAN_SEED, or 1, and is printed; JORDAN_ROUNDS multiplies its length.
class Seeded : public testing::Test {
protected:
    Seeded();
    static size_t rounds(size_t usual);
    uint32_t below(size_t limit) { return random.next() % limit; }

    Random random;
};

/// It takes the tasks from the last, as threads might.
class Backwards : public Tasks {
public:
    explicit Backwards(size_t width = 3) : width_(width) {}

    size_t width() const override { return width_; }
    void for_each(size_t count, const std::function<void(size_t)>& body) override {
        while (count > 0) body(--count);
    }

private:
    size_t width_;
};

/// Calls the body once with each of the kernels that this processor can run.
void with_each_kernel(const std::function<void()>& body);

std::vector<Partition> partitions_of(size_t total);

struct Case {
    RationalMatrix matrix;
    Structure truth;
};
/// A planted matrix, conjugated until it is dense and has entries of this many bits.
Case hidden(const std::vector<Shape>& shapes, Random& random, size_t bits = 0);
std::vector<Shape> random_shapes(Random& random, size_t most_multiplicity = 6);
/// The same matrix over a denominator and conjugated by a diagonal matrix of fractions.
Case made_rational(const Case& integral, Random& random);

RationalMatrix matrix_of(const std::string& text);
Polynomial polynomial_of(const std::string& text);
FieldPolynomial monic_of(const std::string& text);
std::vector<std::vector<std::string>> cells_of(const FieldMatrix& matrix);
/// "1 2; 3 1/4".

std::string text_of(const FieldMatrix& matrix);
/// "x - 1: 2,1; x^2 + 1: 1".
std::string text_of(const Structure& structure);

Structure solved(const FieldMatrix& matrix, const Request& request = {});
std::string record_of(const Structure& structure, const Extras& with);
std::string record_of(const FieldMatrix& matrix, const Request& request);

/// The kind and the message of the Failure that `action` throws, or "no failure".
std::string failure_of(const std::function<void()>& action);

testing::AssertionResult contains(const std::string& text, const std::string& part);

}  // namespace jordan::test
