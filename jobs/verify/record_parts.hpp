// What the checks of a record share.
#pragma once

#include <simdjson.h>

#include "core/certificate/certificate.hpp"
#include "jobs/syntax/options.hpp"

namespace jordan {

using Json = simdjson::dom::element;

/// The numbers of a record may be far longer than those of its matrix.
inline constexpr Limits record_limits{.order = 10'000'000, .digits = 500'000'000};

inline bool has(Json object, std::string_view key) {
    return object[key].error() == simdjson::SUCCESS;
}

template <class Read>
auto list_of(Json json, Read&& read) {
    std::vector<decltype(read(json))> items;
    const simdjson::dom::array array = json.get_array().value();
    for (const Json item : array) items.push_back(read(item));
    return items;
}

inline std::vector<Json> items_of(Json json) {
    return list_of(json, [](Json each) { return each; });
}
inline size_t count_in(Json json) {
    return json.get_uint64().value();
}
inline std::vector<size_t> counts_in(Json json) {
    return list_of(json, count_in);
}
inline bool is_partial(Json record) {
    return has(record, "partial") && record["partial"].get_bool().value();
}

/// Calls take(index, entry) for the entries of a vector, but for the plain zeros that most of them are.
void for_entries(Json json, size_t order, const auto& take) {
    uint32_t index = 0;
    const simdjson::dom::array array = json.get_array().value();
    for (const Json entry : array) {
        certificate::require(index < order, "a vector or a row has the wrong length");
        if (entry.get_string().value() != "0") take(index, entry);
        ++index;
    }
    certificate::require(index == order, "a vector or a row has the wrong length");
}

/// These throw a Rejection. They check the polynomials and the vectors; and with `has_all_factors`, which
/// says that the record shows them, what follows from all factors. `basis` may be null.
void check_over_q(Json record, const RationalMatrix& matrix, const RationalMatrix* basis,
                  bool has_all_factors);
void check_over_field(Json record, const FieldMatrix& matrix, const RationalMatrix* basis,
                      bool has_all_factors);

/// Those of docs/values.md that are exact, and the radii. The factors have been checked.
void check_values(Json record, const FieldMatrix& matrix);

}  // namespace jordan
