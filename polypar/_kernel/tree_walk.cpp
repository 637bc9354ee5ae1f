#include "tree_walk.hpp"

#include <chrono>
#include <numeric>
#include <optional>

#include "ratio_test.hpp"
#include "small_dictionary.hpp"
#include "wide_dictionary.hpp"

namespace polypar {
namespace {

class Meter {
public:
    long long nodes = 0;

    Meter(const WalkBudget& budget, const Rows& vertices) : budget_(budget), vertices_(vertices) {}

    bool is_spent() {
        if (!nodes) return false;
        if (nodes >= budget_.nodes || vertices_.limbs.size() * sizeof(Limb) >= budget_.bytes) return true;
        if (nodes < next_look_) return false;
        // The clock costs as much as a small node, so look less often as nodes add up.
        next_look_ = nodes + std::min(nodes / 8, 64LL);
        return std::chrono::duration<double>(Clock::now() - start_).count() >= budget_.seconds;
    }

private:
    using Clock = std::chrono::steady_clock;
    const WalkBudget& budget_;
    const Rows& vertices_;
    Clock::time_point start_ = Clock::now();
    long long next_look_ = 0;
};

enum class Outcome { carry_on, budget_spent, overflow };

template <class Dictionary>
class Walker {
public:
    Walker(const Rows& matrix, const Lanes& lanes)
        : dictionary_(matrix, lanes), columns_(matrix.columns), cost_row_(int(matrix.size()) - 2),
          ratios_(cost_row_, lanes), path_(1, Node(columns_)) {}

    int width() const { return dictionary_.width(); }

    Outcome explore(std::vector<int>& open, Meter& meter, Rows& vertices) {
        while (!open.empty()) {
            if (meter.is_spent()) return Outcome::budget_spent;
            const auto top = open.end() - (columns_ - 1);
            if (!move_to(top, open.end())) return Outcome::overflow;
            open.erase(top, open.end());
            const Outcome outcome = walk_subtree(open, meter, vertices);
            if (outcome != Outcome::carry_on) return outcome;
        }
        return Outcome::carry_on;
    }

private:
    struct Pivot {
        int row, column;
    };
    struct Node {
        explicit Node(int columns) : cobasis(columns, no_row), order(columns) {}
        std::vector<int> cobasis;  // by column
        std::vector<int> order;    // columns by increasing row, so the vertex's column is last
        std::vector<Pivot> children;
    };
    static constexpr std::size_t stack_bytes = 16 << 20;

    template <class Iterator>
    bool move_to(Iterator begin, Iterator end) {
        wanted_.assign(1, cost_row_ + 1);
        wanted_.insert(wanted_.end(), begin, end);
        Node& node = path_[0];
        if (!install(dictionary_, node.cobasis.data(), columns_, wanted_)) return false;
        std::iota(node.order.begin(), node.order.end(), 0);
        std::sort(node.order.begin(), node.order.end(),
                  [&](int j, int k) { return node.cobasis[j] < node.cobasis[k]; });
        return true;
    }

    Outcome walk_subtree(std::vector<int>& open, Meter& meter, Rows& vertices) {
        const int deepest = int(std::max<std::size_t>(stack_bytes / dictionary_.level_bytes(), 2));
        for (int level = 0;; ++level) {
            visit(level, vertices);
            ++meter.nodes;
            while (path_[level].children.empty())
                if (--level < 0) return Outcome::carry_on;
            const bool spent = meter.is_spent();
            if (spent || level == deepest || !descend(level)) {
                unwind(level, open);
                if (spent) return Outcome::budget_spent;
                return level == deepest ? Outcome::carry_on : Outcome::overflow;
            }
        }
    }

    bool descend(int level) {
        if (level + 1 == int(path_.size())) path_.emplace_back(columns_);
        Node &parent = path_[level], &child = path_[level + 1];
        const Pivot step = parent.children.back();
        if (!dictionary_.pivot(level, level + 1, step.row, step.column)) return false;
        parent.children.pop_back();
        child.cobasis = parent.cobasis;
        child.cobasis[step.column] = step.row;
        int* out = child.order.data();
        bool placed = false;
        for (const int j : parent.order) {
            if (j == step.column) continue;
            if (!placed && parent.cobasis[j] > step.row) *out++ = step.column, placed = true;
            *out++ = j;
        }
        return true;
    }

