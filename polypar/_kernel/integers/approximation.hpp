// Long integers as doubles, with the relative errors that the kernel's error bounds start from.
// Throughout the kernel u = 2^-53 is the unit roundoff: the relative error of one rounding.
#pragma once

#include "integers/limbs.hpp"

namespace polypar {

// x to a relative error below 8u, without a branch.
//
// Each limb is read as signed, plus the top bit of the limb below. That gives digits of at most
// 2^63 in base 2^64, so a digit cancels at most half of those above it. The leading digit is
// rounded twice, which cancellation may double (4u); the next is rounded twice (2u) and added (u).
// All later digits together are below 2^-62 of x.
template <int N>
inline double to_double(const Limb* x, FixedWidth<N>) {
    double value = 0;
    for (int i = N - 1; i > 0; --i) {
        const auto digit = SignedLimb(x[i]);
        value = (value + (double(digit) + double(SignedLimb(x[i - 1] >> 63)))) * 0x1p64;
    }
    return value + double(SignedLimb(x[0]));
}

// x is `mantissa` * 2^`exponent` to a relative error below 2u, and |x| <= 2^bits.
// Keeping only the leading 63 bits costs 2^-62, and rounding them to a double u.
struct Approximation {
    double mantissa;
    int exponent, bits;
};

inline Approximation approximate(const Limb* x, int width) {
    const int bits = signed_bits(x, width);
    if (width == 1 || bits < limb_bits) return {double(SignedLimb(x[0])), 0, bits};
    const int shift = bits - 63, skip = shift / limb_bits, offset = shift % limb_bits;
    const Limb upper = offset ? x[skip + 1] << (limb_bits - offset) : 0;
    return {double(SignedLimb((x[skip] >> offset) | upper)), shift, bits};
}

// The e for which a positive, normal x is in [2^(e - 1), 2^e).
inline int exponent_above(double x) {
    Limb pattern;
    std::memcpy(&pattern, &x, sizeof pattern);
    return int(pattern >> 52) - 1022;
}

// 2^exponent for exponent < 1024, but zero where products of two could be subnormal and slow.
inline double power_of_two(int exponent) {
    const Limb pattern = exponent < -500 ? 0 : Limb(exponent + 1023) << 52;
    double value;
    std::memcpy(&value, &pattern, sizeof value);
    return value;
}

}  // namespace polypar
