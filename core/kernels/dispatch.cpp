#include "core/kernels/dispatch.hpp"

#include <atomic>
#include <string>

#include "core/base/error.hpp"

namespace jordan {

extern const Kernels avx512_kernels, avx2_kernels, portable_kernels;

namespace {

std::atomic<const Kernels*> kernels_in_use{nullptr};

}  // namespace

std::vector<const Kernels*> available_kernels() {
    std::vector<const Kernels*> found;
#ifdef JORDAN_X86_KERNELS
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("pclmul");
    if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
        found.push_back(&avx512_kernels);
    }
    if (avx2) found.push_back(&avx2_kernels);
#endif
    found.push_back(&portable_kernels);
    return found;
}

const Kernels& kernels() {
    const Kernels* current = kernels_in_use.load(std::memory_order_relaxed);
    if (current == nullptr) kernels_in_use = current = available_kernels().front();
    return *current;
}

void use_kernels(std::string_view name) {
    std::string names;
    for (const Kernels* each : available_kernels()) {
        if (each->name == name) {
            kernels_in_use = each;
            return;
        }
        names += (names.empty() ? "" : ", ") + std::string(each->name);
    }
    refuse("no kernels named '" + std::string(name) + "' on this processor; it has " + names);
}

}  // namespace jordan
