// The children of any cobasis of an arrangement (Avis and Fukuda, section 3).
//
// A node's parent comes from the criss-cross rule. Take the least row that is infeasible. If it
// is basic, with a negative slack, swap it for the least cobasic row that raises it. If it is
// cobasic, and lowers the cost, swap it for the least basic row that it lowers. Slacks are
// perturbed as for polytopes, so even a degenerate root is the only optimal cobasis.
#pragma once

#include "tree_node.hpp"

namespace polypar {

class CrissCrossRule {
public:
    CrissCrossRule(int constraints, const Lanes&) : rows_(constraints), sides_(constraints) {}

    template <class Dictionary>
    bool expand(Dictionary& dictionary, int level, Node& node) {
        const bool reports = find_sides(dictionary, level, node);
        for (int j = 0; j < node.columns(); ++j)
            if (j != node.vertex()) add_children(dictionary, level, node, j);
        return reports;
    }

private:
    template <class Dictionary>
    bool find_sides(Dictionary& dictionary, int level, const Node& node) {
        const Image slacks = dictionary.image(level, node.vertex());
        int unsure = 0;
        for (int i = 0, end = rows_; i < end; ++i) {
            const int side = (slacks.values[i] > slacks.error) - (slacks.values[i] < -slacks.error);
            sides_[i] = side, unsure += !side;
        }
        bool reports = true;
        for (int i = 0; unsure >= node.columns() && i < rows_; ++i) {
            if (sides_[i] || std::count(node.cobasis.begin(), node.cobasis.end(), i)) continue;
            if ((sides_[i] = dictionary.sign(level, i, node.vertex()))) continue;
            const int inherited = sign_from_cobasis(dictionary, level, node, i);
            sides_[i] = inherited ? inherited : 1, reports &= !inherited;
        }
        return reports;
    }

    // Proposition 3.2, with the rest of the rule checked on what is left.
    template <class Dictionary>
    void add_children(Dictionary& dictionary, int level, Node& node, int column) {
        const int own = node.cobasis[column], cost = dictionary.sign(level, rows_, column);
        bool as_basic = true, as_cobasic = cost > 0;  // how the child's least infeasible row stands
        for (int i = 0; i < own && (as_basic || as_cobasic); ++i) {
            if (!sides_[i] || (sides_[i] > 0 && !as_cobasic)) continue;
            const int rate = dictionary.sign(level, i, column);
            as_basic &= sides_[i] > 0 || rate < 0, as_cobasic &= rate <= 0;
        }
        if (!as_basic && !as_cobasic) return;
        refuter_ = no_row;
        for (int row = 0; row < rows_; ++row) {
            if (!sides_[row] || (sides_[row] < 0 && (!as_cobasic || row > own))) continue;
            const int rate = dictionary.sign(level, row, column);
            const bool fits = rate > 0 ? as_basic && sides_[row] > 0 && (row > own || cost >= 0) &&
                                             is_first_to_raise(dictionary, level, node, {row, column})
                                       : rate < 0 && as_cobasic;
            if (fits && is_feasible_below(dictionary, level, node, {row, column}, rate, rate > 0 ? own : row))
                node.children.push_back({row, column});
        }
    }

    template <class Dictionary>
    static bool is_first_to_raise(Dictionary& dictionary, int level, const Node& node, Pivot step) {
        for (const int* j = node.order.data(); node.cobasis[*j] < step.row; ++j)
            if (*j != step.column && dictionary.sign(level, step.row, *j) < 0) return false;
        return true;
    }

    // Whether the pivot, whose entry has sign `rate`, leaves the other rows below `limit` feasible.
    template <class Dictionary>
    bool is_feasible_below(Dictionary& dictionary, int level, const Node& node, Pivot step, int rate, int limit) {
        const auto fails = [&](int i) {
            return sides_[i] && i != step.row && slack_after(dictionary, level, node, step, i) != rate;
        };
        if (refuter_ != no_row && refuter_ < limit && fails(refuter_)) return false;
        for (const int* j = node.order.data(); node.cobasis[*j] < limit; ++j)
            if (*j != step.column && dictionary.minor(level, rows_, step.row, *j, step.column) == -rate) return false;
        for (int i = 0; i < limit; ++i)
            if (fails(i)) return refuter_ = i, false;
        return true;
    }

    // The sign of row i's perturbed slack after the pivot, times that of the pivot entry.
    template <class Dictionary>
    static int slack_after(Dictionary& dictionary, int level, const Node& node, Pivot step, int i) {
        if (const int sign = dictionary.minor(level, i, step.row, node.vertex(), step.column)) return sign;
        const int rate = dictionary.sign(level, i, step.column);
        const int first = rate ? std::min(i, step.row) : i;  // the first row whose own epsilon shows
        for (const int* j = node.order.data(); node.cobasis[*j] < first; ++j)
            if (*j != step.column)
                if (const int sign = dictionary.minor(level, i, step.row, *j, step.column)) return -sign;
        return first == i ? dictionary.sign(level, step.row, step.column) : -rate;
    }

    int rows_, refuter_ = no_row;
    std::vector<int> sides_;  // the sign of each perturbed slack, and 0 for a cobasic row
};

}  // namespace polypar
