// A polynomial that is read must come back the same from its own text.
#include "jobs/syntax/polynomial_text.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace jordan;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    std::vector<Rational> coefficients;
    fuzz::allowing_refusal([&] { coefficients = parse_polynomial(fuzz::text_of(data, size), fuzz::limits); });
    if (coefficients.size() > 50) return 0;
    const std::string text = to_string(coefficients, 'x');
    ensure(parse_polynomial(text, {}) == coefficients, "a polynomial survives being written and read");
    return 0;
}
