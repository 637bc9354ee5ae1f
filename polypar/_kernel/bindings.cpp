// The Python face of the kernel. native.pyi documents it.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <map>

#include "binder.hpp"
#include "cone_builder.hpp"
#include "decimals.hpp"
#include "lowest_terms.hpp"
#include "minors.hpp"
#include "printing.hpp"
#include "python_integers.hpp"
#include "tableau.hpp"
#include "tree_walk.hpp"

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
        .def("span", [](const Rows& rows, std::size_t first, std::size_t last) {
            Rows part(rows.columns);
            last = std::min(last, rows.size());
            if (first < last) part.append(rows.at(first), (last - first) * rows.columns, rows.width);
            return part;
        })
        .def("append_decimals", append_decimals)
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

void bind_pivoting(nb::module_& module) {
    bind_class<Tableau>(module, "Tableau")
        .def(nb::init<const Rows&, int>(), "matrix"_a, "constraints"_a)
        .property("cobasis", &Tableau::cobasis)
        .def("exchange", &Tableau::exchange, "row"_a, "column"_a)
        .def("install", &Tableau::install)
        .def("row", [](Tableau& tableau, int i) { return row_to_python(tableau.row(i), 0); })
        .def("vectors", &Tableau::vectors)
        .def("block", &Tableau::block)
        .def("rows_with_sign", &Tableau::rows_with_sign, "column"_a, "sign"_a)
        .def("signs", [](Tableau& tableau, nb::handle form) {
            return tableau.signs(one_row(tableau.columns(), form));
        })
        .def("lowest_row", &Tableau::lowest_row)
        .def("least_ratios", &Tableau::least_ratios)
        .def("simple_facets", &Tableau::simple_facets)
        .def("anchor", &Tableau::anchor)
        .def("descend", [](Tableau& tableau, nb::handle cost, int vertex, const std::vector<int>& edges,
                           int floor, int most_pivots) {
            return tableau.descend(one_row(tableau.columns(), cost), vertex, edges, floor, most_pivots);
        });
    Binder(module).def("least_ratios", least_ratios);

    bind_class<TreeWalk>(module, "TreeWalk")
        .def("__init__", [](TreeWalk* self, const Rows& matrix, const std::string& quarry) {
            const std::map<std::string, Quarry> named{
                {"vertices", Quarry::vertices}, {"bases", Quarry::bases}, {"arrangement", Quarry::arrangement}};
            new (self) TreeWalk(matrix, named.at(quarry));
        }, "matrix"_a, "quarry"_a = "vertices")
        .property("width", &TreeWalk::width)
        .def("explore", [](TreeWalk& walk, const nb::bytes& nodes, long long most_nodes,
                           double seconds, std::size_t most_bytes) {
            std::vector<int> open = from_bytes<int>(nodes);
            Rows vertices(walk.found_columns());
            const long long visited = without_gil([&] {
                const long long count = walk.explore(open, {most_nodes, seconds, most_bytes}, vertices);
                vertices.shrink();
                return count;
            });
            return nb::make_tuple(std::move(vertices), to_bytes(open), visited);
        });
}

void bind_double_description(nb::module_& module) {
    bind_class<PairSearch>(module, "PairSearch")
        .def("__len__", &PairSearch::size)
        .def("find", [](PairSearch& search, int first, int last, double seconds) {
            std::vector<int> pairs;
            const int reached = without_gil([&] { return search.find(first, last, seconds, pairs); });
            return nb::make_tuple(to_bytes(pairs), reached);
        })
        .def("__getstate__", [](const PairSearch& search) {
            const PairProblem& p = search.problem();
            const std::vector<int> sizes{p.words, p.least_shared, p.counts[0], p.counts[1], p.counts[2]};
            return nb::make_tuple(sizes, to_bytes(p.slots), to_bytes(p.sets));
        })
        .def("__setstate__", [](PairSearch* self, nb::tuple state) {
            const auto s = nb::cast<std::vector<int>>(state[0]);
            new (self) PairSearch({s.at(0), s.at(1), {s.at(2), s.at(3), s.at(4)},
                                   from_bytes<int>(nb::cast<nb::bytes>(state[1])),
                                   from_bytes<Limb>(nb::cast<nb::bytes>(state[2]))});
        });

    bind_class<ConeBuilder>(module, "ConeBuilder")
        .def("__init__", [](ConeBuilder* self, const Rows& rays, const nb::bytes& incidence) {
            new (self) ConeBuilder(rays, from_bytes<int>(incidence));
        })
        .def("__len__", &ConeBuilder::size)
        .property("bytes", &ConeBuilder::bytes)
        .def("rays", &ConeBuilder::rays)
        .def("incidence", [](const ConeBuilder& cone) { return to_bytes(cone.incidence()); })
        .def("split", [](ConeBuilder& cone, nb::handle row) {
            const ConeBuilder::Sides sides = cone.split(one_row(cone.columns(), row));
            return nb::make_tuple(sides.negative, sides.zero, sides.positive);
        })
        .def_without_gil("pair_search", [](const ConeBuilder& cone) { return cone.pair_search(); })
        .def("join", [](ConeBuilder& cone, const nb::bytes& pairs, int label) {
            const std::vector<int> slots = from_bytes<int>(pairs);
            without_gil([&] { cone.join(slots, label); });
        })
        .def("edges", [](ConeBuilder& cone) { return to_bytes(without_gil([&] { return cone.edges(); })); })
        .def("finish", &ConeBuilder::finish)
        .def("renumbered", [](const ConeBuilder& cone, const nb::bytes& pairs) {
            return to_bytes(cone.renumbered(from_bytes<int>(pairs)));
        })
        .def("cut", [](ConeBuilder& cone, nb::handle row, int label, bool keep_redundant) {
            cone.cut(one_row(cone.columns(), row), label, keep_redundant);
        }, "row"_a, "label"_a, "keep_redundant"_a = false)
        .def("take_fresh", [](ConeBuilder& cone) -> nb::object {
            Rows ray(cone.columns());
            std::vector<int> labels;
            if (!cone.take_fresh(ray, labels)) return nb::none();
            return nb::make_tuple(row_to_python(ray, 0), labels);
        });
}

}  // namespace
}  // namespace polypar

NB_MODULE(native, module) {
    // Worker threads may still hold kernel objects when the interpreter exits.
    nanobind::set_leak_warnings(false);
    polypar::bind_rows(module);
    polypar::bind_pivoting(module);
    polypar::bind_double_description(module);
    polypar::Binder(module).def("call_with_default_floats", [](const nanobind::callable& function) { return function(); });
    module.def("instruction_sets", polypar::instruction_sets);
    module.def("instruction_set", [] { return polypar::current_lanes().name; });
    module.def("use_instruction_set", polypar::use_instruction_set);
}
