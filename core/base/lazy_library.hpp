// A shared library that is loaded when it is needed. Otherwise libzip, matio and Arb, with what they depend
// on, would add to the start of every run.
#pragma once

#include <string>

namespace jordan {

class LazyLibrary {
public:
    /// It stays loaded. Where it is missing, the failure begins with `need`. An empty path says that it is
    /// linked in.
    LazyLibrary(const char* path, const std::string& need);

    template <class Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(address_of(name));
    }

private:
    void* address_of(const char* name) const;

    void* handle_;
};

/// Declares a member that stands for the library's function of that name.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name of a member
#define JORDAN_LAZY_FUNCTION(name) decltype(&::name) name = find<decltype(::name)>(#name)

}  // namespace jordan
