// Rows as correctly rounded doubles, and those as their shortest decimals.
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "integers/lowest_terms.hpp"
#include "printing/printing.hpp"
#include "printing/text_buffer.hpp"

namespace polypar {
namespace {

// Rounds (digits + a fraction that is positive if `inexact`) * 2^exponent to nearest, ties to
// even. `digits` has at least 55 bits.
double round_to_double(Limb digits, bool inexact, int exponent) {
    const int dropped = std::max(bit_length(digits) - 53, -1074 - exponent);
    if (dropped > limb_bits) return 0;
    const Limb half = Limb(1) << (dropped - 1), rest = digits & (2 * half - 1);
    Limb kept = digits >> 1 >> (dropped - 1);
    kept += rest > half || (rest == half && (inexact || kept % 2));
    return std::ldexp(double(kept), exponent + dropped);
}

// Correctly rounded quotients of many numerators by one denominator.
class Quotients {
public:
    void set_denominator(const Natural& denominator) {
        denominator_ = &denominator;
        bits_ = denominator.bits();
        if (bits_ > 53) top_ = LimbDivisor(denominator.window(bits_ - 64));
    }

    double of(const Natural& x) {
        if (!x.size) return 0;
        const int bits = x.bits(), exponent = bits - bits_ - 63;
        if (bits <= 53 && bits_ <= 53) return double(x[0]) / double((*denominator_)[0]);
        if (bits_ > 53 && exponent > -1000) {
            // The result is not subnormal. Keeping 64 bits of the denominator changes the quotient,
            // which is below 2^64, by less than 2, and rounding it down by less than 1. So `digits`
            // is within 3 of the truth, and decides unless it is within 4 of a tie.
            Limb upper = x.window(bits - 63);
            const Limb digits = top_.divide(upper, x.window(bits - 127));
            const Limb half = Limb(1) << (bit_length(digits) - 54);
            if (((digits - half + 4) & (2 * half - 1)) > 8)
                return round_to_double(digits, true, exponent);
        }
        scaled_.set_shifted_up(*denominator_, std::max(exponent, 0));
        divisor_.set(scaled_);
        scaled_.set_shifted_up(x, std::max(-exponent, 0));
        divisor_.divide(scaled_, quotient_, remainder_);
        return round_to_double(quotient_[0], remainder_.size, exponent);
    }

private:
    const Natural* denominator_ = nullptr;
    int bits_ = 0;
    LimbDivisor top_{Limb(1) << 63};
    Divisor divisor_;
    Natural scaled_, quotient_, remainder_;
};

}  // namespace

std::vector<double> to_doubles(const Rows& rows, bool points) {
    std::vector<double> values;
    values.reserve(rows.size() * rows.columns);
    RowReducer row(rows.columns);
    Quotients quotients;
    Natural one, scale;
    one.set(1);
    WorkCounter work;
    const std::size_t work_per_row = work_to_reduce_row(rows);
    for (std::size_t i = 0, count = rows.size(); i < count; ++i) {
        work.add(work_per_row);
        row.load(rows, i);
        if (points && row.magnitudes[0].size) {
            quotients.set_denominator(row.magnitudes[0]);
        } else {
            row.make_coprime();
            int bits = 0;
            for (const Natural& x : row.magnitudes) bits = std::max(bits, x.bits());
            scale.set_shifted_up(one, bits > 1023 ? bits - 1 : 0);
            quotients.set_denominator(scale);
        }
        for (int k = 0; k < rows.columns; ++k) {
            const double value = quotients.of(row.magnitudes[k]);
            values.push_back(row.negative[k] ? -value : value);
        }
    }
    return values;
}

std::string_view float_text(const Rows& rows, bool points) {
    const std::vector<double> values = to_doubles(rows, points);
    constexpr int longest = 25;  // -2.2250738585072014e-308 has 24 characters
    TextBuffer buffer;
    WorkCounter work;
    char *const text = buffer.reserve(values.size() * (longest + 1)), *out = text;
    int column = 0;
    for (const double value : values) {
        work.add(longest);
        if (std::isinf(value)) throw std::overflow_error("a coordinate is too large for a double");
        // Left to itself, to_chars spells out a long whole number in full.
        out = std::abs(value) < 1e16
                  ? std::to_chars(out, out + longest, value).ptr
                  : std::to_chars(out, out + longest, value, std::chars_format::scientific).ptr;
        if (++column == rows.columns) column = 0;
        *out++ = column ? ' ' : '\n';
    }
    return {text, std::size_t(out - text)};
}

}  // namespace polypar
