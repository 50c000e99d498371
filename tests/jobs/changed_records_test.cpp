// Each value of a true record is changed in turn, over each kind of field, and `verify` must object.
#include <set>

#include "tests/support/values.hpp"

namespace jordan::test {
namespace {

struct Change {
    std::string key;
    std::string record;
};

/// Of the value that begins there.
size_t end_of_value(const std::string& json, size_t at) {
    for (size_t depth = 0; depth > 0 || !has(",]}:", json[at]); ++at) {
        if (json[at] == '"') at = json.find('"', at + 1);
        depth += has("[{", json[at]) ? 1 : 0;
        depth -= has("]}", json[at]) ? 1 : 0;
    }
    return at;
}

/// What may stand in place of a value, and says something else.
std::vector<std::string> others_than(const std::string& key, const std::string& value) {
    if (value == "true" || value == "false") return {value == "true" ? "false" : "true", "null"};
    if (is_digit(value[0]))
        return {std::to_string(std::stol(value) + 1), std::to_string(std::stol(value) - 1)};
    if (value[0] == '{') return {"{}"};
    const std::string inside = value.substr(1, value.size() - 2);
    if (value[0] == '[') {
        const std::string first = value.substr(1, end_of_value(value, 1) - 1);
        return {"[]", '[' + first + ',' + inside + ']',
                '[' + value.substr(std::min(first.size() + 2, value.size() - 1))};
    }
    if (key == "radius") return {"\"-1\""};
    if (key == "name") return {"\"GF(11)\"", "\"Q(sqrt(11))\"", "\"Q\""};
    if (key == "form_kind") return {"\"rational\""};
    if (is_number(inside)) return {'"' + to_string(parse_number(inside, {}).value + Rational{1}) + '"'};
    return {'"' + inside + " + 1\""};
}

void add_changes(const std::string& json, size_t at, const std::string& key, std::vector<Change>& changes) {
    const size_t end = end_of_value(json, at);
    if (is_among(key, "id read_as seconds")) return;
    for (const std::string& other : others_than(key, json.substr(at, end - at)))
        changes.push_back({key, std::string(json).replace(at, end - at, other)});
    for (size_t next = at + 1; has("[{", json[at]) && next + 1 < end; next = end_of_value(json, next) + 1) {
        std::string own = key;
        if (json[at] == '{') {
            own = json.substr(next + 1, end_of_value(json, next) - next - 2);
            next += own.size() + 3;
        }
        add_changes(json, next, own, changes);
    }
}

struct Over {
    std::string field;
    std::string eigenvalue;

    friend std::ostream& operator<<(std::ostream& out, const Over& over) { return out << over.field; }
};

class ChangedRecords : public testing::TestWithParam<Over> {};

// No minor of P is 0, so no unit vector belongs to one factor. Then a vector with one entry changed is false.
TEST_P(ChangedRecords, AreNeverVerified) {
    const auto& [field, eigenvalue] = GetParam();
    const std::string matrix = "P = [1 1 1 1; 1 2 3 4; 1 3 6 10; 1 4 10 20];\na = " + eigenvalue +
                               ";\njordan(P * [a 1 0 0; 0 a 0 0; 0 0 0 5; 0 0 1 0] * inv(P))";
    std::vector<Flags> requests{{{"with", "invariants,annihilators,basis,chains,form,power"}},
                                {{"with", "power"}, {"at", "5"}, {"form", "frobenius"}},
                                {{"with", "basis"}, {"factor", "x^2 - 5"}}};
    if (!field.starts_with("GF")) requests.push_back({{"with", "eigenvalues,exp"}, {"form", "complex"}});
    std::set<std::string> keys;
    for (Flags& flags : requests) {
        flags.insert(flags.begin(), {"field", field});
        const Solved solved(matrix, flags);
        ASSERT_EQ(solved.objection(), "") << solved.record();
        std::vector<Change> changes;
        add_changes(std::string(trimmed(solved.record())) + ',', 0, "", changes);
        for (auto& [key, record] : changes) {
            record.pop_back();
            keys.insert(key);
            EXPECT_NE(solved.objection(record), "") << key << " in " << record;
        }
    }
    EXPECT_GE(keys.size(), 26);
}

INSTANTIATE_TEST_SUITE_P(EachKindOfField, ChangedRecords,
                         testing::Values(Over{"Q", "1/2"}, Over{"GF(103)", "3"}, Over{"GF(2^107-1)", "3"},
                                         Over{"GF(103^3)", "z"}, Over{"Q(i)", "1i"},
                                         Over{"Q[z]/(z^3-2)", "z"}, Over{"Q(cos(pi/7))", "cos(pi/7)"}),
                         [](const auto& each) { return std::to_string(each.index); });

}  // namespace
}  // namespace jordan::test
