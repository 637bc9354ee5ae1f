// A dictionary of integers of any length. Only its n column vectors are kept exactly.
// Entries are computed from them on demand: in doubles with an error bound, and exactly
// where that bound does not decide.
#pragma once

#include <cmath>
#include <memory>
#include <numeric>

#include "integers/approximation.hpp"
#include "integers/natural.hpp"
#include "pivoting/dictionary.hpp"
#include "pivoting/scaled_matrix.hpp"
#include "runtime/interrupt.hpp"

namespace polypar {

class WideDictionary {
public:
    WideDictionary(const Rows& matrix, const Lanes& lanes);

    int width() const { return width_; }
    std::size_t level_bytes() const {
        return sizeof(double) * columns_ * (matrix_->stride + std::size_t(columns_) * (width_ + 1));
    }

    FloatColumn float_column(int level, int j) {
        const std::size_t slot = slots_.of(level, j);
        if (!bounds_[slot].has_float_column) compute_float_column(slot);
        return {&float_columns_[slot * matrix_->stride], bounds_[slot].error};
    }

    int sign(int level, int i, int j) {
        const FloatColumn column = float_column(level, j);
        if (std::abs(column.values[i]) > column.error) return column.values[i] > 0 ? 1 : -1;
        return sign_of(entry(level, i, j), width_);
    }

    int minor(int level, int i, int k, int j, int l) {
        const FloatColumn first = float_column(level, j), second = float_column(level, l);
        const double a = first.values[i], b = second.values[k];
        const double c = second.values[i], d = first.values[k];
        // With a and d off by e, and b and c by f, a b - c d is off by at most
        // e (|b| + |c|) + f (|a| + |d|) + 2 e f. Twice that also covers the rounding here,
        // 2^-52 (|a b| + |c d|), because e is over 2^-50 of any value in its column.
        const double error = 2 * (first.error * (std::abs(b) + std::abs(c) + 2 * second.error) +
                                  second.error * (std::abs(a) + std::abs(d)));
        const double value = a * b - c * d;
        if (std::abs(value) > error) return value > 0 ? 1 : -1;
        return exact_minor(level, i, k, j, l);
    }

    // An interrupt leaves level `to` half written.
    bool pivot(int from, int to, int row, int leaving);

    void append_column(int level, int j, Rows& out) const {
        out.append(vector(slots_.of(level, j)), columns_, width_);
    }

    void append_entry(int level, int i, int j, Rows& out) { out.append(entry(level, i, j), 1, width_); }

    // Roughly log2 of the length of column j's entries, by which to compare edges' slopes.
    double log_length(int level, int j) {
        const double* values = float_column(level, j).values;
        double sums[8] = {};  // separate sums vectorise; the 2^-900 below keeps the logarithm finite
        for (int i = 0; i < matrix_->stride; i += 8)
            for (int lane = 0; lane < 8; ++lane) sums[lane] += values[i + lane] * values[i + lane];
        return std::log2(std::accumulate(sums, sums + 8, 0x1p-900)) / 2 + bounds_[slots_.of(level, j)].norm_bits;
    }

    // `width()` limbs, valid until the next call.
    const Limb* entry(int level, int i, int j);
    const Limb* determinant(int level) const { return &determinants_[std::size_t(level) * width_]; }

private:
    struct ColumnBounds {
        int norm_bits = 0;  // the sum of |vector[k]| 2^column_bits[k] is below 2^norm_bits
        double error = 0;   // of the column's entries in doubles
        bool has_float_column = false;
    };

    Limb* vector(std::size_t slot) { return &vectors_[slot * columns_ * width_]; }
    const Limb* vector(std::size_t slot) const { return &vectors_[slot * columns_ * width_]; }
    int entry_bits(std::size_t slot) const { return bounds_[slot].norm_bits + 1; }

    // About the cost of one exact entry, or of one column of a pivot.
    std::size_t column_work() const { return std::size_t(columns_) * width_ * width_; }

    void allocate_level(int level);
    void widen(int bits);
    void compute_float_column(std::size_t slot);
    int exact_minor(int level, int i, int k, int j, int l);
    template <int N>
    int approximate_column(double* out, const Limb* exact, FixedWidth<N> width);
    int approximate_column(double* out, const Limb* exact, int width);
    template <class Width>
    void update_floats(std::size_t slot, Width width);
    template <class Width>
    int load_pivot_row(int from, int row, int leaving, Width width);
    template <class Width>
    int eliminate(int from, int to, int leaving, Width width);

    const Lanes* lanes_;
    std::shared_ptr<const ScaledMatrix> matrix_;
    int columns_, width_ = 1;
    ColumnSlots slots_;
    std::vector<Limb> vectors_, determinants_, entries_;
    std::vector<ColumnBounds> bounds_;
    std::vector<double> scaled_vectors_;
    std::vector<Approximation> approximations_;
    Doubles float_columns_;
    ProductComparer compare_products_;
    WorkCounter work_;
};

}  // namespace polypar
