#include "core/base/lazy_library.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "core/base/error.hpp"

namespace jordan {

LazyLibrary::LazyLibrary(const char* path, const std::string& need) : handle_(RTLD_DEFAULT) {
    if (*path == 0) return;
    // By its name first, which finds a copy that is shipped beside us.
    handle_ = dlopen(std::filesystem::path(path).filename().c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (handle_ == nullptr) handle_ = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (handle_ == nullptr) refuse(need + ", which cannot be loaded: " + dlerror());
}

void* LazyLibrary::address_of(const char* name) const {
    void* const address = dlsym(handle_, name);
    ensure(address != nullptr, "a library has the functions of its header");
    return address;
}

}  // namespace jordan
