// The Python face of the kernel. native.pyi documents it.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lowest_terms.hpp"
#include "printing.hpp"
#include "python_integers.hpp"
#include "tableau.hpp"
#include "tree_walk.hpp"

namespace polypar {
namespace {

using namespace nb::literals;
using Released = nb::call_guard<nb::gil_scoped_release>;

template <class Function>
auto without_gil(Function function) {
    nb::gil_scoped_release released;
    return function();
}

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
    nb::class_<Rows>(module, "Rows")
        .def("__init__", [](Rows* self, int columns, nb::iterable rows) {
            new (self) Rows(rows_from_python(columns, rows));
        }, "columns"_a, "rows"_a = nb::tuple())
        .def_ro("columns", &Rows::columns)
        .def("__len__", &Rows::size)
        .def("__getitem__", [](const Rows& rows, std::size_t row) {
            if (row >= rows.size()) throw nb::index_error();
            return row_to_python(rows, row);
        })
        .def("tolist", [](const Rows& rows) {
            nb::list all;
            for (std::size_t i = 0, end = rows.size(); i < end; ++i) all.append(row_to_python(rows, i));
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
            rows.append(more.limbs.data(), more.size() * more.columns, more.width);
        })
        .def("count_directions", &Rows::count_directions)
        .def("without_constants", &Rows::without_constants, Released())
        .def("coprime", coprime, Released())
        .def("text", [](const Rows& rows, bool points, bool floats) {
            const std::string text =
                without_gil([&] { return floats ? float_text(rows, points) : exact_text(rows, points); });
            return nb::bytes(text.data(), text.size());
        }, "points"_a, "floats"_a = false)
        .def("doubles", [](const Rows& rows, bool points) {
            return to_bytes(without_gil([&] { return to_doubles(rows, points); }));
        }, "points"_a);

    nb::class_<SparseRows>(module, "LinearMap")
        .def(nb::init<const Rows&>())
        .def("__call__", [](const SparseRows& map, const Rows& vectors) {
            if (vectors.columns != map.columns() || !map.size()) throw nb::value_error("shapes differ");
            Rows images = map.apply(vectors);
            images.shrink();
            return images;
        }, Released());
}

void bind_pivoting(nb::module_& module) {
    nb::class_<Tableau>(module, "Tableau")
        .def(nb::init<const Rows&, int>(), "matrix"_a, "constraints"_a)
        .def_prop_ro("cobasis", &Tableau::cobasis)
        .def("exchange", &Tableau::exchange, "row"_a, "column"_a)
        .def("extend", &Tableau::extend)
        .def("row", [](Tableau& tableau, int i) { return row_to_python(tableau.row(i), 0); })
        .def("vectors", &Tableau::vectors)
        .def("rows_with_sign", &Tableau::rows_with_sign, "column"_a, "sign"_a)
        .def("lowest_row", &Tableau::lowest_row)
        .def("express", [](const Tableau& tableau, nb::handle form) {
            const Rows forms = rows_from_python(tableau.columns(), nb::borrow<nb::iterable>(nb::make_tuple(form)));
            return row_to_python(tableau.express(forms), 0);
        })
        .def("anchor", &Tableau::anchor)
        .def("leaving_row", &Tableau::leaving_row, "vertex"_a, "column"_a);

    nb::class_<TreeWalk>(module, "TreeWalk")
        .def(nb::init<Rows>())
        .def_prop_ro("width", &TreeWalk::width)
        .def("explore", [](TreeWalk& walk, const nb::bytes& nodes, long long most_nodes,
                           double seconds, std::size_t most_bytes) {
            std::vector<int> open = from_bytes<int>(nodes);
            Rows vertices(walk.columns());
            const long long visited = without_gil([&] {
                const long long count = walk.explore(open, {most_nodes, seconds, most_bytes}, vertices);
                vertices.shrink();
                return count;
            });
            return nb::make_tuple(std::move(vertices), to_bytes(open), visited);
        });
}

}  // namespace
}  // namespace polypar

NB_MODULE(native, module) {
    // Worker threads may still hold kernel objects when the interpreter exits.
    nanobind::set_leak_warnings(false);
    polypar::bind_rows(module);
    polypar::bind_pivoting(module);
    module.def("instruction_sets", polypar::instruction_sets);
    module.def("instruction_set", [] { return polypar::current_lanes().name; });
    module.def("use_instruction_set", polypar::use_instruction_set);
}
