// A dictionary of integers of any length, for walks, which need few of a node's columns exactly.
//
// A pivot is made in doubles, each with a bound on its error. Only the pivot's column and the
// vertex's are computed exactly. Any other catches up, from the last level at which it was exact,
// when its doubles cannot decide something.
//
// A column is held in the shorter of two forms. Either its vector is exact, and every row has a
// double. Or, if the matrix has few more rows than columns, both numbers and doubles are its entries
// in the basic rows. The cost's comes last, and then the determinant, which is its own row's entry.
#pragma once

#include <cmath>
#include <optional>

#include "integers/approximation.hpp"
#include "integers/digit_rows.hpp"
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

    friend RowList float_rows(const LazyDictionary& dictionary, int level) {
        if (!dictionary.holds_entries_) return {};
        return {dictionary.levels_[level].labels.data(), dictionary.exact_.length() - 1};
    }

    int sign(int level, int i, int j) {
        i = place(level, i);
        const double* entry = floats(slots_.of(level, j)) + i;
        if (is_nonzero(entry)) return *entry > 0 ? 1 : -1;
        return exact_sign(level, i, j);
    }

    int minor(int level, int i, int k, int j, int l) { return minor_at(level, place(level, i), place(level, k), j, l); }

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
        int place = no_row, column = 0;  // of the pivot that led here
        std::vector<int> cobasis;
        std::vector<int> labels;  // the coordinate or row that each number of an exact column stands for
        std::vector<int> places;  // of the basic rows, in columns of entries
    };

    struct FloatPivot {  // the entry's reciprocal, and one that is at least the true reciprocal
        double inverse, upper_inverse, error;
    };

    // A column's values, followed by their errors. Rounding in the errors' own arithmetic is far
    // below the factor of two that every reader allows.
    double* floats(std::size_t slot) { return &floats_[2 * slot * stride_]; }
    const double* floats(std::size_t slot) const { return &floats_[2 * slot * stride_]; }
    bool is_nonzero(const double* entry) const { return std::abs(*entry) > 2 * entry[stride_]; }
    double product_error(const double* a, const double* b) const {
        return a[stride_] * (std::abs(*b) + b[stride_]) + b[stride_] * std::abs(*a);
    }

    // The private functions take a row's place in a column where the public ones take the row.
    int place(int level, int row) const { return holds_entries_ ? levels_[level].places[row] : row; }

    int bits_of_entries(std::size_t slot) { return std::max(exact_.bits(slot), signed_bits(exact_.determinant(slot), width())); }

    int minor_at(int level, int i, int k, int j, int l) {
        const double *first = floats(slots_.of(level, j)), *second = floats(slots_.of(level, l));
        const double value = first[i] * second[k] - second[i] * first[k];
        // Twice the bound also covers the rounding here, as each error is at least 2^-52 of its value.
        const double error = 2 * (product_error(first + i, second + k) + product_error(second + i, first + k));
        if (std::abs(value) > error) return value > 0 ? 1 : -1;
        return exact_minor(level, i, k, j, l);
    }

    void start_with_vectors();
    void start_with_entries(const Rows& matrix, const std::optional<Rows>& embedding);
    void allocate_level(int level);
    void descend(int from, int row, int leaving);
    void turn_pivot_column(int level, int row);
    bool pivot_floats(std::size_t slot, std::size_t old, const double* pivot, int place, const FloatPivot& entry);
    void make_exact(int level, int j);
    void copy_column(std::size_t out, std::size_t column, Limb fill);
    void refresh_floats(int level, int j);
    int approximate_column(double* out, std::size_t slot, const std::vector<int>& labels, int bits);
    const Limb* load_entry(int spare, std::size_t slot, int place);
    int exact_sign(int level, int i, int j);
    int exact_minor(int level, int i, int k, int j, int l);

    const Lanes& lanes_;
    ScaledMatrix matrix_;
    bool holds_entries_;
    int columns_, stride_;
    ColumnSlots slots_;
    ExactColumns exact_;
    Doubles floats_;
    std::vector<State> states_;
    std::vector<Level> levels_;
    std::vector<int> first_cobasis_;
    std::vector<int> label_bits_;       // each label's double is the number times 2^label_bits
    std::vector<double> label_scales_;  // those powers, unless some are extreme
    // Row j is what a unit of entry in row first_cobasis_[j] adds to the embedded vector.
    std::optional<SparseRows> vector_of_entries_;
    std::optional<DigitRows> dense_vector_of_entries_;  // in its stead, where that is quicker
    std::vector<Multiple> multiples_;
    int vector_growth_ = 0;  // in bits, over the entries
    std::vector<Approximation> approximations_;
    std::vector<double> scaled_vector_;
    ProductComparer compare_products_;
    WorkCounter work_;
};

}  // namespace polypar
