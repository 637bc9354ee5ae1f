#include "tree_walk.hpp"

#include <chrono>
#include <numeric>

#include "criss_cross_rule.hpp"
#include "simplex_rule.hpp"
#include "small_dictionary.hpp"
#include "wide_dictionary.hpp"

namespace polypar {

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

class Walker {
public:
    virtual ~Walker() = default;
    virtual int width() const = 0;
    virtual Outcome explore(std::vector<int>& open, Meter& meter, Rows& vertices) = 0;
};

namespace {

template <class Dictionary, class Rule>
class WalkerOf final : public Walker {
public:
    WalkerOf(const Rows& matrix, Quarry quarry)
        : dictionary_(matrix, current_lanes()), columns_(matrix.columns), cost_row_(int(matrix.size()) - 2),
          quarry_(quarry), rule_(cost_row_, current_lanes()), path_(1, Node(columns_)) {}

    int width() const override { return dictionary_.width(); }

    Outcome explore(std::vector<int>& open, Meter& meter, Rows& vertices) override {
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

    void visit(int level, Rows& found) {
        Node& node = path_[level];
        node.children.clear();
        const bool reports = rule_.expand(dictionary_, level, node);
        if (quarry_ == Quarry::bases)
            describe(level, found);
        else if (reports)
            dictionary_.append_column(level, node.vertex(), found);
    }

    void describe(int level, Rows& found) {
        const Node& node = path_[level];
        const auto edges_end = node.order.end() - 1;
        dictionary_.append_entry(level, cost_row_ + 1, node.vertex(), found);
        dictionary_.append_entry(level, cost_row_, node.vertex(), found);
        for (auto j = node.order.begin(); j < edges_end; ++j) dictionary_.append_entry(level, cost_row_, *j, found);
        for (auto j = node.order.begin(); j < edges_end; ++j) {
            const Limb row = node.cobasis[*j];
            found.append(&row, 1, 1);
        }
    }

    Dictionary dictionary_;
    int columns_, cost_row_;
    Quarry quarry_;
    Rule rule_;
    std::vector<Node> path_;
    std::vector<int> wanted_;
};

template <class Dictionary>
std::unique_ptr<Walker> make_walker(const Rows& matrix, Quarry quarry) {
    if (quarry == Quarry::arrangement) return std::make_unique<WalkerOf<Dictionary, CrissCrossRule>>(matrix, quarry);
    return std::make_unique<WalkerOf<Dictionary, SimplexRule>>(matrix, quarry);
}

}  // namespace

TreeWalk::TreeWalk(Rows matrix, Quarry quarry) : matrix_(std::move(matrix)), quarry_(quarry) {
    if (matrix_.columns < 2 || matrix_.size() < std::size_t(matrix_.columns) + 1)
        throw std::invalid_argument("the walk needs a root in dimension 1 or more");
    walker_ = SmallDictionary::holds(matrix_) ? make_walker<SmallDictionary>(matrix_, quarry)
                                              : make_walker<WideDictionary>(matrix_, quarry);
}

TreeWalk::~TreeWalk() = default;

int TreeWalk::width() const { return walker_->width(); }

long long TreeWalk::explore(std::vector<int>& open, const WalkBudget& budget, Rows& vertices) {
    const int constraints = int(matrix_.size()) - 2;
    if (open.size() % (matrix_.columns - 1) ||
        std::any_of(open.begin(), open.end(), [&](int row) { return row < 0 || row >= constraints; }))
        throw std::invalid_argument("these nodes belong to another tree");
    Meter meter(budget, vertices);
    while (walker_->explore(open, meter, vertices) == Outcome::overflow)
        walker_ = make_walker<WideDictionary>(matrix_, quarry_);
    return meter.nodes;
}

}  // namespace polypar
