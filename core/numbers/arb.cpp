#include "core/numbers/arb.hpp"

namespace jordan {

Arb::Arb() : LazyLibrary(JORDAN_ARB_LIBRARY, "the values of algebraic numbers need the library Arb") {}

const Arb& arb() {
    static const Arb loaded;
    return loaded;
}

}  // namespace jordan
