// Runs a script statement by statement. One that is not understood spoils each variable that it may change,
// and those that may share entries with them. A spoilt matrix is refused, with the line.
#pragma once

#include <set>

#include "jobs/formats/pasted/effects.hpp"
#include "jobs/formats/pasted/field_bindings.hpp"
#include "jobs/formats/pasted/workspace.hpp"

namespace jordan {

class Interpreter {
public:
    /// What is left for the reader to say of a statement.
    enum class Outcome { evaluated, passed_over, doubtful };

    Interpreter(const Source& source, Language language, const FieldBindings& bindings);

    /// Each statement begins with this.
    void enter(const Statement& statement, size_t line);
    /// Whether the statement gives a matrix whose text can be read by itself.
    bool stands_alone(const Statement& statement, std::string_view value) const;
    void add_written(const Statement& statement, Part part);
    /// The name stands for a list of the latest written matrices.
    void name_stack(std::string_view name, size_t count);
    Outcome run(const Statement& statement, std::string_view value);
    void forget(std::string_view names);

    /// The matrices, each with how many names of fields were bound before it, or SIZE_MAX if it is computed.
    /// The account gains what is left out.
    std::vector<std::pair<Part, size_t>> finish(Account& account) &&;

private:
    /// What stands before the assignment sign.
    struct Target {
        enum class Kind { none, name, operation, entry, function, several };

        Kind kind = Kind::none;
        std::string_view name{};
        /// The sign of A *= 2, the brackets of A[0, 1] = 2, or the words of "Let A =".
        std::string_view detail{};
        std::string_view text{};
    };

    struct Result {
        Value value{};
        Account account{};
        /// Why there is no value.
        std::string fault{};
    };

    Target target_of(const Statement& statement) const;
    Effects effects(std::string_view text) const;
    std::vector<size_t> versions_in(const Effects& effects) const;
    bool calls_own_function(const Effects& effects) const;
    /// As jordan(triu(A)) does. Then A is not what was asked about.
    bool asks_about_the_unknown(const Effects& effects);
    bool has_matrix(const Effects& effects);

    /// Gives the result of `work`, or the cause of its failure.
    Result attempt(std::string_view text, const std::function<Value(MatrixBuilder&, const Context&)>& work);
    /// A word, if a part that has no value may change a variable, as in print(A, scramble(A)).
    Value whole_value(std::string_view text, MatrixBuilder& builder, const Context& context) const;
    Result evaluate(std::string_view text);
    Version& with_value(size_t index);

    Outcome pass_over(std::string_view text, bool must_change = false);
    Outcome assign(const Statement& statement, const Target& target, std::string_view value);
    Outcome update(const Statement& statement, const Target& target);
    void set_entry(size_t index, const Target& target, Value entry, MatrixBuilder& builder,
                   const Context& context);
    size_t add(std::string_view name, Result result, const Effects& effects);

    void account_for_the_rest(std::span<const size_t> chosen, Account& account);
    Part computed_part(Version& version);

    size_t to_change(size_t index);
    void spoil(size_t index, std::string_view cause = {});
    void spoil_aliases(size_t index);

    const Source& source_;
    Language language_;
    const FieldBindings& bindings_;
    Blocks blocks_;
    Workspace workspace_;
    /// The functions that the script defines, and the outer names in their bodies.
    std::set<std::string_view> functions_;
    std::set<std::string_view> reached_;
    /// The versions before this one are all spoilt.
    size_t first_sound_ = 0;
    size_t line_ = 0;
    std::string_view keyword_;
    /// The matrix that the latest statement computed.
    std::optional<size_t> last_;
    size_t charged_bits_ = 0;
    /// Why the first call such as eye(n) has no value.
    std::string first_fault_;
};

}  // namespace jordan
