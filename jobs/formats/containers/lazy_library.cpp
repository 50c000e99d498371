#include "jobs/formats/containers/lazy_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

namespace jordan {

// By its name first, which finds a copy that is shipped beside us.
LazyLibrary::LazyLibrary(const char* path, std::string_view package, const Source& source)
    : handle_(dlopen(std::filesystem::path(path).filename().c_str(), RTLD_LAZY | RTLD_LOCAL)) {
    if (handle_ == nullptr) handle_ = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (handle_ == nullptr)
        source.fail({}, fmt::format("this format needs the library {}, which cannot be loaded: {}", package,
                                    dlerror()));
}

void* LazyLibrary::address_of(const char* name) const {
    void* const address = dlsym(handle_, name);
    ensure(address != nullptr, "a library has the functions of its header");
    return address;
}

}  // namespace jordan
