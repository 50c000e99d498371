// The fields that the packed arithmetics are tried on.
#pragma once

#include "jobs/syntax/field_names.hpp"
#include "tests/support/support.hpp"

namespace jordan::test {

/// Every field of up to 256 elements, and larger ones on both sides of each kind of digit.
inline std::vector<FieldPointer> finite_fields() {
    std::vector<FieldPointer> fields;
    for (ulong q = 2; q <= 256; ++q) {
        ulong p = 2;
        ulong rest = q;
        while (q % p != 0) ++p;
        while (rest % p == 0) rest /= p;
        if (rest == 1) fields.push_back(field_named("GF(" + std::to_string(q) + ")", {}));
    }
    for (const char* name :
         {"GF(257)", "GF(2^13)", "GF(3^7)", "GF(251^2)", "GF(65521)", "GF(16777259)", "GF(2^31-1)",
          "GF(4294967311)", "GF(2^62-57)", "GF(2^64-59)", "GF(2^127-1)", "GF(2^61-1)[z]/(z^2+1)"})
        fields.push_back(field_named(name, {}));
    return fields;
}

/// Each entry is 0, or one of a few values, so that paths cancel and eigenvalues repeat.
inline FieldMatrix random_sparse(const FieldPointer& field, size_t order, size_t entries, Random& random) {
    const std::array values{field->one(), field->one(), -field->one(), random_element(*field, 1, random)};
    std::vector<FieldEntry> all;
    while (all.size() < entries)
        all.push_back({static_cast<uint32_t>(random.next() % order),
                       static_cast<uint32_t>(random.next() % order), values[random.next() % values.size()]});
    return FieldMatrix::of(field, order, all);
}

}  // namespace jordan::test
