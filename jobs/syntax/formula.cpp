#include "jobs/syntax/formula.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {
namespace {

/// A formula as text, and how tightly its last operation binds.
struct Written {
    enum Binding { sum, product, atom };
    std::string text;
    Binding binding = atom;

    std::string bound(Binding least) const { return binding >= least ? text : '(' + text + ')'; }
};

Written written_number(const Rational& number) {
    return {to_string(number), fmpz_sgn(number.numerator) < 0 ? Written::sum
                               : number.denominator.is_one()  ? Written::atom
                                                              : Written::product};
}

Written written_root(const Written& base, size_t index) {
    if (index == 2) return {base.text == "-1" ? "I" : "sqrt(" + base.text + ')'};
    return {fmt::format("{}^(1/{})", base.bound(Written::atom), index), Written::product};
}

char sign_of(Formula::Op op) {
    return "+-*/"[static_cast<int>(op) - static_cast<int>(Formula::Op::plus)];
}

}  // namespace

bool Formula::has(Op op) const {
    return std::ranges::find(steps, op, &Step::op) != steps.end();
}

Formula& Formula::apply(char operation, Formula right) {
    std::ranges::move(right.steps, std::back_inserter(steps));
    return apply({static_cast<Op>(static_cast<size_t>(Op::plus) + std::string_view("+-*/").find(operation))});
}

Formula& Formula::apply(Step step) {
    steps.push_back(std::move(step));
    return *this;
}

bool Formula::conjugate() {
    if (has(Op::generator) || has(Op::root)) return false;
    for (Step& step : std::exchange(steps, {})) {
        const bool is_unity = step.op == Op::unity;
        const bool is_imaginary = step.op == Op::radical && fmpz_sgn(step.number.numerator) < 0;
        apply(std::move(step));
        if (is_unity) apply({Op::power, 0, {-1}});
        if (is_imaginary) apply('*', of({-1}));
    }
    return true;
}

std::optional<Rational> Formula::multiple_of_pi(bool is_imaginary) const {
    struct Monomial {
        Rational scale{1};
        int of_pi = 0;
        int of_i = 0;
    };
    std::vector<Monomial> stack;
    for (const Step& step : steps) {
        if (step.op == Op::number) {
            stack.push_back({step.number});
        } else if (step.op == Op::pi ||
                   (step.op == Op::radical && step.index == 2 && step.number == Rational{-1})) {
            stack.push_back({{1}, step.op == Op::pi ? 1 : 0, step.op == Op::pi ? 0 : 1});
        } else if (step.op == Op::times || (step.op == Op::over && !stack.back().scale.numerator.is_zero())) {
            const Monomial right = stack.back();
            stack.pop_back();
            const int sign = step.op == Op::times ? 1 : -1;
            sign > 0 ? stack.back().scale *= right.scale : stack.back().scale /= right.scale;
            stack.back().of_pi += sign * right.of_pi;
            stack.back().of_i += sign * right.of_i;
        } else {
            return std::nullopt;
        }
    }
    const Monomial& whole = stack.back();
    return whole.of_pi == 1 && whole.of_i == (is_imaginary ? 1 : 0) ? std::optional(whole.scale)
                                                                    : std::nullopt;
}

std::string Formula::as_text() const {
    std::vector<Written> stack;
    for (const Step& step : steps) {
        if (step.op >= Op::plus) {
            const Written right = std::move(stack.back());
            stack.pop_back();
            Written& left = stack.back();
            left = step.op >= Op::times
                       ? Written{left.bound(Written::product) + sign_of(step.op) + right.bound(Written::atom),
                                 Written::product}
                       : Written{fmt::format("{} {} {}", left.text, sign_of(step.op),
                                             right.bound(Written::product)),
                                 Written::sum};
        } else if (step.op == Op::power) {
            stack.back() = {
                stack.back().bound(Written::atom) + '^' + written_number(step.number).bound(Written::atom),
                Written::product};
        } else if (step.op == Op::root) {
            stack.back() = written_root(stack.back(), step.index);
        } else if (step.op == Op::unity) {
            stack.push_back({fmt::format("exp(2*pi*I/{})", step.index)});
        } else {
            stack.push_back(step.op == Op::radical ? written_root(written_number(step.number), step.index)
                                                   : written_number(step.number));
        }
    }
    return stack.back().text;
}

}  // namespace jordan