    void unwind(int last_level, std::vector<int>& open) {
        for (int level = 0; level <= last_level; ++level) {
            const Node& node = path_[level];
            for (const Pivot step : node.children)
                for (int j = 0; j < columns_; ++j)
                    if (j != node.order.back())
                        open.push_back(j == step.column ? step.row : node.cobasis[j]);
        }
    }

    void visit(int level, Rows& vertices) {
        Node& node = path_[level];
        const int vertex = node.order.back();
        ratios_.stand_at(dictionary_, level, vertex, node.cobasis.data(), columns_);
        if (speaks_for_vertex(level)) dictionary_.append_column(level, vertex, vertices);
        node.children.clear();
        for (int j = 0; j < columns_; ++j) {
            if (j == vertex || dictionary_.sign(level, cost_row_, j) <= 0) continue;
            const int count = ratios_.blocking_rows(dictionary_, j);
            if (!count) throw std::invalid_argument("the walk needs a bounded polytope and its own nodes");
            const int row = ratios_.break_tie(dictionary_, count, j, node.cobasis.data(),
                                              node.order.data(), [](int i) { return i; });
            if (leads_back(level, row, j)) node.children.push_back({row, j});
        }
    }

    // Of a vertex's cobases, the one with the highest rows reports it (Proposition 3.4).
    bool speaks_for_vertex(int level) {
        const Node& node = path_[level];
        for (int i = ratios_.degenerate_rows(dictionary_); i-- > 0;) {
            const int row = ratios_.found()[i];
            for (const int* j = node.order.data(); node.cobasis[*j] < row; ++j)
                if (dictionary_.sign(level, row, *j)) return false;
        }
        return true;
    }

    // After the pivot, `row` lowers the cost. It is the parent's rule if no lesser row does.
    bool leads_back(int level, int row, int column) {
        const Node& node = path_[level];
        for (const int* j = node.order.data(); node.cobasis[*j] < row; ++j)
            if (*j != column && dictionary_.minor(level, row, cost_row_, *j, column) < 0) return false;
        return true;
    }

    Dictionary dictionary_;
    int columns_, cost_row_;
    RatioTest ratios_;
    std::vector<Node> path_;
    std::vector<int> wanted_;
};

}  // namespace

struct TreeWalk::Walkers {
    const Lanes& lanes = current_lanes();
    std::optional<Walker<SmallDictionary>> small;
    std::optional<Walker<WideDictionary>> wide;
};

TreeWalk::TreeWalk(Rows matrix) : matrix_(std::move(matrix)), walkers_(new Walkers) {
    if (matrix_.columns < 2 || matrix_.size() < std::size_t(matrix_.columns) + 2)
        throw std::invalid_argument("the walk needs a polytope of dimension 1 or more");
    if (SmallDictionary::holds(matrix_))
        walkers_->small.emplace(matrix_, walkers_->lanes);
    else
        walkers_->wide.emplace(matrix_, walkers_->lanes);
}

TreeWalk::~TreeWalk() = default;

int TreeWalk::width() const {
    return walkers_->small ? walkers_->small->width() : walkers_->wide->width();
}

long long TreeWalk::explore(std::vector<int>& open, const WalkBudget& budget, Rows& vertices) {
    const int constraints = int(matrix_.size()) - 2;
    if (open.size() % (columns() - 1) ||
        std::any_of(open.begin(), open.end(), [&](int row) { return row < 0 || row >= constraints; }))
        throw std::invalid_argument("these nodes belong to another tree");
    Meter meter(budget, vertices);
    if (walkers_->small) {
        if (walkers_->small->explore(open, meter, vertices) != Outcome::overflow) return meter.nodes;
        walkers_->small.reset();
        walkers_->wide.emplace(matrix_, walkers_->lanes);
    }
    walkers_->wide->explore(open, meter, vertices);
    return meter.nodes;
}

}  // namespace polypar
