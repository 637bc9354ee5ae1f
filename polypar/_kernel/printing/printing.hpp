// Rows as text and as doubles.
//
// With `points`, a row whose first entry is not zero is a point: that entry is positive and
// divides the others. Every other row stands for its coprime integers.
#pragma once

#include <string_view>

#include "integers/rows.hpp"

namespace polypar {

// Text is valid until the same thread prints again.
std::string_view exact_text(const Rows& rows, bool points);

// Correctly rounded. Integer rows too long for doubles are first scaled by a power of two;
// a point's coordinate that is too large becomes infinite.
std::vector<double> to_doubles(const Rows& rows, bool points);

// The shortest decimals of `to_doubles`. Throws std::overflow_error for an infinite one.
std::string_view float_text(const Rows& rows, bool points);

}  // namespace polypar
