// Python's view of the floating-point settings and the instruction sets. native.pyi documents it.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bindings/binder.hpp"
#include "simd/lanes.hpp"

namespace polypar {
namespace {

void bind_processor(nb::module_& module) {
    Binder(module).def("call_with_default_floats", [](const nb::callable& function) { return function(); });
    module.def("instruction_sets", instruction_sets);
    module.def("instruction_set", [] { return current_lanes().name; });
    module.def("use_instruction_set", use_instruction_set);
}

const Subject subject(bind_processor);

}  // namespace
}  // namespace polypar
