// The rows whose hull is taken: in doubles for all, and as integers only for those that need it.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

class HullPoints {
public:
    explicit HullPoints(const Rows& rows);
    // Each double stands for its shortest decimal. All are zero or between 1e-120 and 1e120 in size.
    HullPoints(const double* table, std::size_t count, int columns);

    // Only where the rows were given as integers.
    void append(const Rows& row);

    int size() const { return size_; }
    int columns() const { return exact_.columns; }

    // A positive multiple of the row, in coordinates scaled by powers of two, with 1 as its largest
    // magnitude. An entry is within 4u of the truth, relatively, or else within 2^-400.
    const double* floats(int point) const { return &floats_[std::size_t(point) * columns()]; }
    // What to divide a product with `floats` by, to compare how far points lie from a plane.
    double height(int point) const { return has_heights_ ? *floats(point) + 0x1p-60 : 1; }

    // The point's place in `exact_rows`, which grows as points are asked for.
    int exact(int point);
    const Rows& exact_rows() const { return exact_; }

private:
    template <class Bits>
    std::vector<int> column_bits(Bits bits_of) const;
    void normalise(int first_point);

    int size_;
    bool has_heights_ = true;  // no row starts with a negative entry, as for points and rays
    const double* table_ = nullptr;  // the caller keeps it alive
    Rows exact_;
    std::vector<int> places_, column_bits_;
    std::vector<double> floats_;
};

}  // namespace polypar
