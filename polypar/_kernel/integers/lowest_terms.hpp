// One row at a time, brought to coprime integers or to fractions in lowest terms.
#pragma once

#include "integers/natural.hpp"
#include "integers/rows.hpp"
#include "runtime/interrupt.hpp"

namespace polypar {

class RowReducer {
public:
    std::vector<Natural> magnitudes;
    std::vector<char> negative;

    explicit RowReducer(int columns) : magnitudes(columns), negative(columns), quotients_(columns) {}

    void load(const Rows& rows, std::size_t row) {
        is_coprime_ = rows.is_coprime;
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
    bool is_coprime_ = false;
    Divisor divisor_;
    GcdFinder gcds_;
};

// Each row divided by the gcd of its entries.
Rows coprime(Rows rows);

// For the interrupt: about what reducing or printing one row costs.
inline std::size_t work_to_reduce_row(const Rows& rows) {
    constexpr std::size_t short_gcd = 16;
    return rows.columns * (short_gcd + std::size_t(rows.width) * rows.width);
}

}  // namespace polypar
