// A shared library that is loaded when its format is met. With what they depend on, libzip and matio would
// add to the start of every run.
#pragma once

#include "jobs/formats/source.hpp"

namespace jordan {

class LazyLibrary {
public:
    /// It stays loaded. Where it is missing, the failure says which package has it.
    LazyLibrary(const char* path, std::string_view package, const Source& source);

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
