// A dictionary of integers of any length, for walks, which need few of a node's columns exactly.
//
// A pivot is made in doubles, each with a bound on its error. Only the pivot's column and the
// vertex's are computed exactly. Any other catches up, from the last level at which it was exact,
// when its doubles cannot decide something.
//
// An exact column is held in the shorter of two forms: as its vector, or, if the matrix has few
// more rows than columns, as its entries in the basic rows.
#pragma once

#include <cmath>
#include <optional>

#include "integers/approximation.hpp"
#include "integers/natural.hpp"
#include "pivoting/dictionary.hpp"
#include "pivoting/exact_columns.hpp"
#include "pivoting/scaled_matrix.hpp"

namespace polypar {

class LazyDictionary {
public:
    // The matrix is that of a walk: its last row's column is the vertex, and the row before is the cost.
    LazyDictionary(const Rows& matrix, const Lanes& lanes, const std::optional<Rows>& embedding);

    // Whether `append_column` gives the vector's image under the embedding.
    bool embeds() const { return holds_entries_; }
    const std::vector<int>& first_cobasis() const { return first_cobasis_; }
    int width() const { return exact_.width(); }
    std::size_t level_bytes() const { return columns_ * (2 * sizeof(double) * stride_ + exact_.column_bytes()); }

    // Valid until the column becomes exact, as `sign` and `minor` may make it.
    FloatColumn float_column(int level, int j) const {
        const std::size_t slot = slots_.of(level, j);
        return {floats(slot), states_[slot].error};
    }

    int sign(int level, int i, int j) {
        const double* entry = floats(slots_.of(level, j)) + i;
        if (is_nonzero(entry)) return *entry > 0 ? 1 : -1;
        return exact_sign(level, i, j);
    }

    int minor(int level, int i, int k, int j, int l) {
        const double *first = floats(slots_.of(level, j)), *second = floats(slots_.of(level, l));
        const double value = first[i] * second[k] - second[i] * first[k];
        // Twice the bound also covers the rounding here, as each error is at least 2^-52 of its value.
        const double error = 2 * (product_error(first + i, second + k) + product_error(second + i, first + k));
        if (std::abs(value) > error) return value > 0 ? 1 : -1;
        return exact_minor(level, i, k, j, l);
    }

    // To the next level, or within level 0, which overwrites level 1.
    bool pivot(int from, int to, int row, int leaving);

    // A positive multiple of the column's vector.
    void append_column(int level, int j, Rows& out);

private:
    struct State {
        bool is_exact = false;
        double error = 0;  // at least twice that of any of the column's doubles
    };

    struct Level {
        int row = no_row, column = 0;  // of the pivot that led here
        std::vector<int> cobasis;
        std::vector<int> positions;  // of an exact column's numbers that can be other than zero
    };

    // A column's values, followed by their errors. Rounding in the errors' own arithmetic is far
    // below the factor of two that every reader allows.
    double* floats(std::size_t slot) { return &floats_[2 * slot * stride_]; }
    const double* floats(std::size_t slot) const { return &floats_[2 * slot * stride_]; }
    bool is_nonzero(const double* entry) const { return std::abs(*entry) > 2 * entry[stride_]; }
    double product_error(const double* a, const double* b) const {
        return a[stride_] * (std::abs(*b) + b[stride_]) + b[stride_] * std::abs(*a);
    }

    void start_with_vectors();
    void start_with_entries(const Rows& matrix, const std::optional<Rows>& embedding);
    void allocate_level(int level);
    const std::vector<int>& positions(int level, int j);
    void descend(int from, int row, int leaving);
    void turn_pivot_column(int level);
    void pivot_floats(int level, int j);
    void make_exact(int level, int j);
    void copy_column(std::size_t out, std::size_t column, Limb fill);
    void refresh_floats(int level, int j);
    int approximate_column(double* out, std::size_t slot, const std::vector<int>& positions);
    const Limb* load_entry(int spare, std::size_t slot, int row);
    int exact_sign(int level, int i, int j);
    int exact_minor(int level, int i, int k, int j, int l);

    const Lanes& lanes_;
    ScaledMatrix matrix_;
    int columns_, stride_;
    bool holds_entries_;
    ColumnSlots slots_;
    ExactColumns exact_;
    Doubles floats_;
    std::vector<State> states_;
    std::vector<Level> levels_;
    std::vector<int> first_cobasis_;
    std::vector<int> position_bits_;  // each position's double is the number times 2^position_bits
    std::vector<double> position_scales_;  // those powers, unless some are extreme
    // Row j is what a unit of entry in row first_cobasis_[j] adds to the embedded vector.
    std::optional<SparseRows> vector_of_entries_;
    int vector_growth_ = 0;  // in bits, over the entries
    std::vector<Approximation> approximations_;
    std::vector<double> scaled_vector_;
    ProductComparer compare_products_;
    WorkCounter work_;
};

}  // namespace polypar
