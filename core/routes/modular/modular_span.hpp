// The span of the witnesses modulo a 23-bit prime.
#pragma once

#include "core/kernels/echelon.hpp"

namespace jordan {

class ModularSpan {
public:
    ModularSpan(size_t width, uint64_t prime) : echelon_(width, prime), modulus_(modulus_of(prime)) {}

    size_t insert(const WordRows& witnesses) { return echelon_.insert(witnesses.view()); }

    WordRows cancel(WordRows vectors, const WordRows& witnesses, const WordRows& sources) const {
        const WordRows coordinates = echelon_.coordinates(witnesses.view());
        multiply(vectors.view(), Update::subtract, coordinates.view(), sources.view(), vectors.width(),
                 modulus_);
        return vectors;
    }

private:
    Echelon echelon_;
    Modulus modulus_;
};

}  // namespace jordan
