// The simplex method in doubles, on a dense tableau that is carried from one LP to the next.
//
// It only proposes a cobasis, and proves nothing: a wrong one costs the caller time, and no more.
// The polyhedron is {x : constraints x >= 0, scale x = 1, fixed x = 0}. The matrix has the
// constraints, then the scale, then the fixed rows.
#pragma once

#include <vector>

#include "integers/rows.hpp"
#include "simd/lanes.hpp"

namespace polypar {

enum class LpEnd {
    optimal,     // or feasible, for `reach_feasible`
    negative,    // stopped early, at a vertex where the cost is negative
    unbounded,   // as the witness, a cobasic row, grows
    infeasible,  // the witness row cannot be satisfied
    lost,        // rounding errors have won
};

struct LpResult {
    LpEnd end;
    int witness = -1;
};

class FloatSimplex {
public:
    // Of the constraints, only the `active` ones count. The first cobasis prefers the rows in `start`.
    FloatSimplex(const Rows& matrix, int constraints, const std::vector<int>& active, const std::vector<int>& start);

    // Each column's row. Along a line of the polyhedron it is -1 - k, which holds coordinate k at zero.
    const std::vector<int>& cobasis() const { return cobasis_; }

    void activate(int row);
    // Computes the tableau afresh, with as many of these rows cobasic as are independent.
    void move_to(const std::vector<int>& rows);
    LpResult reach_feasible();
    // The `frozen` rows stay cobasic. `cost` has one row.
    LpResult descend(const Rows& cost, bool stops_when_negative, const std::vector<int>& frozen);
    // Iterative refinement (Gleixner, Steffy and Wolter): given each constraint's exact value at the vertex,
    // magnifies the violations that were too small for doubles, and pivots them away. False if that fails.
    bool repair(const Rows& slacks);

    // The vertex, rounded to integers.
    Rows point() const;
    // The active rows that are zero at the vertex, to within rounding.
    std::vector<int> tight_rows() const;
    // After a descent: the cobasic rows on which the cost depends, the scale among them.
    std::vector<int> cost_support() const;

private:
    // A column holds a vector's coordinates, then its cost, then its value at each active row.
    double* column(int j) { return &tableau_[std::size_t(j) * stride_]; }
    const double* column(int j) const { return &tableau_[std::size_t(j) * stride_]; }
    double* perturbed() { return column(n_); }
    int cost_slot() const { return n_; }
    int slot_count() const { return int(row_in_slot_.size()); }
    bool is_constraint(int row) const { return 0 <= row && row < constraints_; }
    bool is_edge(int j) const { return is_constraint(cobasis_[j]) && !is_frozen_[j]; }
    double length(int j) const;

    void load_row(int slot, const double* row);
    void pivot(int slot, int j);
    void pivot_in(int row);
    void refresh_if_stale();
    void perturb();
    LpResult dual_simplex();
    int steepest_edge() const;
    int blocking_slot(int j);

    const Lanes& lanes_;
    int n_, constraints_, stride_ = 0, vertex_ = -1, pivots_since_refresh_ = 0;
    std::vector<int> column_bits_, row_bits_, held_, row_in_slot_, slot_of_row_, cobasis_;
    std::vector<char> is_frozen_;
    std::vector<double> rows_, squared_lengths_;  // the rows are scaled to at most 1
    Doubles tableau_;
    unsigned random_ = 1;
};

}  // namespace polypar
