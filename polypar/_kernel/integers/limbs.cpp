// The products of a pivot, for widths known only at run time.
#include "integers/limbs.hpp"

#include <utility>

namespace polypar {
namespace {

// Unrolled code is a third faster, and up to this width it still fits the instruction cache.
constexpr int most_unrolled = 24;

template <int N>
void unrolled(Limb* __restrict out, const Limb* p, const Limb* a, const Limb* q, const Limb* b) {
    sum_of_products(out, p, a, q, b, FixedWidth<N>{});
}

template <int... Below>
constexpr auto by_width(std::integer_sequence<int, Below...>) {
    return std::array{&unrolled<Below + 1>...};
}

}  // namespace

void sum_of_products(Limb* __restrict out, const Limb* p, const Limb* a, const Limb* q, const Limb* b, int width) {
    static constexpr auto table = by_width(std::make_integer_sequence<int, most_unrolled>{});
    if (width <= most_unrolled) return table[width - 1](out, p, a, q, b);
    Accumulator sum;
    for (int place = 0; place < width; ++place) {
        for (int i = 0; i <= place; ++i) {
            sum.add_product(p[i], a[place - i]);
            sum.add_product(q[i], b[place - i]);
        }
        out[place] = sum.take_low();
    }
}

}  // namespace polypar
