#include "hull/hull_points.hpp"

#include <climits>
#include <cmath>
#include <stdexcept>

#include "integers/decimals.hpp"
#include "lp/scaling.hpp"

namespace polypar {
namespace {

constexpr int no_bits = INT_MIN;  // stands for the length of zero

}  // namespace

// Each column's typical length relative to the height, so that a few far points do not shrink the rest.
template <class Bits>
std::vector<int> HullPoints::column_bits(Bits bits_of) const {
    constexpr int sample_size = 64, headroom = 3;  // with it, most rows have their height as their largest entry
    std::vector<int> result(columns()), sample;
    for (int k = 0; k < columns(); ++k) {
        sample.clear();
        for (int point = 0; point < size_; point += 1 + size_ / sample_size)
            if (const int own = bits_of(point, k), height = bits_of(point, 0); own != no_bits)
                sample.push_back(own - (height == no_bits ? 0 : height));
        if (sample.empty() || k == 0) continue;
        const auto upper_quartile = sample.begin() + 3 * sample.size() / 4;
        std::nth_element(sample.begin(), upper_quartile, sample.end());
        result[k] = *upper_quartile + (has_heights_ ? headroom : 0);
    }
    return result;
}

HullPoints::HullPoints(const Rows& rows) : size_(int(rows.size())), exact_(rows) {
    for (int point = 0; point < size_; ++point) has_heights_ &= !sign_fill(rows.at(point), rows.width);
    column_bits_ = column_bits([&](int point, int k) {
        const Limb* entry = rows.at(point, k);
        return sign_of(entry, rows.width) ? signed_bits(entry, rows.width) : no_bits;
    });
    floats_ = scaled_rows(rows, column_bits_);
    normalise(0);
}

void HullPoints::append(const Rows& row) {
    if (table_ || row.columns != columns() || row.size() != 1) throw std::invalid_argument("the row does not fit");
    exact_.append(row.at(0), row.columns, row.width);
    const std::vector<double> scaled = scaled_rows(row, column_bits_);
    floats_.insert(floats_.end(), scaled.begin(), scaled.end());
    normalise(size_++);
}

HullPoints::HullPoints(const double* table, std::size_t count, int n)
    : size_(int(count)), table_(table), exact_(n), places_(count, -1), floats_(table, table + count * n) {
    const auto entry = [&](int point, int k) { return table[std::size_t(point) * n + k]; };
    for (int point = 0; point < size_; ++point) has_heights_ &= entry(point, 0) >= 0;
    std::vector<double> scales;
    for (const int bits : column_bits([&](int point, int k) { return entry(point, k) ? std::ilogb(entry(point, k)) : no_bits; }))
        scales.push_back(std::ldexp(1.0, -std::clamp(bits, -200, 200)));  // so nothing overflows or underflows
    for (std::size_t at = 0; at < floats_.size(); at += n)
        for (int k = 0; k < n; ++k) floats_[at + k] *= scales[k];
    normalise(0);
}

void HullPoints::normalise(int first_point) {
    const int n = columns();
    for (double *row = floats_.data() + std::size_t(first_point) * n, *end = floats_.data() + floats_.size(); row < end; row += n) {
        double largest = 0;
        for (int k = 0; k < n; ++k) largest = std::max(largest, std::abs(row[k]));
        if (largest != 0 && largest != 1)
            for (int k = 0; k < n; ++k) row[k] /= largest;
    }
}

int HullPoints::exact(int point) {
    if (!table_) return point;
    if (places_[point] < 0) {
        places_[point] = int(exact_.size());
        append_doubles(exact_, table_ + std::size_t(point) * columns());
    }
    return places_[point];
}

}  // namespace polypar
