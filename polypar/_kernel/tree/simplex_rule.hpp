// The children of a feasible cobasis. A node's parent is one simplex step away: the least
// cobasic row that lowers the cost leaves, and the lexicographic ratio test says which enters.
#pragma once

#include "pivoting/ratio_test.hpp"
#include "tree/tree_node.hpp"

namespace polypar {

class SimplexRule {
public:
    SimplexRule(int constraints, const Lanes& lanes) : cost_row_(constraints), ratios_(constraints, lanes) {}

    // Fills in the node's children. Returns whether this cobasis is the one to report its vertex.
    template <class Dictionary>
    bool expand(Dictionary& dictionary, int level, Node& node) {
        const bool reports = stand_at(dictionary, level, node);
        for (int j = 0; j < node.columns(); ++j) {
            if (j == node.vertex() || dictionary.sign(level, cost_row_, j) <= 0) continue;
            const Pivot step{entering_row(dictionary, node, j), j};
            if (is_reverse_pivot(dictionary, level, node, step)) node.children.push_back(step);
        }
        return reports;
    }

    // Prepares for `entering_row`. Returns whether this cobasis is the one to report its vertex.
    template <class Dictionary>
    bool stand_at(Dictionary& dictionary, int level, const Node& node) {
        ratios_.set_vertex(dictionary, level, node.vertex(), node.cobasis.data(), node.columns());
        const int* degenerate = ratios_.found();
        return std::none_of(degenerate, degenerate + ratios_.degenerate_rows(dictionary), [&](int row) {
            return sign_from_cobasis(dictionary, level, node, row);
        });
    }

    template <class Dictionary>
    int entering_row(Dictionary& dictionary, const Node& node, int j) {
        const int count = ratios_.blocking_rows(dictionary, j);
        if (!count) throw std::invalid_argument("the walk needs a bounded polytope and its own nodes");
        return ratios_.break_tie(dictionary, count, j, node.cobasis.data(), node.order.data(), [](int i) { return i; });
    }

private:
    // Whether the simplex rule would undo this pivot. Afterwards the pivot's row lowers the cost,
    // so it would unless a lesser row does too.
    template <class Dictionary>
    bool is_reverse_pivot(Dictionary& dictionary, int level, const Node& node, Pivot step) const {
        for (const int* j = node.order.data(); node.cobasis[*j] < step.row; ++j)
            if (*j != step.column && dictionary.minor(level, step.row, cost_row_, *j, step.column) < 0) return false;
        return true;
    }

    int cost_row_;
    RatioTest ratios_;
};

}  // namespace polypar
