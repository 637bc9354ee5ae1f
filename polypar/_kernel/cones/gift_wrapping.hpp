// Turning a facet's hyperplane about its ridges until it meets further points.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

// `facet` is one row: the facet's value at each point. Each row of `ridges` likewise has the values
// of a form that is zero on a ridge, and positive on the rest of the facet.
// Returns, for each ridge, the points on the other facet through it.
std::vector<std::vector<int>> wrap_around(const Rows& facet, const Rows& ridges);

}  // namespace polypar
