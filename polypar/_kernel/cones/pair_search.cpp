// Builds the pattern trees, and queries them for each ray's adjacent rays.
#include "cones/pair_search.hpp"

#include <cstdlib>
#include <numeric>
#include <stdexcept>

#include "runtime/interrupt.hpp"
#include "runtime/stopwatch.hpp"
#include "simd/lanes.hpp"

namespace polypar {

// Scanning this many sets in a row costs about as much as descending further.
constexpr int leaf_size = 12;
// Enough sets to find a bit that splits a node about evenly; a poor choice costs only time.
constexpr int sample_size = 24;
// Reading the clock costs about as much as the query for an easy ray.
constexpr int rays_between_clock_reads = 4;

void PatternTree::build(const PairProblem& problem, int first, int last) {
    nodes.clear(), unions.clear();  // an earlier build may have been interrupted
    words_ = problem.words;
    members.resize(last - first);
    std::iota(members.begin(), members.end(), first);
    sets.assign(problem.sets.begin() + std::size_t(first) * words_, problem.sets.begin() + std::size_t(last) * words_);
    if (first < last) grow(0, last - first);
}

// Splits on the bit that comes nearest to halving a sample.
void PatternTree::grow(int first, int last) {
    const std::size_t node = nodes.size();
    const auto set = [&](int i) { return &sets[std::size_t(i) * words_]; };
    nodes.push_back({first, last, 0});
    unions.resize(unions.size() + words_);
    int middle = first;
    if (last - first > leaf_size) {
        count_work(std::size_t(last - first + limb_bits) * words_);
        static thread_local std::vector<int> counts;
        counts.assign(std::size_t(words_) * limb_bits, 0);
        int sampled = 0, best = 0;
        for (int i = first; i < last; i += 1 + (last - first) / sample_size, ++sampled)
            for (int w = 0; w < words_; ++w)
                for (Limb rest = set(i)[w]; rest; rest &= rest - 1) ++counts[w * limb_bits + __builtin_ctzll(rest)];
        for (int bit = 1; bit < int(counts.size()); ++bit)
            if (std::abs(2 * counts[bit] - sampled) < std::abs(2 * counts[best] - sampled)) best = bit;
        for (int i = first; i < last; ++i) {
            if (!(set(i)[best / limb_bits] >> best % limb_bits & 1)) continue;
            std::swap_ranges(set(i), set(i) + words_, set(middle));
            std::swap(members[i], members[middle++]);
        }
        // Sparse sets have no such bit, and a lopsided tree would be as deep as it is large.
        // So a split worse than 1 to 63 gives way to plain halves.
        if (std::min(middle - first, last - middle) <= (last - first) / 64) middle = (first + last) / 2;
    }
    if (middle > first) {
        grow(first, middle);
        const std::size_t second = nodes.size();
        grow(middle, last);
        for (int w = 0; w < words_; ++w)
            unions[node * words_ + w] = unions[(node + 1) * words_ + w] | unions[second * words_ + w];
    } else {
        for (int i = first; i < last; ++i)
            for (int w = 0; w < words_; ++w) unions[node * words_ + w] |= set(i)[w];
    }
    nodes[node].after = int(nodes.size());
}

PairSearch::PairSearch(PairProblem problem)
    : problem_(std::move(problem)), query_side_(!problem_.all_pairs && problem_.counts[1] < problem_.counts[0]) {
    const auto& counts = problem_.counts;
    if (problem_.words < 1 || *std::min_element(counts.begin(), counts.end()) < 0 ||
        problem_.slots.size() != std::size_t(counts[0]) + counts[1] + counts[2] ||
        problem_.sets.size() != problem_.slots.size() * problem_.words)
        throw std::invalid_argument("the sets do not fit their counts");
}

void PairSearch::build_tree(int side) {
    const std::lock_guard lock(building_[side]);
    if (is_built_[side]) return;
    const int first = std::accumulate(problem_.counts.begin(), problem_.counts.begin() + side, 0);
    trees_[side].build(problem_, first, first + problem_.counts[side]);
    is_built_[side] = true;
}

// The search is inlined whole, so that it is compiled both with and without the popcnt instruction.
#define INLINED __attribute__((always_inline)) inline

// One thread's state during `PairSearch::find`. A witness is a third ray that lies on all the rows
// that a pair shares, and so proves that the pair is not adjacent.
struct PairFinder {
    PairSearch& search;
    std::vector<int>& pairs;
    std::vector<int> candidates = {};
    std::vector<Limb> witnesses = {};
    std::vector<int> witness_rays = {};
    WorkCounter work = {};
    // Recent witnesses are scanned before the trees, so their list must stay cheaper than a query.
    static constexpr std::size_t most_witnesses = 64;

    template <class Words>
    static INLINED int count_shared(const Limb* a, const Limb* b, Words words) {
        int count = 0;
        for (int w = 0; w < words; ++w) count += __builtin_popcountll(a[w] & b[w]);
        return count;
    }

