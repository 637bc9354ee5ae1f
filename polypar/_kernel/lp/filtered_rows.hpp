// A matrix whose products with a vector are wanted only by sign or by order.
// Doubles with an error bound settle most, and the rest are computed exactly.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

class FilteredRows {
public:
    explicit FilteredRows(const Rows& rows);

    // The rows whose product with the one row of `vector` is negative, and those where it is zero.
    std::pair<std::vector<int>, std::vector<int>> negative_and_zero(const Rows& vector) const;

    // Where the way from `inside`, at which all rows are positive, to `target` may first cross a row:
    // those rows that doubles cannot rule out from having the least ratio of the two products.
    std::vector<int> first_crossed(const Rows& inside, const Rows& target) const;

private:
    struct Bounds {
        std::vector<double> values, errors;
    };
    Bounds products(const Rows& vector) const;

    SparseRows exact_;
    int bits_;
    std::vector<int> column_bits_;
    std::vector<double> scaled_;
};

}  // namespace polypar
