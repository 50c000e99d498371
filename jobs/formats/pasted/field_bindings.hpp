// The names that a script gives to fields and to their generators.
#pragma once

#include <map>

#include "jobs/formats/pasted/statements.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

class FieldBindings {
public:
    /// As in F = GF(7), K.<a> = GF(9) and a = K.gen(). False for any other statement.
    bool binds(const Statement& statement);
    /// After i = 3, an entry i is no imaginary unit.
    void hide_names(const Statement& statement);

    size_t count() const { return all_.size(); }
    /// Those of the first `count` that hold for the names of the text.
    std::vector<Scope::Binding> used_by(std::string_view text, size_t count) const;
    /// For a matrix that came after so many. It has all of them where they do no harm, as its hash covers
    /// them.
    std::vector<Scope::Binding> scope_of(std::string_view text, size_t count) const;
    /// The last field that has a name. Empty if there is none.
    const std::string& last_field() const { return last_field_; }

private:
    void bind(Scope::Binding binding);
    const Scope::Binding* latest(std::string_view name, size_t count) const;

    std::vector<Scope::Binding> all_;
    std::map<std::string, std::vector<size_t>, std::less<>> places_;
    std::string last_field_;
};

}  // namespace jordan
