// One row at a time, brought to coprime integers or to fractions in lowest terms.
#pragma once

#include "natural.hpp"
#include "rows.hpp"

namespace polypar {

class RowReducer {
public:
    std::vector<Natural> magnitudes;
    std::vector<char> negative;

    explicit RowReducer(int columns) : magnitudes(columns), negative(columns), quotients_(columns) {}

    void load(const Rows& rows, std::size_t row) {
        for (int k = 0; k < rows.columns; ++k)
            negative[k] = magnitudes[k].set_magnitude(rows.at(row, k), rows.width);
    }
    void make_coprime();

    // The first entry is the denominator of the others. Call `prepare_fractions` once, then
    // `cancel` on each entry that is not zero. It divides the entry by its gcd with the
    // denominator, and returns that gcd.
    void prepare_fractions();
    const Natural& cancel(int column);
    void divide_exactly(Natural& x, const Natural& factor);

private:
    void find_shared_odd_part();

    std::vector<Natural> quotients_;
    Natural common_, rest_, product_, spare_;
    Natural shared_;  // the odd part of every entry's gcd with the denominator divides this
    Limb shared_inverse_ = 1;
    int denominator_twos_ = 0;
    Divisor divisor_;
    GcdFinder gcds_;
};

Rows coprime(Rows rows);

}  // namespace polypar
