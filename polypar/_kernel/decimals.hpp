// Python floats read as their shortest decimals, a row at a time.
#pragma once

#include <charconv>
#include <cmath>

#include "natural.hpp"
#include "python_integers.hpp"

namespace polypar {

struct Decimal {
    SignedLimb digits;
    int exponent;
};

// False for anything but a finite float or an int of one limb.
inline bool read_decimal(PyObject* number, Decimal& out) {
    if (PyLong_CheckExact(number)) {
        int overflow = 0;
        out = {PyLong_AsLongLongAndOverflow(number, &overflow), 0};
        return !overflow;
    }
    if (!PyFloat_Check(number) || !std::isfinite(PyFloat_AS_DOUBLE(number))) return false;
    const double value = PyFloat_AS_DOUBLE(number);
    if (std::abs(value) < 1e15 && value == double(SignedLimb(value))) return out = {SignedLimb(value), 0}, true;
    char text[32];
    const char* end = std::to_chars(text, text + 32, std::abs(value), std::chars_format::scientific).ptr;
    const char* at = text;
    for (out = {0, 1}; *at != 'e'; ++at)
        if (*at != '.') out.digits = 10 * out.digits + (*at - '0'), --out.exponent;
    int exponent = 0;
    std::from_chars(at + 1 + (at[1] == '+'), end, exponent);
    out = {value < 0 ? -out.digits : out.digits, out.exponent + exponent};
    return true;
}

// Row i is what was given times 10^powers[i], with all but its first entry negated if
// `negate_tail`. False if a row has the wrong length, or an entry that read_decimal refuses.
inline bool read_decimal_rows(nb::list given, bool negate_tail, Rows& rows, std::vector<int>& powers) {
    std::vector<Decimal> row(rows.columns);
    Natural value, factor, product;
    for (nb::handle entries : given) {
        if (!PyList_Check(entries.ptr()) || PyList_GET_SIZE(entries.ptr()) != rows.columns) return false;
        int least = 0;
        for (int k = 0; k < rows.columns; ++k) {
            if (!read_decimal(PyList_GET_ITEM(entries.ptr(), k), row[k])) return false;
            least = std::min(least, row[k].exponent);
        }
        powers.push_back(-least);
        for (int k = 0; k < rows.columns; ++k) {
            const auto digits = Limb(row[k].digits);
            const bool negative = value.set_magnitude(&digits, 1) != (negate_tail && k);
            for (int power = row[k].exponent - least; power > 0;) {
                Limb step = 1;
                for (int i = 0; i < 19 && power > 0; ++i, --power) step *= 10;
                factor.set(step);
                multiply(product, value, factor);
                value.set(product);
            }
            const int used = value.size, width = limbs_for(value.bits() + 1);
            Limb* limbs = value.resize(width);
            std::fill(limbs + used, limbs + width, 0);
            negate_if(limbs, limbs, width, -Limb(negative));
            rows.append(limbs, 1, width);
        }
    }
    return true;
}

}  // namespace polypar
