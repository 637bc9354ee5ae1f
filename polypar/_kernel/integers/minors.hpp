// Many small determinants at once.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

// `picks` lists `count` rows at a time. With as many rows as columns, the result holds each
// list's determinant; with one fewer, the form x -> det(rows, x).
Rows cofactors(const Rows& matrix, const std::vector<int>& picks, int count);

}  // namespace polypar
