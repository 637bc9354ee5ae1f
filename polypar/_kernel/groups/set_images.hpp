// The images of a set of points under a group: a canonical one, and all of them.
#pragma once

#include "groups/group.hpp"
#include "integers/rows.hpp"

namespace polypar {

// Searches the chain as nauty searches its tree. A node is a coset; its children are ranked by how
// their images meet the next level's orbits, and only the best are followed. Two leaves with the
// same image give an element of the set's stabiliser, which prunes other children.
class CanonicalImage {
public:
    // Under the group of the chain's level `first`.
    CanonicalImage(Group& group, const PointSet& set, int first = 0);

    const PointSet& image() const { return best_image_; }
    // Takes the set to its image.
    Permutation mover() const { return product(best_path_, group_.depth()); }
    // They generate the set's stabiliser.
    const std::vector<Permutation>& stabilisers() const { return stabilisers_; }

private:
    // Returns the level at which the search goes on.
    int visit(int level, const PointSet& set);
    int reach_leaf(PointSet set);
    Permutation product(const std::vector<int>& path, int end) const;
    std::vector<Point> classes_of_children(int level) const;

    Group& group_;
    int first_;
    bool has_best_ = false;
    std::vector<int> path_, best_path_;  // for each level, a place in its orbit
    std::vector<std::uint16_t> best_ranks_;
    PointSet best_image_;
    std::vector<Permutation> stabilisers_;
};

// Walks the orbit of a facet, in memory that does not grow with the orbit.
//
// `slacks` is one row: the facet's value at each point. The result has each image's values at the
// `basis` points, for about `most` images. The `stack` has nodes of degree + 2 numbers: a level,
// whether the stabiliser is known to be trivial, and the inverse of a permutation.
Rows walk_orbit(Group& group, const Rows& slacks, const std::vector<int>& basis, std::vector<Point>& stack, std::size_t most);

}  // namespace polypar
