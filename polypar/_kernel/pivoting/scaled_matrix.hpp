// A matrix, exactly and in doubles scaled by powers of two to at most 1 in magnitude.
#pragma once

#include "integers/rows.hpp"
#include "simd/lanes.hpp"

namespace polypar {

struct ScaledMatrix {
    explicit ScaledMatrix(const Rows& matrix);

    SparseRows exact;
    int rows, columns, stride;
    std::vector<int> column_bits, row_bits;  // entry (i, k) is divided by 2^(row_bits[i] + column_bits[k])
    std::vector<double> column_scales;       // 2^column_bits
    Doubles scaled;                          // column by column, `stride` apart
};

}  // namespace polypar
