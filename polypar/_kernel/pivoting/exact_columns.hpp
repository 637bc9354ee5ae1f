// Numbered slots for columns of long integers, and the fraction-free step that combines two.
//
// A column carries the determinant that it was computed under. Divided by that, it is the column
// of the rational dictionary, so it stays valid through pivots that leave the latter alone.
#pragma once

#include "integers/limbs.hpp"
#include "runtime/interrupt.hpp"

namespace polypar {

class ExactColumns {
public:
    explicit ExactColumns(int length) : length_(length), spares_(4) {}

    // Every number has this many limbs. `widen` and `combine` may raise it, which moves them all.
    int width() const { return width_; }
    int length() const { return length_; }
    void widen(int bits);
    void resize(std::size_t slots);
    std::size_t column_bytes() const { return sizeof(Limb) * column_limbs(); }

    Limb* at(std::size_t slot, int position = 0) { return &numbers_[slot * column_limbs() + std::size_t(position) * width_]; }
    Limb* determinant(std::size_t slot) { return at(slot, length_); }  // it follows the numbers
    Limb* spare(int k) { return &spares_[std::size_t(k) * width_]; }  // one of four single numbers
    void copy_number(Limb* out, const Limb* x) const { std::copy_n(x, width_, out); }

    // The slot's numbers, its determinant apart, are at most 2^bits in magnitude.
    int bits(std::size_t slot) const { return bits_[slot]; }
    void assign(std::size_t slot, const Limb* numbers, int width);

    // With the determinant. `fill` is all ones to negate the numbers, or zero.
    void copy(std::size_t out, std::size_t column, Limb fill);

    // The number at `position` becomes the determinant, and the determinant, negated by `fill`, that number.
    void exchange(std::size_t slot, int position, Limb fill);

    // out = (spare(0) column + spare(1) other) / the column's determinant, which must leave no
    // remainder. The column's number at position `cleared`, if there is one, counts as zero.
    void combine(std::size_t out, std::size_t column, std::size_t other, int cleared = -1);

private:
    std::size_t column_limbs() const { return std::size_t(length_ + 1) * width_; }
    template <class Width>
    void combine_in(Width width, std::size_t out, std::size_t column, std::size_t other, int cleared);

    int length_, width_ = 1;
    std::vector<Limb> numbers_, spares_;
    std::vector<int> bits_;
    WorkCounter work_;
};

}  // namespace polypar
