// Lets Python interrupt the kernel. A signal handler, or an exception sent to a thread with
// PyThreadState_SetAsyncExc, takes effect only when bytecode runs, so the hook runs some.
// That also gives other threads a turn during calls that hold the GIL.
#include "runtime/interrupt.hpp"

#include <nanobind/eval.h>
#include <unistd.h>

#include "bindings/binder.hpp"

namespace polypar {
namespace {

PyObject* do_nothing = nullptr;  // never freed, as threads may poll while the interpreter exits

// An exiting interpreter (before 3.14) ends a daemon thread that asks for the GIL by unwinding its
// stack, which would abort the process further up. This holds the thread until the process ends.
struct HoldIfUnwound {
    bool has_returned = false;

    ~HoldIfUnwound() {
        while (!has_returned) pause();
    }
};

void run_bytecode() {
    if (!Py_IsInitialized()) return;
    std::fenv_t floats;
    std::fegetenv(&floats);
    HoldIfUnwound hold;
    const PyGILState_STATE state = PyGILState_Ensure();
    PyObject* result = PyErr_CheckSignals() ? nullptr : PyObject_CallNoArgs(do_nothing);
    hold.has_returned = true;
    std::fesetenv(&floats);  // a signal handler may have changed the rounding mode
    if (!result) {
        nb::python_error raised;
        PyGILState_Release(state);
        throw raised;
    }
    Py_DECREF(result);
    PyGILState_Release(state);
}

void bind_interrupt(nb::module_&) {
    do_nothing = nb::eval("lambda: None", nb::dict()).release().ptr();
    set_interrupt_hook(run_bytecode);
}

const Subject subject(bind_interrupt);

}  // namespace
}  // namespace polypar
