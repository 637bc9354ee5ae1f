// Lexicographic reverse search over the vertices of a polytope (Avis and Fukuda).
//
// The matrix has m constraint rows, then the cost row, then the scale row; the polytope is
// {x : constraints(x) >= 0, scale(x) = 1}. Constraint i is relaxed by epsilon^i, which makes the
// polytope simple. The last n - 1 constraints are the root's cobasis and the cost is their sum.
// A node's parent is one simplex step away: the least cobasic row that lowers the cost leaves.
#pragma once

#include <memory>

#include "rows.hpp"

namespace polypar {

struct WalkBudget {
    long long nodes;
    double seconds;
    std::size_t bytes;  // of vertices found
};

class TreeWalk {
public:
    explicit TreeWalk(Rows matrix);
    ~TreeWalk();

    // `open` is a stack of nodes, n - 1 row numbers each. Visits their subtrees, at least one
    // node, until the budget is spent, and leaves the subtrees not entered on the stack.
    // Returns the number of nodes visited.
    long long explore(std::vector<int>& open, const WalkBudget& budget, Rows& vertices);

    int columns() const { return matrix_.columns; }
    int width() const;  // limbs an integer, or 0 while doubles hold them

private:
    struct Walkers;
    Rows matrix_;
    std::unique_ptr<Walkers> walkers_;
};

}  // namespace polypar
