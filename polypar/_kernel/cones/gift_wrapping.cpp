#include "cones/gift_wrapping.hpp"

#include <stdexcept>

#include "pivoting/tableau.hpp"
#include "runtime/interrupt.hpp"

namespace polypar {
namespace {

std::vector<int> least_short_ratios(const Limb* above, const Limb* below, const std::vector<int>& points) {
    std::vector<int> least;
    SignedLimb top = 1, bottom = 0;
    for (const int point : points) {
        const SignedDoubleLimb own = SignedDoubleLimb(SignedLimb(above[point])) * bottom;
        const SignedDoubleLimb best = SignedDoubleLimb(top) * SignedLimb(below[point]);
        if (own < best) least.clear(), top = SignedLimb(above[point]), bottom = SignedLimb(below[point]);
        if (own <= best) least.push_back(point);
    }
    return least;
}

Rows column_of(const Rows& rows, std::size_t row, const std::vector<int>& points) {
    Rows column(1);
    for (const int point : points) column.append(rows.at(row, point), 1, rows.width);
    return column;
}

}  // namespace

std::vector<std::vector<int>> wrap_around(const Rows& facet, const Rows& ridges) {
    std::vector<int> on, off;
    if (facet.size() == 1 && facet.columns == ridges.columns)
        for (int point = 0; point < facet.columns; ++point) (sign_of(facet.at(0, point), facet.width) ? off : on).push_back(point);
    if (off.empty()) throw std::invalid_argument("the facet does not fit the ridges");
    const Rows below = column_of(facet, 0, off);
    std::vector<std::vector<int>> facets(ridges.size());
    for (std::size_t ridge = 0; ridge < facets.size(); ++ridge) {
        std::vector<int>& points = facets[ridge];
        if (facet.width == 1 && ridges.width == 1) points = least_short_ratios(ridges.at(ridge), facet.at(0), off);
        else
            for (const auto place : least_ratios(column_of(ridges, ridge, off), below)) points.push_back(off[place]);
        for (const int point : on)
            if (!sign_of(ridges.at(ridge, point), ridges.width)) points.push_back(point);
        count_work(facet.columns);
    }
    return facets;
}

}  // namespace polypar
