// The module polypar._kernel.native. Each other .cpp file here adds one subject to it.
#include "bindings/binder.hpp"

NB_MODULE(native, module) {
    // Worker threads may still hold kernel objects when the interpreter exits.
    nanobind::set_leak_warnings(false);
    for (const auto bind : polypar::Subject::all()) bind(module);
}
