#include "core/problem/problem.hpp"

#include "core/base/error.hpp"
#include "core/factoring/factor.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {
namespace {

void check_chosen(const Field& field, const FieldPolynomial& chosen, size_t order, Tasks& tasks) {
    const size_t degree = chosen.degree();
    if (degree == 0)
        refuse("the chosen factor is a constant" + (field.is_q() ? "" : " over " + field.name()));
    if (degree > order) {
        refuse("the chosen factor does not divide the characteristic polynomial: " +
               (field.is_q() ? "it has degree " + std::to_string(degree) + ", the matrix has order " +
                                   std::to_string(order)
                             : "its degree exceeds the order"));
    }
    const std::string reducible = "the chosen factor is reducible over " + field.name();
    if (!field.is_q()) return is_irreducible(field, chosen) ? void() : refuse(reducible);
    if (const size_t least = factor(chosen.primitive(), tasks).front().base.degree(); least < degree)
        refuse(reducible + ": it has a factor of degree " + std::to_string(least));
}

}  // namespace

void Problem::check(Tasks& tasks) const {
    const auto check_order = [&](const char* what, size_t own) {
        if (own != order())
            refuse(what + std::to_string(own) + ", the matrix has order " + std::to_string(order()));
    };
    prove_characteristic(field());
    if (field().has_parameters() && (request.factor || request.characteristic || request.basis))
        refuse("--factor, --charpoly and --basis need a matrix of numbers; fix its parameters with --set");
    if (request.factor && request.only_repeated)
        refuse("--factor and --only repeated each choose the factors; give one of them");
    if (request.factor) check_chosen(field(), *request.factor, order(), tasks);
    if (request.basis) check_order("the basis has order ", request.basis->order());
    if (request.characteristic && field().is_q())
        check_order("the given characteristic polynomial has degree ", request.characteristic->degree());
    if (field().is_finite() && request.variant.preprocess)
        refuse("--preprocess keeps the entries of vectors short, and has no meaning over " + field().name());
}

}  // namespace jordan
