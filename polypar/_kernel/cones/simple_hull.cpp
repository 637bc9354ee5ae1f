// A walk over a simple cone's rays in doubles, with a proof for each ray.
#include "cones/simple_hull.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runtime/interrupt.hpp"

namespace polypar {
namespace {

// Every ray is kept and costs an inversion. Beyond this many, the caller's LPs are the better way.
constexpr std::size_t most_rays = 20000;

// The cone is cut by `scale_`. A ray is named by its n - 1 rows, and is the last column of the
// inverse of those rows and the scale; the other columns are its edges.
class FloatWalk {
public:
    FloatWalk(const std::vector<double>& rows, const std::vector<double>& errors)
        : rows_(rows), errors_(errors), n_(int(errors.size())), m_(int(rows.size()) / n_), scale_(n_),
          work_(2 * n_ * n_), inverse_(n_ * n_), slacks_(m_) {}

    std::vector<int> facets() {
        if (!choose_start() || !find_feasible_ray()) return {};
        std::sort(cobasis_.begin(), cobasis_.end());
        std::set<std::vector<int>> seen{cobasis_};
        std::set<int> used;
        for (std::vector<std::vector<int>> open{cobasis_}; !open.empty();) {
            cobasis_ = std::move(open.back());
            open.pop_back();
            if (!invert() || !is_proven() || seen.size() > most_rays) return {};
            used.insert(cobasis_.begin(), cobasis_.end());
            // A wrong guess at a neighbour is harmless: it cannot pass the proof in its turn.
            for (int j = 0; j < n_ - 1; ++j) {
                std::vector<int> next = cobasis_;
                if ((next[j] = blocking_row(j)) < 0) return {};
                std::sort(next.begin(), next.end());
                if (seen.insert(next).second) open.push_back(std::move(next));
            }
        }
        return {used.begin(), used.end()};
    }

private:
    const double* row(int i) const { return &rows_[std::size_t(i) * n_]; }
    const double* basis_row(int j) const { return j < n_ - 1 ? row(cobasis_[j]) : scale_.data(); }
    const double* column(int j) const { return &inverse_[j * n_]; }
    double dot(const double* a, const double* b) const {
        double sum = 0;
        for (int k = 0; k < n_; ++k) sum += a[k] * b[k];
        return sum;
    }

    // n well-conditioned rows, by Gram-Schmidt with pivoting. Their sum is positive on the cone.
    bool choose_start() {
        std::vector<double> rest = rows_;
        for (int step = 0; step < n_; ++step) {
            count_work(rows_.size());
            int best = -1;
            double longest = 0;
            for (int i = 0; i < m_; ++i)
                if (const double length = dot(&rest[i * n_], &rest[i * n_]); length > longest) best = i, longest = length;
            if (best < 0) return false;
            const std::vector<double> axis(&rest[best * n_], &rest[best * n_] + n_);
            for (int i = 0; i < m_; ++i) {
                const double along = dot(&rest[i * n_], axis.data()) / longest;
                for (int k = 0; k < n_; ++k) rest[i * n_ + k] -= along * axis[k];
            }
            for (int k = 0; k < n_; ++k) scale_[k] += row(best)[k];
            if (step) cobasis_.push_back(best);
        }
        return true;
    }

    // The dual simplex method, for a cost that the start minimises. The uneven weights avoid ties.
    // It usually needs a few times n pivots, so after 50 n it is taken to be cycling.
    bool find_feasible_ray() {
        std::vector<double> cost(n_);
        for (int j = 0; j < n_ - 1; ++j)
            for (int k = 0; k < n_; ++k) cost[k] += (1 + 0.37 * j) * basis_row(j)[k];
        for (int step = 0; step < 50 * n_ && invert(); ++step) {
            const int violated = int(std::min_element(slacks_.begin(), slacks_.end()) - slacks_.begin());
            if (slacks_[violated] >= 0) return true;
            int leaving = -1;
            double least = HUGE_VAL;
            for (int j = 0; j < n_ - 1; ++j) {
                const double rate = dot(row(violated), column(j)), ratio = dot(cost.data(), column(j)) / rate;
                if (rate > 0 && ratio < least) leaving = j, least = ratio;
            }
            if (leaving < 0) return false;
            cobasis_[leaving] = violated;
        }
        return false;
    }

