// The common kinds of number, read a row at a time: short decimals as text, ints of one limb, and
// floats, which stand for their shortest decimals. Python reads the others, and names any fault.
#pragma once

#include <optional>

#include "bindings/python_integers.hpp"
#include "integers/decimals.hpp"

namespace polypar {

inline bool read_decimal(PyObject* number, Decimal& out) {
    if (PyUnicode_CheckExact(number)) {
        Py_ssize_t length = 0;
        const char* text = PyUnicode_AsUTF8AndSize(number, &length);
        if (!text) PyErr_Clear();
        return text && parse_decimal(text, text + length, out);
    }
    if (PyLong_CheckExact(number)) {
        int overflow = 0;
        out = whole_decimal(PyLong_AsLongLongAndOverflow(number, &overflow));
        return !overflow;
    }
    return PyFloat_Check(number) && shortest_decimal(PyFloat_AS_DOUBLE(number), out);
}

// Returns the power of ten by which the entries were multiplied. If it returns nothing, `rows` is as it was.
inline std::optional<int> append_entries(Rows& rows, nb::handle entries, bool negate_tail) {
    if (!PyList_Check(entries.ptr()) || PyList_GET_SIZE(entries.ptr()) != rows.columns) return {};
    static thread_local std::vector<Decimal> row;
    row.resize(rows.columns);
    for (int k = 0; k < rows.columns; ++k) {
        if (!read_decimal(PyList_GET_ITEM(entries.ptr(), k), row[k])) return {};
        row[k].negative ^= negate_tail && k;
    }
    return append_decimals(rows, row.data());
}

}  // namespace polypar
