// Determinants without division, by Laplace expansion.
#include "integers/minors.hpp"

#include <stdexcept>

#include "runtime/interrupt.hpp"

namespace polypar {

// Laplace expansion along each row in turn. A minor is stored under its set of columns.
Rows cofactors(const Rows& matrix, const std::vector<int>& picks, int count) {
    constexpr int most_columns = 16;  // time and memory grow as 2^columns
    const int n = matrix.columns, all = (1 << std::min(n, most_columns)) - 1;
    const auto is_bad = [&](int row) { return row < 0 || std::size_t(row) >= matrix.size(); };
    if (n > most_columns || count < std::max(n - 1, 1) || count > n || picks.size() % count ||
        std::any_of(picks.begin(), picks.end(), is_bad))
        throw std::invalid_argument("the picks do not fit the matrix");
    Rows result(count == n ? 1 : n);
    // A minor has at most n^count terms, each a product of `count` entries.
    result.width = limbs_for(count * (matrix.bits() + bit_length(n)) + 1);
    std::vector<std::vector<int>> sets_by_size(n + 1);
    for (int set = 1; set <= all; ++set) sets_by_size[__builtin_popcount(set)].push_back(set);

    with_width(result.width, [&](auto width) {
        std::vector<Limb> minors(std::size_t(all + 1) * width), row(2 * n * width);
        const auto zero = scratch(width);
        auto term = scratch(width);
        WorkCounter work;
        minors[0] = 1;
        Limb* out = result.grow(picks.size() / count * result.columns);
        for (auto pick = picks.begin(); pick < picks.end();) {
            for (int size = 1; size <= count; ++size, ++pick) {
                for (int k = 0; k < n; ++k) {  // each entry, and then its negative
                    copy_resized(&row[2 * k * width], width, matrix.at(*pick, k), matrix.width);
                    negate_if(&row[(2 * k + 1) * width], &row[2 * k * width], width, ~Limb(0));
                }
                for (const int set : sets_by_size[size]) {
                    work.add(std::size_t(size) * width * width);
                    Limb* sum = &minors[set * width];
                    std::fill_n(sum, int(width), 0);
                    for (int rest = set, odd = (size - 1) % 2; rest;) {
                        const int k = __builtin_ctz(rest);
                        rest &= rest - 1;
                        const int l = rest ? __builtin_ctz(rest) : k;
                        sum_of_products(term.data(), &row[(2 * k + odd) * width], &minors[(set ^ 1 << k) * width],
                                        rest ? &row[(2 * l + 1 - odd) * width] : zero.data(),
                                        &minors[(set ^ 1 << l) * width], width);
                        add_multiple(sum, term.data(), width, 1);
                        rest &= rest - 1;
                    }
                }
            }
            for (int k = 0; k < result.columns; ++k, out += width)
                negate_if(out, &minors[(count == n ? all : all ^ 1 << k) * width], width,
                          -Limb(count < n && (n - 1 - k) % 2));
        }
    });
    return result;
}

}  // namespace polypar
