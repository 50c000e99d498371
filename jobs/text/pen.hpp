// Appends many short pieces to a string, each without a call or a terminating NUL. The string is whole again
// when the pen ends, and must be left alone until then.
#pragma once

#include <charconv>
#include <cstring>
#include <string>
#include <string_view>

#include "core/numbers/integer.hpp"

namespace jordan {

class Pen {
public:
    explicit Pen(std::string& text) : text_(text), at_(text.data() + text.size()), end_(at_) {}
    Pen(const Pen&) = delete;
    Pen& operator=(const Pen&) = delete;
    ~Pen() { text_.resize(at_ - text_.data()); }

    [[gnu::always_inline]] Pen& operator<<(std::string_view piece) {
        if (piece.empty()) return *this;
        std::memcpy(room(piece.size()), piece.data(), piece.size());
        at_ += piece.size();
        return *this;
    }
    [[gnu::always_inline]] Pen& operator<<(const char* piece) { return *this << std::string_view(piece); }
    Pen& operator<<(char c) {
        *room(1) = c;
        ++at_;
        return *this;
    }
    Pen& operator<<(size_t count) {
        if (count < 10) return *this << static_cast<char>('0' + count);
        char* const first = room(20);
        at_ = std::to_chars(first, first + 20, count).ptr;
        return *this;
    }
    Pen& operator<<(slong value) {
        *room(1) = '-';
        at_ += value < 0 ? 1 : 0;
        return *this << static_cast<size_t>(std::abs(value));
    }
    Pen& operator<<(const fmpz* value) {
        if (COEFF_IS_MPZ(*value)) {
            char* const first = room(fmpz_sizeinbase(value, 10) + 2);
            at_ += std::strlen(mpz_get_str(first, 10, COEFF_TO_PTR(*value)));
            return *this;
        }
        return *this << *value;
    }
    Pen& operator<<(const Rational& value) {
        *this << static_cast<const fmpz*>(value.numerator);
        return value.is_integer() ? *this : *this << '/' << static_cast<const fmpz*>(value.denominator);
    }

    /// Spares a long text the copies of growing in steps.
    void reserve(size_t bytes) { room(bytes + 4096); }

    /// Makes the last character this one, if it is a comma, and otherwise adds it.
    void close(char bracket) {
        at_ -= at_[-1] == ',' ? 1 : 0;
        *this << bracket;
    }

private:
    char* room(size_t bytes) {
        if (static_cast<size_t>(end_ - at_) < bytes) [[unlikely]]
            grow(bytes);
        return at_;
    }
    [[gnu::noinline]] void grow(size_t bytes) {
        const size_t used = at_ - text_.data();
        text_.resize(used + bytes + 512);
        at_ = text_.data() + used;
        end_ = text_.data() + text_.size();
    }

    std::string& text_;
    char* at_;
    char* end_;
};

}  // namespace jordan
