// SplitMix64: seeded, the same on every platform, and free to start.
#pragma once

#include <cstdint>

namespace jordan {

class Random {
public:
    explicit Random(uint64_t seed) : state_(seed) {}

    uint64_t next() {
        uint64_t z = state_ += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    /// In [low, high].
    int64_t between(int64_t low, int64_t high) {
        return low + static_cast<int64_t>(next() % static_cast<uint64_t>(high - low + 1));
    }

    /// Not zero, and of modulus at most 2^bits, for 1 to 62 bits.
    int64_t nonzero(unsigned bits) {
        const uint64_t draw = next();
        const auto size = static_cast<int64_t>(draw >> (64 - bits)) + 1;
        return (draw & 1) != 0 ? size : -size;
    }

private:
    uint64_t state_;
};

}  // namespace jordan
