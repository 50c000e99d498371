// The field that some numbers of a larger one generate.
#pragma once

#include "core/routes/fields/power_basis.hpp"

namespace jordan {

class Subfield {
public:
    /// It begins as Q.
    explicit Subfield(const Field& whole) : whole_(whole), powers_(whole, {}) {}

    size_t degree() const { return powers_.degree(); }
    /// As a polynomial in the generator, if it lies here.
    std::optional<Element> express(const Element& number) const;
    /// The generator gains a multiple of the number, which is returned. It is 0 if the number lies here
    /// already.
    slong add(const Element& number);
    /// With the generator as its z.
    Field field(std::string name, std::string generator) const;

private:
    bool is_whole() const { return generator_ == Element::z_to(1); }

    const Field& whole_;
    Element generator_;
    PowerBasis powers_;
};

}  // namespace jordan
