// Python's view of reverse search. native.pyi documents it.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <map>

#include "bindings/binder.hpp"
#include "bindings/python_integers.hpp"
#include "tree/random_walk.hpp"
#include "tree/tree_walk.hpp"

namespace polypar {
namespace {

using namespace nb::literals;

void bind_tree(nb::module_& module) {
    bind_class<TreeWalk>(module, "TreeWalk")
        .def("__init__", [](TreeWalk* self, const Rows& matrix, const std::string& output, std::optional<Rows> embedding) {
            const std::map<std::string, WalkOutput> named{
                {"vertices", WalkOutput::vertices}, {"bases", WalkOutput::bases},
                {"arrangement", WalkOutput::arrangement}};
            new (self) TreeWalk(matrix, named.at(output), std::move(embedding));
        }, "matrix"_a, "output"_a = "vertices", "embedding"_a = nb::none())
        .property("width", &TreeWalk::width)
        .def("explore", [](TreeWalk& walk, const nb::bytes& nodes, long long most_nodes,
                           double seconds, std::size_t most_bytes) {
            std::vector<int> open = from_bytes<int>(nodes);
            auto [vertices, visited] = without_gil([&] { return walk.explore(open, {most_nodes, seconds, most_bytes}); });
            return nb::make_tuple(std::move(vertices), to_bytes(open), visited);
        });
    bind_class<RandomWalk>(module, "RandomWalk")
        .def("__init__", [](RandomWalk* self, const Rows& matrix, const std::optional<Rows>& embedding, std::uint64_t seed) {
            check_walk(matrix, embedding);
            new (self) RandomWalk(matrix, embedding, seed);
        }, "matrix"_a, "embedding"_a.none(), "seed"_a)
        .property("cobasis", &RandomWalk::cobasis)
        .def("vertex", &RandomWalk::vertex)
        .def_without_gil("wander", &RandomWalk::wander);
}

const Subject subject(bind_tree);

}  // namespace
}  // namespace polypar
