// The values that a script has made so far, and which of them are its matrices.
#pragma once

#include <deque>
#include <map>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/syntax/algebra.hpp"

namespace jordan {

/// A value that a variable has, or had.
struct Version {
    std::string name;
    size_t line = 0;
    /// As it is written out, or refused. Otherwise a part is made from the value.
    std::optional<Part> part{};
    /// The text of a written matrix, until a statement needs its value.
    std::string_view unread{};
    /// A word where it is not known.
    Value value{};
    /// Entries that were set since.
    std::map<Cells::Place, Value> changes{};
    Account account{};
    /// The versions that it was computed from.
    std::vector<size_t> inputs{};
    /// How many names of fields were bound before it.
    size_t bindings = 0;
    Interest interest = Interest::none;
    /// Written out, or changed from one that was. Such a matrix is solved without being asked about.
    bool is_given = false;
    bool is_replaced = false;
    bool is_in_block = false;

    bool is_matrix() const { return part || is_given || !value.is_scalar(); }
};

class Workspace {
public:
    /// It takes the name over, if it has one.
    size_t add(Version version);
    std::optional<size_t> find(std::string_view name) const;
    void forget(std::string_view name);
    Version& operator[](size_t index) { return versions_[index]; }
    size_t size() const { return versions_.size(); }

    /// From now on the two may share their entries.
    void link(size_t a, size_t b);
    /// The others that may share entries with it, and were not taken so before.
    std::vector<size_t> take_aliases(size_t index);

    /// The given matrices; in place of those, any that is computed from them and asked about; and the one
    /// that the script ends on or `select` names.
    std::vector<size_t> matrices(std::string_view select, std::optional<size_t> last) const;

private:
    size_t root_of(size_t index);

    std::deque<Version> versions_;
    std::map<std::string, size_t, std::less<>> names_;
    /// A forest of the links. Each root lists its members.
    std::vector<size_t> parents_;
    std::vector<std::vector<size_t>> members_;
};

/// The matrix of a version with its changes put in, which are then none.
void settle_changes(Version& version, std::string_view place, MatrixBuilder& builder);

/// As an expression that `read_brackets` reads.
std::string written_out(const Rectangle& matrix);

}  // namespace jordan
