// Integer rows as doubles that neither overflow nor differ much in size, and the way back.
// Only powers of two are used, so scaling adds no error.
#pragma once

#include <vector>

#include "integers/rows.hpp"

namespace polypar {

// For each column, the power of two to divide it by. Only the first `count` rows are looked at.
std::vector<int> balancing_column_bits(const Rows& matrix, int count);

// Row by row, each then divided by the power of two that brings its largest entry into [1/2, 1].
// An entry has a relative error below 2^-52, or else an absolute one below 2^-430.
// `row_bits`, if given, receives the exponents of those powers.
std::vector<double> scaled_rows(const Rows& matrix, const std::vector<int>& column_bits,
                                std::vector<int>* row_bits = nullptr);

// Integers in proportion to a vector of the scaled space, as far as doubles can tell.
Rows unscaled_vector(const double* vector, const std::vector<int>& column_bits);

}  // namespace polypar
