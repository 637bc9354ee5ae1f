// A whole dictionary of short integers, held exactly in doubles and pivoted in vector lanes.
#pragma once

#include <cmath>

#include "pivoting/dictionary.hpp"

namespace polypar {

class SmallDictionary {
public:
    // A pivot computes (p a + q b) / determinant, a whole number. Below 2^50 the numerator is exact.
    // The reciprocal and the product with it are each off by a relative 2^-53, so the quotient is
    // off by about 1/4 at most, and the nearest whole number is right.
    static constexpr int most_bits = 50;

    static bool holds(const Rows& matrix) { return matrix.width == 1 && matrix.bits() < most_bits; }

    SmallDictionary(const Rows& matrix, const Lanes& lanes)
        : lanes_(lanes), rows_(int(matrix.size())), columns_(matrix.columns),
          stride_(padded(rows_ + columns_)), slots_(columns_) {
        allocate_level(0);
        determinants_[0] = 1;
        for (int j = 0; j < columns_; ++j) {
            double* column = &values_[slots_.claim(0, j) * stride_];
            for (int i = 0; i < rows_; ++i) column[i] = double(SignedLimb(*matrix.at(i, j)));
            column[rows_ + j] = 1;  // the column's vector is stored after its entries
            for (int i = 0; i < stride_; ++i) largest_[j] = std::max(largest_[j], std::abs(column[i]));
        }
    }

    int width() const { return 0; }
    std::size_t level_bytes() const { return sizeof(double) * stride_ * columns_; }
    FloatColumn float_column(int level, int j) const { return {column(level, j), 0}; }

    int sign(int level, int i, int j) const {
        const double entry = column(level, j)[i];
        return (entry > 0) - (entry < 0);
    }

    int minor(int level, int i, int k, int j, int l) const {
        const double *first = column(level, j), *second = column(level, l);
        const auto left = SignedDoubleLimb(SignedLimb(first[i])) * SignedLimb(second[k]);
        const auto right = SignedDoubleLimb(SignedLimb(second[i])) * SignedLimb(first[k]);
        return (left > right) - (left < right);
    }

    bool pivot(int from, int to, int row, int leaving) {
        allocate_level(to);
        const double* pivot_column = column(from, leaving);
        const double pivot_largest = largest_[slots_.of(from, leaving)];
        const double p = std::abs(pivot_column[row]), direction = pivot_column[row] > 0 ? 1 : -1;
        const double old_determinant = determinants_[from], scale = 1 / old_determinant;
        for (int j = 0; j < columns_; ++j) {
            if (j == leaving) continue;
            const double* old = column(from, j);
            const double q = -direction * old[row];
            if (q == 0 && p == old_determinant) {
                slots_.share(from, to, j);
                continue;
            }
            const double bound = p * largest_[slots_.of(from, j)] + std::abs(q) * pivot_largest;
            if (bound >= double(Limb(1) << most_bits)) return false;
            const std::size_t slot = slots_.claim(to, j);
            largest_[slot] =
                lanes_.combine(&values_[slot * stride_], p, old, q, pivot_column, scale, stride_);
        }
        const std::size_t slot = slots_.claim(to, leaving);
        largest_[slot] = lanes_.combine(&values_[slot * stride_], direction, pivot_column, 0,
                                        pivot_column, 1, stride_);
        determinants_[to] = p;
        return true;
    }

    // `out` must still be one limb wide.
    void append_column(int level, int j, Rows& out) const {
        const double* vector = column(level, j) + rows_;
        Limb* entries = out.grow(columns_);
        for (int k = 0; k < columns_; ++k) entries[k] = Limb(SignedLimb(vector[k]));
    }

    void append_entry(int level, int i, int j, Rows& out) const { *out.grow(1) = Limb(SignedLimb(column(level, j)[i])); }

private:
    const double* column(int level, int j) const { return &values_[slots_.of(level, j) * stride_]; }

    void allocate_level(int level) {
        if (!slots_.allocate_level(level)) return;
        values_.resize(slots_.size() * stride_);
        largest_.resize(slots_.size());
        determinants_.resize(level + 1);
    }

    const Lanes& lanes_;
    int rows_, columns_, stride_;
    ColumnSlots slots_;
    Doubles values_;
    std::vector<double> largest_, determinants_;  // each slot's largest magnitude; one a level
};

}  // namespace polypar
