// Python's view of integer matrices and their printing. native.pyi documents it.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/binder.hpp"
#include "bindings/decimals.hpp"
#include "bindings/python_integers.hpp"
#include "integers/lowest_terms.hpp"
#include "integers/minors.hpp"
#include "integers/row_arithmetic.hpp"
#include "printing/printing.hpp"

namespace polypar {
namespace {

using namespace nb::literals;

Rows unpack(int columns, int width, const nb::bytes& limbs) {
    Rows rows(columns);
    rows.width = width;
    rows.limbs = from_bytes<Limb>(limbs);
    if (columns < 1 || width < 1 || rows.limbs.size() % (std::size_t(columns) * width))
        throw nb::value_error("the bytes do not hold whole rows");
    return rows;
}

void bind_rows(nb::module_& module) {
    const auto pack = [](const Rows& rows) {
        return nb::make_tuple(rows.columns, rows.width, to_bytes(rows.limbs));
    };
    bind_class<Rows>(module, "Rows")
        .def("__init__", [](Rows* self, int columns, nb::iterable rows) {
            new (self) Rows(rows_from_python(columns, rows));
        }, "columns"_a, "rows"_a = nb::tuple())
        .property("bits", &Rows::bits)
        .property("columns", [](const Rows& rows) { return rows.columns; })
        .def("__len__", &Rows::size)
        .def("__getitem__", [](const Rows& rows, std::size_t row) {
            if (row >= rows.size()) throw nb::index_error();
            return row_to_python(rows, row);
        })
        .def("tolist", [](const Rows& rows) {
            nb::list all;
            WorkCounter work;
            for (std::size_t i = 0, end = rows.size(); i < end; ++i) {
                work.add(work_per_python_integer * rows.columns * rows.width);
                all.append(row_to_python(rows, i));
            }
            return all;
        })
        .def("pack", pack)
        .def_static("unpack", unpack)
        .def("__getstate__", pack)
        .def("__setstate__", [](Rows* self, nb::tuple state) {
            new (self) Rows(unpack(nb::cast<int>(state[0]), nb::cast<int>(state[1]),
                                   nb::cast<nb::bytes>(state[2])));
        })
        .def("extend", [](Rows& rows, const Rows& more) {
            if (more.columns != rows.columns || &more == &rows) throw nb::value_error("cannot extend");
            const bool is_coprime = (rows.is_coprime || rows.limbs.empty()) && (more.is_coprime || more.limbs.empty());
            rows.append(more.limbs.data(), more.size() * more.columns, more.width);
            rows.is_coprime = is_coprime;
        })
        .def("span", [](const Rows& rows, std::size_t first, std::size_t last) {
            Rows part(rows.columns);
            last = std::min(last, rows.size());
            if (first < last) part.append(rows.at(first), (last - first) * rows.columns, rows.width);
            part.is_coprime = rows.is_coprime;
            return part;
        })
        .def("take", [](const Rows& rows, const std::vector<std::size_t>& indices) {
            Rows chosen(rows.columns);
            chosen.limbs.reserve(indices.size() * rows.columns * rows.width);
            for (const std::size_t row : indices) {
                if (row >= rows.size()) throw nb::index_error();
                chosen.append(rows.at(row), rows.columns, rows.width);
            }
            chosen.is_coprime = rows.is_coprime;
            return chosen;
        })
        .def("append_decimals", append_entries)
        .def("append_doubles", [](Rows& rows, const nb::bytes& table) {
            std::vector<int> powers;
            const auto* doubles = static_cast<const double*>(table.data());
            for (std::size_t row = 0; row < table.size() / sizeof(double) / rows.columns; ++row) {
                count_work(64 * rows.columns);
                powers.push_back(append_doubles(rows, doubles + row * rows.columns));
            }
            return powers;
        })
        .def_without_gil("pairwise_sums", pairwise_sums)
        .def_without_gil("tangents_to_paraboloid", tangents_to_paraboloid)
        .def_without_gil("distinct", distinct_rows)
        .def("signs", [](const Rows& rows) {
            std::vector<signed char> signs;
            for (std::size_t at = 0; at < rows.limbs.size(); at += rows.width)
                signs.push_back(static_cast<signed char>(sign_of(&rows.limbs[at], rows.width)));
            return to_bytes(signs);
        })
        .def("cofactors", [](const Rows& rows, const nb::bytes& picks, int count) {
            const std::vector<int> chosen = from_bytes<int>(picks);
            return without_gil([&] { return cofactors(rows, chosen, count); });
        })
        .def("count_directions", &Rows::count_directions)
        .def_without_gil("without_constants", &Rows::without_constants)
        .def_without_gil("coprime", [](const Rows& rows) { return coprime(rows); })
        .def("text", [](const Rows& rows, bool points, bool floats) {
            const std::string_view text =
                without_gil([&] { return floats ? float_text(rows, points) : exact_text(rows, points); });
            return nb::bytes(text.data(), text.size());
        }, "points"_a, "floats"_a = false)
        .def("doubles", [](const Rows& rows, bool points) {
            return to_bytes(without_gil([&] { return to_doubles(rows, points); }));
        }, "points"_a);

    bind_class<SparseRows>(module, "LinearMap")
        .def(nb::init<const Rows&>())
        .def_without_gil("__call__", [](const SparseRows& map, const Rows& vectors) {
            if (vectors.columns != map.columns() || !map.size()) throw nb::value_error("shapes differ");
            Rows images = map.apply(vectors);
            images.shrink();
            return images;
        });
}

const Subject subject(bind_rows);

}  // namespace
}  // namespace polypar
