// The extreme rays of a pointed cone, kept up to date as rows cut it: one step of the double
// description method is `split`, then finding the adjacent pairs, `join`ing them, and `finish`.
#pragma once

#include <memory>

#include "lowest_terms.hpp"
#include "pair_search.hpp"

namespace polypar {

class ConeBuilder {
public:
    // `incidence` gives, for each ray, a count and then that many labels of rows that are zero on it.
    ConeBuilder(const Rows& rays, const std::vector<int>& incidence);

    std::size_t size() const { return slots_.size() - free_.size() - joined_.size(); }
    std::size_t bytes() const;
    int columns() const { return rays_.columns; }
    Rows rays() const;
    std::vector<int> incidence() const;

    struct Sides {
        std::size_t negative, zero, positive;
    };
    // Sorts the rays by the sign of the one row in `row`.
    Sides split(const Rows& row);
    std::shared_ptr<PairSearch> pair_search(bool all_pairs = false) const;
    // Makes new rays, which wait unseen until `finish`. `pairs` are (negative, positive) slots, as a PairSearch finds them.
    void join(const std::vector<int>& pairs, int label);
    void finish(int label);
    // The same pairs for a builder made from `rays` and `incidence`, whose slots have no gaps.
    std::vector<int> renumbered(std::vector<int> pairs) const;
    // A whole step at once. A row that cuts nothing is recorded only if `keep_redundant`.
    void cut(const Rows& row, int label, bool keep_redundant);

    // All adjacent pairs of slots.
    std::vector<int> edges();

    // A ray that no earlier call returned, with the labels on it; false if there is none.
    bool take_fresh(Rows& ray, std::vector<int>& labels);

private:
    struct Slot {
        std::vector<int> labels;
        bool is_live = false, is_fresh = false;
    };

    void make_room(const Rows& rays);
    int store(const Limb* ray, int width);
    void admit_joined();
    const Limb* value_at(int slot);

    Rows rays_, row_;
    int bits_ = 0, bits_at_split_ = 0, most_label_ = 0;
    std::size_t label_count_ = 0;
    std::vector<Slot> slots_;
    std::vector<double> doubles_;
    std::vector<int> free_, fresh_, joined_, negative_, zero_, positive_;

    std::unique_ptr<SparseRows> sparse_row_;
    int value_width_ = 1;
    std::vector<Limb> value_, widened_;
};

}  // namespace polypar
