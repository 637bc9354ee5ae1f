// The square system of an LP's cobasis, with its bounds on single variables substituted.
//
// What is left, the nucleus, has a row for each other cobasic row. It is often far smaller than the
// whole: in predictive control, four rows of forty.
#pragma once

#include <optional>

#include "integers/rows.hpp"

namespace polypar {

class BasisSystem {
public:
    // `cobasis` lists rows of the matrix, or -1 - k for coordinate k. Its first row is the one that
    // is positive at the point sought; all others are zero there.
    BasisSystem(const Rows& matrix, const std::vector<int>& cobasis);

    // Its first row stands for the cobasis's first, and its first column for coordinate 0.
    const Rows& nucleus() const { return nucleus_; }
    // A linear form on the nucleus's columns.
    Rows reduced(const Rows& forms) const;
    // The point for a solution of the nucleus.
    Rows expanded(const Rows& solution) const;
    // The rows of the cobasis whose y is negative, and those whose y is positive, where cost = sum of
    // y[i] times row i. `multipliers` is the one row (d, z), d > 0, with d reduced(cost) = sum of z[i]
    // times nucleus row i.
    std::pair<std::vector<int>, std::vector<int>> multiplier_signs(const Rows& cost, const Rows& multipliers) const;

    // These solve a small nucleus. They give nothing if it is singular.
    int size() const { return nucleus_.columns; }
    std::optional<Rows> solution() const;
    std::optional<Rows> multipliers(const Rows& cost) const;

private:
    struct Bound {
        int row, column, sign;  // the sign is its coefficient's
    };
    std::vector<Bound> bounds_;
    std::vector<int> dense_rows_, free_columns_;
    Rows dense_, origin_, nucleus_;  // all bounds hold at `origin_`, whose free coordinates are zero
};

}  // namespace polypar
