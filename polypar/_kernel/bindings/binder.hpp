// Binds classes and functions so that every call from Python runs under DefaultFloats.
#pragma once

#include <nanobind/nanobind.h>

#include <vector>

#include "runtime/float_environment.hpp"

namespace polypar {

namespace nb = nanobind;

// A bindings file joins the module by defining `const Subject subject(bind_something);`.
// Subjects are bound in no fixed order, so a default argument cannot be of another subject's class.
struct Subject {
    using Bind = void (*)(nb::module_&);

    explicit Subject(Bind bind) { all().push_back(bind); }
    static std::vector<Bind>& all() {
        static std::vector<Bind> subjects;
        return subjects;
    }
};

// `Scope` is a module or a class.
template <class Scope>
class Binder {
public:
    explicit Binder(Scope scope) : scope_(std::move(scope)) {}

    template <class... Arguments>
    Binder& def(Arguments&&... arguments) {
        scope_.def(std::forward<Arguments>(arguments)..., nb::call_guard<DefaultFloats>());
        return *this;
    }
    template <class... Arguments>
    Binder& def_without_gil(Arguments&&... arguments) {
        scope_.def(std::forward<Arguments>(arguments)..., nb::call_guard<DefaultFloats, nb::gil_scoped_release>());
        return *this;
    }
    // The next two are for functions that do no floating-point arithmetic.
    template <class Function>
    Binder& def_static(const char* name, Function function) {
        scope_.def_static(name, function);
        return *this;
    }
    template <class Getter>
    Binder& property(const char* name, Getter getter) {
        scope_.def_prop_ro(name, getter);
        return *this;
    }

private:
    Scope scope_;
};

template <class Class>
Binder<nb::class_<Class>> bind_class(nb::module_& module, const char* name) {
    return Binder(nb::class_<Class>(module, name));
}

template <class Function>
auto without_gil(Function function) {
    nb::gil_scoped_release released;
    return function();
}

}  // namespace polypar
