// The facets of a small cone {x : rows x >= 0} whose entries are known only in doubles.
#pragma once

#include <vector>

namespace polypar {

// `rows` holds the matrix row by row, and each entry in column j is within errors[j] of the
// truth. Walks the cone's rays in floating point and proves each to be a simple ray of the true
// cone, so a result is exact. Returns no rows where the proof fails, as on any degenerate cone.
std::vector<int> simple_facets(const std::vector<double>& rows, const std::vector<double>& errors);

}  // namespace polypar
