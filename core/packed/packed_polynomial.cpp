#include "core/packed/packed_polynomial.hpp"

#include "core/base/stop.hpp"

namespace jordan {

PackedPolynomial::PackedPolynomial(const PackedArithmetic& arithmetic, const Polynomial& numbers)
    : arithmetic_(&arithmetic), row_(arithmetic.zeros(1, numbers.length())), length_(numbers.length()) {
    for (size_t k = 0; k < length_; ++k) packing().set(row(), k, Integer::copy_of(numbers.coefficient(k)));
}

PackedPolynomial::PackedPolynomial(const PackedArithmetic& arithmetic, PackedRows row)
    : arithmetic_(&arithmetic), row_(std::move(row)), length_(packing().length(row_[0], row_.width())) {}

Polynomial PackedPolynomial::numbers() const {
    return Polynomial::filled(length_, [&](Integer& each, size_t power) { each = (*this)[power]; });
}

void PackedPolynomial::add_multiple(const Integer& c, size_t shift, const PackedPolynomial& other) {
    if (c.is_zero() || other.is_zero()) return;
    const size_t end = shift + other.length_;
    if (end > row_.width()) {
        PackedRows wider = arithmetic_->zeros(1, std::max(end, 2 * length_));
        packing().copy(wider[0], row(), length_);
        row_ = std::move(wider);
    }
    PackedRow moved = other.row();
    if (shift > 0) {
        thread_local std::vector<uint64_t> room;
        room.resize(std::max(room.size(), packing().degree() * packing().end_of(end)));
        moved = {room.data(), packing().end_of(end)};
        packing().shift_up(moved, other.row(), other.length_, shift);
    }
    arithmetic_->add_multiple(row(), c, moved, {shift, end});
    if (end >= length_) length_ = packing().length(row(), end);
}

void PackedPolynomial::reduce(const PackedPolynomial& divisor, const PackedRows* quotient) {
    throw_if_stopped();
    const FiniteScalars& scalars = arithmetic_->scalars();
    const Integer scale = scalars.negative(scalars.inverse(divisor[divisor.degree()]));
    while (length_ >= divisor.length_) {
        const Integer c = scalars.times((*this)[degree()], scale);
        if (quotient != nullptr)
            packing().set((*quotient)[0], length_ - divisor.length_, scalars.negative(c));
        add_multiple(c, length_ - divisor.length_, divisor);
    }
}

PackedPolynomial PackedPolynomial::divide(const PackedPolynomial& divisor) {
    PackedRows quotient = arithmetic_->zeros(1, std::max(length_, divisor.length_) - divisor.degree());
    reduce(divisor, &quotient);
    return {*arithmetic_, std::move(quotient)};
}

PackedPolynomial PackedPolynomial::monic() const {
    PackedPolynomial result(*arithmetic_);
    if (!is_zero()) result.add_multiple(arithmetic_->scalars().inverse((*this)[degree()]), 0, *this);
    return result;
}

PackedPolynomial operator*(const PackedPolynomial& a, const PackedPolynomial& b) {
    if (a.length_ > b.length_) return b * a;
    throw_if_stopped();
    PackedPolynomial result(*a.arithmetic_);
    for (size_t k = a.length_; k-- > 0;) result.add_multiple(a[k], k, b);
    return result;
}

PackedPolynomial gcd_of(PackedPolynomial a, PackedPolynomial b) {
    for (; !b.is_zero(); std::swap(a, b)) a.reduce(b, nullptr);
    return a.monic();
}

}  // namespace jordan
