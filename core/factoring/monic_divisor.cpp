#include "core/factoring/monic_divisor.hpp"

namespace jordan {

MonicDivisor::MonicDivisor(Polynomial divisor, Integer modulus, Tasks& tasks)
    : tasks_(tasks), divisor_(std::move(divisor)), modulus_(std::move(modulus)) {
    const auto degree = static_cast<slong>(divisor_.degree());
    Polynomial reversed;
    fmpz_poly_reverse(reversed, divisor_, degree + 1);
    for (slong known = 1; known < degree; known *= 2) {
        const slong gain = std::min(known, degree - known);
        Polynomial error = low_product(reversed, series_, known + gain);
        fmpz_poly_shift_right(error, error, known);
        reduce(error);
        error = low_product(std::move(error), series_, gain);
        reduce(error);
        fmpz_poly_shift_left(error, error, known);
        fmpz_poly_sub(series_, series_, error);
    }
}

Polynomial MonicDivisor::low_product(Polynomial a, Polynomial b, slong terms) const {
    for (Polynomial* const each : {&a, &b}) fmpz_poly_truncate(*each, terms);
    a = shared_product(a, b, tasks_);
    fmpz_poly_truncate(a, terms);
    return a;
}

MonicDivisor::Division MonicDivisor::divide(const Polynomial& dividend) const {
    const auto degree = static_cast<slong>(divisor_.degree());
    Division result{{}, dividend};
    reduce(result.rest);
    while (result.rest.length() > divisor_.degree()) {
        const auto length = static_cast<slong>(result.rest.length());
        const slong terms = std::min(degree, length - degree);
        Polynomial part;
        fmpz_poly_shift_right(part, result.rest, length - terms);
        fmpz_poly_reverse(part, part, terms);
        part = low_product(std::move(part), series_, terms);
        reduce(part);
        fmpz_poly_reverse(part, part, terms);
        Polynomial multiple = low_product(part, divisor_, degree);
        for (Polynomial* const each : {&part, &multiple})
            fmpz_poly_shift_left(*each, *each, length - degree - terms);
        fmpz_poly_add(result.quotient, result.quotient, part);
        fmpz_poly_truncate(result.rest, length - terms);
        fmpz_poly_sub(result.rest, result.rest, multiple);
        reduce(result.rest);
    }
    return result;
}

}  // namespace jordan
