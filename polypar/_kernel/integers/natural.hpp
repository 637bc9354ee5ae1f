// Non-negative integers of any length, for what printing needs: division and gcds.
#pragma once

#include "integers/limbs.hpp"

namespace polypar {

// The buffer only grows, so a Natural that is reused stops allocating.
class Natural {
public:
    int size = 0;  // limbs in use; the top one is not zero

    Limb* data() { return buffer_.data(); }
    const Limb* data() const { return buffer_.data(); }
    Limb operator[](int i) const { return i < size ? buffer_[i] : 0; }
    bool is_one() const { return size == 1 && buffer_[0] == 1; }
    int bits() const { return size ? (size - 1) * limb_bits + bit_length(buffer_[size - 1]) : 0; }

    Limb* resize(int limbs) {
        if (int(buffer_.size()) <= limbs) buffer_.resize(limbs + 4);  // shifts and carries add a limb or two
        size = limbs;
        return data();
    }
    void trim() {
        while (size && !buffer_[size - 1]) --size;
    }
    void set(Limb value) {
        *resize(1) = value;
        size = value != 0;
    }
    void set(const Natural& other) {
        Limb* out = resize(other.size);
        for (int i = 0; i < size; ++i) out[i] = other.buffer_[i];
    }
    // Takes the magnitude of a two's complement number and says whether it was negative.
    bool set_magnitude(const Limb* x, int width) {
        const Limb fill = sign_fill(x, width);
        negate_if(resize(width), x, width, fill);
        trim();
        return fill;
    }
    void shift_down(int shift) {
        if (!shift) return;
        buffer_[size] = 0;
        shift_right(data(), data(), size + 1, shift);
        trim();
    }
    void set_shifted_up(const Natural& x, int shift);
    // The 64 bits from bit `position` up; a negative position pads with zeros.
    Limb window(int position) const {
        if (position <= -limb_bits) return 0;
        if (position < 0) return (*this)[0] << -position;
        const int skip = position / limb_bits, offset = position % limb_bits;
        return ((*this)[skip] >> offset) | ((*this)[skip + 1] << 1 << (63 - offset));
    }

private:
    std::vector<Limb> buffer_;
};

int compare(const Natural& a, const Natural& b);
void multiply(Natural& out, const Natural& a, const Natural& b);

// Whether `odd`, whose low limb has that inverse, divides x. Only then is the quotient valid.
bool divide_if_exact(Natural& quotient, const Natural& x, const Natural& odd, Limb inverse);

// Divides two limbs by one whose top bit is set, with a stored reciprocal
// (Moller and Granlund, "Improved division by invariant integers").
struct LimbDivisor {
    Limb value, reciprocal;

    constexpr explicit LimbDivisor(Limb normalised)
        : value(normalised), reciprocal(Limb(~DoubleLimb(0) / normalised)) {}

    // Needs rest < value, and leaves the remainder there.
    Limb divide(Limb& rest, Limb low) const {
        const DoubleLimb guess = DoubleLimb(reciprocal) * rest + ((DoubleLimb(rest) << 64) | low);
        Limb quotient = high(guess) + 1;
        rest = low - quotient * value;
        const Limb too_big = -Limb(rest > Limb(guess));
        quotient += too_big;
        rest += too_big & value;
        if (__builtin_expect(rest >= value, 0)) {
            rest -= value;
            ++quotient;
        }
        return quotient;
    }
};

// Long division by one number, prepared once for many dividends.
class Divisor {
public:
    void set(const Natural& nonzero);
    void divide(const Natural& x, Natural& quotient, Natural& remainder) const;

private:
    Natural normalised_;
    int shift_ = 0;
    LimbDivisor top_{Limb(1) << 63};
};

// Stein's binary gcd.
inline Limb gcd(Limb a, Limb b) {
    if (!a || !b) return a | b;
    const int shared_twos = __builtin_ctzll(a | b);
    b >>= __builtin_ctzll(b);
    for (int twos = __builtin_ctzll(a);;) {
        a >>= twos;
        if (a == b) return a << shared_twos;
        twos = __builtin_ctzll(a - b);
        const Limb smaller = std::min(a, b);
        a = std::max(a, b) - smaller;
        b = smaller;
    }
}

// A number at most `odd` that has the same gcd with `odd` as x has. It is -x / 2^(64 size) modulo
// `odd`, which needs no division, only the `inverse` of `odd` modulo 2^64.
inline Limb residue_with_same_gcd(const Limb* x, int size, Limb odd, Limb inverse) {
    Limb carry = 0;
    for (int i = 0; i < size; ++i) {
        Limb low;
        const bool borrow = __builtin_sub_overflow(x[i], carry, &low);
        carry = high(DoubleLimb(low * inverse) * odd) + borrow;
    }
    return carry;
}

class GcdFinder {
public:
    // a = gcd(a, b), by Lehmer's method. Destroys b.
    void reduce(Natural& a, Natural& b);

private:
    Divisor divisor_;
    Natural quotient_, remainder_;
};

// Exact sign of a b - c d, for two's complement numbers of one width.
class ProductComparer {
public:
    int operator()(const Limb* a, const Limb* b, const Limb* c, const Limb* d, int width);

private:
    Natural x_, y_, left_, right_;
};

}  // namespace polypar
