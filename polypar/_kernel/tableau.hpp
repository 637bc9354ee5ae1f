// One exact dictionary that Python pivots step by step.
#pragma once

#include "ratio_test.hpp"
#include "wide_dictionary.hpp"

namespace polypar {

class Tableau {
public:
    // The first `constraints` rows take part in ratio tests and searches; the rest ride along.
    Tableau(const Rows& matrix, int constraints)
        : dictionary_(matrix, current_lanes()), ratios_(constraints, current_lanes()),
          rows_(int(matrix.size())), constraints_(constraints), cobasis_(matrix.columns, no_row) {
        if (constraints < 0 || constraints > rows_) throw std::out_of_range("no such row");
    }

    int columns() const { return int(cobasis_.size()); }
    const std::vector<int>& cobasis() const { return cobasis_; }

    void exchange(int row, int column) {
        if (!dictionary_.sign(0, checked_row(row), checked_column(column)))
            throw std::invalid_argument("the pivot is zero");
        dictionary_.pivot(0, 0, row, column);
        cobasis_[column] = row;
    }

    // Makes each of `rows` cobasic that is independent of the cobasic ones, and returns those.
    std::vector<int> extend(const std::vector<int>& rows) {
        std::vector<int> taken;
        for (const int row : rows) {
            for (int j = 0; j < columns(); ++j) {
                if (cobasis_[j] != no_row || !dictionary_.sign(0, checked_row(row), j)) continue;
                exchange(row, j);
                taken.push_back(row);
                break;
            }
        }
        return taken;
    }

    Rows row(int i) {
        Rows entries(columns());
        for (int j = 0; j < columns(); ++j)
            entries.append(dictionary_.entry(0, checked_row(i), j), 1, dictionary_.width());
        return entries;
    }

    Rows vectors() const {
        Rows all(columns());
        for (int j = 0; j < columns(); ++j) dictionary_.append_column(0, j, all);
        return all;
    }

    Rows express(const Rows& forms) const { return SparseRows(vectors()).apply(forms); }

    std::vector<int> rows_with_sign(int column, int sign) {
        std::vector<int> rows;
        for (int i = 0; i < constraints_; ++i)
            if (dictionary_.sign(0, i, checked_column(column)) == sign) rows.push_back(i);
        return rows;
    }

    // A row that is negative in the column, by about the most for its length; or no_row.
    int lowest_row(int column) {
        const double* values = dictionary_.image(0, checked_column(column)).values;
        const int lowest = int(std::min_element(values, values + constraints_) - values);
        if (lowest < constraints_ && dictionary_.sign(0, lowest, column) < 0) return lowest;
        const std::vector<int> negative = rows_with_sign(column, -1);
        return negative.empty() ? no_row : negative.front();
    }

    // Fixes the perturbation that `leaving_row` uses, as one that keeps this cobasis feasible.
    void anchor() { anchor_ = cobasis_; }

    int leaving_row(int vertex, int column) {
        ratios_.stand_at(dictionary_, 0, checked_column(vertex), cobasis_.data(), columns());
        const int count = ratios_.blocking_rows(dictionary_, checked_column(column));
        if (count < 2) return count ? *ratios_.found() : no_row;
        const auto rank = [&](int row) {
            return row + rows_ * int(std::count(anchor_.begin(), anchor_.end(), row));
        };
        std::stable_partition(ratios_.found(), ratios_.found() + count,
                              [&](int row) { return rank(row) == row; });
        std::vector<int> order;
        for (int j = 0; j < columns(); ++j)
            if (j != vertex && cobasis_[j] != no_row && cobasis_[j] < constraints_) order.push_back(j);
        std::sort(order.begin(), order.end(),
                  [&](int j, int k) { return rank(cobasis_[j]) < rank(cobasis_[k]); });
        order.push_back(vertex);
        return ratios_.break_tie(dictionary_, count, column, cobasis_.data(), order.data(), rank);
    }

private:
    int checked_row(int i) const {
        if (i < 0 || i >= rows_) throw std::out_of_range("no such row");
        return i;
    }
    int checked_column(int j) const {
        if (j < 0 || j >= columns()) throw std::out_of_range("no such column");
        return j;
    }

    WideDictionary dictionary_;
    RatioTest ratios_;
    int rows_, constraints_;
    std::vector<int> cobasis_, anchor_;
};

}  // namespace polypar
