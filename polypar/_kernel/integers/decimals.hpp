// Rows of short decimals as integers. A double stands for its shortest decimal.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

struct Decimal {
    bool negative;
    Limb digits;
    int exponent;
};

// False for text that is not a decimal whose digits fit a limb.
bool parse_decimal(const char* at, const char* end, Decimal& out);
// False for an infinity or a NaN.
bool shortest_decimal(double value, Decimal& out);
inline Decimal whole_decimal(SignedLimb value) { return {value < 0, value < 0 ? -Limb(value) : Limb(value), 0}; }

// Appends one row, times the power of ten that it returns.
int append_decimals(Rows& rows, const Decimal* row);
int append_doubles(Rows& rows, const double* row);

}  // namespace polypar
