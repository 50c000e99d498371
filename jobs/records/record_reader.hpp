// The answer in a record, read back. It refuses what has the wrong shape, and checks no mathematics.
#pragma once

#include <simdjson.h>

#include "core/problem/structure.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/syntax/options.hpp"

namespace jordan {

using Json = simdjson::dom::element;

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
inline std::string text_in(Json json) {
    return std::string(json.get_string().value());
}
inline size_t count_in(Json json) {
    return json.get_uint64().value();
}
inline std::vector<size_t> counts_in(Json json) {
    return list_of(json, count_in);
}

/// A record as a tree, in which x, t, k, a and z are our own letters, whatever its parameters are called.
class ParsedRecord {
public:
    explicit ParsedRecord(std::string_view text);

    Json json() const { return json_; }
    /// As the user has them. Nothing for a matrix of numbers.
    const std::optional<std::vector<std::string>>& parameters() const { return parameters_; }

private:
    simdjson::dom::parser parser_;
    Json json_;
    std::optional<std::vector<std::string>> parameters_;
};

class RecordReader {
public:
    RecordReader(Json record, FieldPointer field);

    FieldPolynomial polynomial(Json text) const;
    FieldVector elements(Json list) const;
    /// The factors, their blocks, the verdict, and any special cases.
    Structure structure() const;
    /// Bases, chains and annihilators.
    void add_vectors(Structure& structure) const;
    /// The rational form, if the record has it.
    std::optional<JordanForm> form() const;

private:
    Element element(Json text) const;
    /// Calls take(index, entry), but for the plain zeros that most entries are.
    void for_entries(Json vector, const auto& take) const;
    SparseFieldVector vector(Json json) const;
    SparseFieldRows matrix(Json json) const;
    SpecialCases special_cases() const;
    void add_basis(FactorStructure& factor, Json basis) const;
    RootVector root_vector(Json json, size_t degree) const;

    Json record_;
    FieldPointer field_;
    size_t order_;
    ReadOptions options_;
};

Stability stability_named(std::string_view name);
MarkovChain markov_chain_in(Json json, size_t order);
/// Of a record that has the key "as".
GraphMatrix graph_matrix_in(Json record);

/// It has all that a report shows. Its id points into `id`. Refuses a record that
/// holds no answer.
Result result_in(std::string_view record, std::string& id);

}  // namespace jordan