    // Gauss-Jordan elimination. Also sets the slacks, with those of cobasic rows infinite.
    bool invert() {
        count_work(rows_.size() * n_);  // with the ratio tests that follow
        const int width = 2 * n_;
        for (int j = 0; j < n_; ++j)
            for (int k = 0; k < n_; ++k) work_[j * width + k] = basis_row(j)[k], work_[j * width + n_ + k] = j == k;
        for (int k = 0; k < n_; ++k) {
            int best = k;
            for (int j = k; j < n_; ++j)
                if (std::abs(work_[j * width + k]) > std::abs(work_[best * width + k])) best = j;
            double* pivot = &work_[k * width];
            if (best != k) std::swap_ranges(pivot, pivot + width, &work_[best * width]);
            if (!(std::abs(pivot[k]) > 0x1p-60)) return false;  // singular, as far as doubles tell
            const double reciprocal = 1 / pivot[k];
            for (int l = 0; l < width; ++l) pivot[l] *= reciprocal;
            for (int j = 0; j < n_; ++j) {
                const double factor = j == k ? 0 : work_[j * width + k];
                for (int l = 0; l < width; ++l) work_[j * width + l] -= factor * pivot[l];
            }
        }
        for (int j = 0; j < n_; ++j)
            for (int k = 0; k < n_; ++k) inverse_[j * n_ + k] = work_[k * width + n_ + j];
        for (int i = 0; i < m_; ++i) slacks_[i] = dot(row(i), column(n_ - 1));
        for (const int i : cobasis_) slacks_[i] = HUGE_VAL;
        return true;
    }

    // How far a true row's product with `vector` may be from the computed one: the entries' own
    // errors, and over twice the n 2^-53 that rounding costs each term.
    double uncertainty(const double* computed_row, const double* vector) const {
        double sum = 0;
        for (int k = 0; k < n_; ++k)
            sum += (errors_[k] + (n_ + 2) * 0x1p-52 * std::abs(computed_row[k])) * std::abs(vector[k]);
        return sum;
    }

    // With A the true basis and R the computed inverse, |A R - I| < 1/2 gives |A^-1| <= 2 |R|
    // in the maximum norm, which bounds the true ray's distance from the computed one by
    // 2 |R| times the residual of R's last column. The ray is proven if every other row stays
    // positive that far away. Using 0.4 for 1/2, and the factor 1.01, cover the rounding here.
    bool is_proven() const {
        const double* ray = column(n_ - 1);
        double inverse_norm = 0, residual = 0;
        for (int i = 0; i < n_; ++i) {
            double row_sum = 0, defects = 0, defect = 0;
            for (int j = 0; j < n_; ++j) {
                defect = std::abs(dot(basis_row(i), column(j)) - (i == j)) + uncertainty(basis_row(i), column(j));
                defects += defect, row_sum += std::abs(column(j)[i]);
            }
            if (!(defects < 0.4)) return false;
            inverse_norm = std::max(inverse_norm, row_sum), residual = std::max(residual, defect);
        }
        const double distance = 2 * inverse_norm * residual;
        for (int i = 0; i < m_; ++i) {
            double length = 0;
            for (int k = 0; k < n_; ++k) length += std::abs(row(i)[k]) + errors_[k];
            if (!(slacks_[i] > 1.01 * (uncertainty(row(i), ray) + length * distance))) return false;
        }
        return true;
    }

    int blocking_row(int j) const {
        int first = -1;
        double fastest = 0;
        for (int i = 0; i < m_; ++i)
            if (const double fall = -dot(row(i), column(j)); fall > fastest * slacks_[i] && slacks_[i] < HUGE_VAL)
                first = i, fastest = fall / slacks_[i];
        return first;
    }

    const std::vector<double>&rows_, &errors_;
    int n_, m_;
    std::vector<int> cobasis_;
    std::vector<double> scale_, work_, inverse_, slacks_;
};

}  // namespace

std::vector<int> simple_facets(const std::vector<double>& rows, const std::vector<double>& errors) {
    if (errors.size() < 2) return {};
    return FloatWalk(rows, errors).facets();
}

}  // namespace polypar
