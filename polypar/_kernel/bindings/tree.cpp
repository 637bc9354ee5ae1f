// Python's view of reverse search. native.pyi documents it.
#include <nanobind/stl/string.h>

#include <map>

#include "bindings/binder.hpp"
#include "bindings/python_integers.hpp"
#include "tree/tree_walk.hpp"

namespace polypar {
namespace {

using namespace nb::literals;

void bind_tree(nb::module_& module) {
    bind_class<TreeWalk>(module, "TreeWalk")
        .def("__init__", [](TreeWalk* self, const Rows& matrix, const std::string& output) {
            const std::map<std::string, WalkOutput> named{
                {"vertices", WalkOutput::vertices}, {"bases", WalkOutput::bases},
                {"arrangement", WalkOutput::arrangement}};
            new (self) TreeWalk(matrix, named.at(output));
        }, "matrix"_a, "output"_a = "vertices")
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

const Subject subject(bind_tree);

}  // namespace
}  // namespace polypar
