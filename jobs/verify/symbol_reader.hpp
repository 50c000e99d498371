// Reads the expressions of a record into symbols.
#pragma once

#include "core/expr/expr.hpp"
#include "jobs/verify/symbols.hpp"

namespace jordan {

class SymbolReader {
public:
    explicit SymbolReader(Symbols& symbols) : symbols_(symbols), field_(*symbols.field()) {}

    Formal read(std::string_view text);

private:
    Formal value_of(const Expr& expr);
    Formal name(std::string_view word);
    Formal call(const Expr& expr);
    Formal power(const Expr& base, const Expr& exponent);
    Formal summed(const Expr& root_sum);
    Formal angle(const Formal& y, Formal x);
    Formal wave(const Formal& argument, bool is_sine);
    Formal unit_at(const Element& multiple, size_t angle);
    /// The c and s of c (k - s).
    std::pair<Element, size_t> as_shifted_variable(Formal value) const;

    Symbols& symbols_;
    const Field& field_;
    /// e^(i angle), for those of atan2. They come after none and pi.
    std::vector<Formal> angles_ = std::vector<Formal>(2);
    /// By their text.
    std::map<std::string, size_t> sums_;
    std::map<std::string, Element> constants_;
    size_t open_sum_ = 0;
};

}  // namespace jordan