    template <class Words>
    static INLINED bool covers(const Limb* larger, const Limb* smaller, Words words) {
        Limb missing = 0;
        for (int w = 0; w < words; ++w) missing |= smaller[w] & ~larger[w];
        return !missing;
    }

    // Calls `found` on each member whose set passes `test`, until that returns true.
    template <class Words, class Test, class Found>
    static INLINED bool query(const PatternTree& tree, Words words, Test test, Found found) {
        for (int at = 0, end = int(tree.nodes.size()); at < end;) {
            const PatternTree::Node& node = tree.nodes[at];
            if (!test(&tree.unions[std::size_t(at) * words])) {
                at = node.after;
            } else if (node.after == ++at) {
                for (int i = node.first; i < node.last; ++i)
                    if (test(&tree.sets[std::size_t(i) * words]) && found(i)) return true;
            }
        }
        return false;
    }

    // A witness against one of the query ray's pairs is likely to be one against the next.
    template <class Words>
    INLINED bool has_third_ray(const Limb* common, int query_ray, int partner, Words words) {
        for (std::size_t i = witness_rays.size(); i-- > 0;)
            if (covers(&witnesses[i * words], common, words) && witness_rays[i] != partner) return true;
        for (const int side : {2, 1 - search.query_side_, search.query_side_}) {
            const PatternTree& tree = search.tree(side);
            work.add(tree.nodes.size());
            const auto test = [&](const Limb* set) { return covers(set, common, words); };
            const auto found = [&](int i) {
                if (tree.members[i] == query_ray || tree.members[i] == partner) return false;
                if (witness_rays.size() == most_witnesses) {
                    witness_rays.erase(witness_rays.begin(), witness_rays.begin() + most_witnesses / 2);
                    witnesses.erase(witnesses.begin(), witnesses.begin() + most_witnesses / 2 * words);
                }
                witness_rays.push_back(tree.members[i]);
                witnesses.insert(witnesses.end(), &tree.sets[std::size_t(i) * words], &tree.sets[std::size_t(i) * words] + words);
                return true;
            };
            if (query(tree, words, test, found)) return true;
        }
        return false;
    }

    template <class Words>
    INLINED void find_partners(int position, int other_side, Words words) {
        const PairProblem& problem = search.problem_;
        const int side = search.query_side_, least = problem.least_shared;
        const int query_ray = position + (side ? problem.counts[0] : 0);
        const Limb* own = &problem.sets[std::size_t(query_ray) * words];
        const PatternTree& others = search.tree(other_side);
        work.add(others.sets.size() + 1);
        candidates.clear(), witnesses.clear(), witness_rays.clear();
        query(others, words,
              [&](const Limb* set) __attribute__((always_inline)) { return count_shared(set, own, words) >= least; },
              [&](int i) { return candidates.push_back(i), false; });
        auto common = scratch(words);
        for (const int i : candidates) {
            const int partner = others.members[i];
            int slots[2] = {problem.slots[query_ray], problem.slots[partner]};
            const auto slot_of = [](int slot) { return slot < 0 ? ~slot : slot; };
            if (problem.all_pairs && slot_of(slots[1]) <= slot_of(slots[0])) continue;
            // If either ray lies on only n - 1 rows, they are independent, and any n - 2 make an edge.
            if (slots[0] >= 0 && slots[1] >= 0) {
                for (int w = 0; w < words; ++w) common[w] = own[w] & others.sets[std::size_t(i) * words + w];
                if (has_third_ray(common.data(), query_ray, partner, words)) continue;
            }
            for (const int slot : {slots[side], slots[1 - side]}) pairs.push_back(slot_of(slot));
        }
    }

    INLINED void find_partners(int position) {
        const int words = search.problem_.words, opposite = 1 - search.query_side_;
        for (int side = search.problem_.all_pairs ? 0 : opposite; side <= opposite; ++side) {
            if (words == 1)
                find_partners(position, side, FixedWidth<1>{});
            else if (words == 2)
                find_partners(position, side, FixedWidth<2>{});
            else
                find_partners(position, side, words);
        }
    }

    void find_portably(int position) { find_partners(position); }
#ifdef __x86_64__
    __attribute__((target("popcnt")))
#endif
    void find_with_popcount(int position) { find_partners(position); }
};

int PairSearch::find(int first, int last, double seconds, std::vector<int>& pairs) {
    if (first < 0 || last > size()) throw std::out_of_range("no such ray");
    const Stopwatch stopwatch;
    const bool has_popcount = std::strcmp(current_lanes().name, "portable") != 0;
    // The second thread to arrive would only wait for the first's tree, so it builds the others.
    const auto is_degenerate = [](int slot) { return slot >= 0; };
    if (calls_begun_++ == 1 && std::any_of(problem_.slots.begin(), problem_.slots.end(), is_degenerate))
        tree(2), tree(query_side_);
    PairFinder finder{*this, pairs};
    while (first < last) {
        has_popcount ? finder.find_with_popcount(first) : finder.find_portably(first);
        if (++first % rays_between_clock_reads == 0 && stopwatch.seconds() >= seconds) break;
    }
    return first;
}

}  // namespace polypar
