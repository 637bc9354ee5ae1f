// The kernel's error bounds assume IEEE doubles that round to nearest, with subnormals and no traps.
// A caller may have changed any of that, as interval libraries and -ffast-math libraries do.
#pragma once

#include <cfenv>
#include <cfloat>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

// CMakeLists.txt turns these options off again. This catches a compiler on which that fails.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD == 2
#error "polypar needs IEEE arithmetic: take -ffast-math, -Ofast and the like out of CXXFLAGS"
#endif

namespace polypar {

// Gives this thread the default settings for as long as it lives, and then the caller's again.
class DefaultFloats {
public:
    DefaultFloats() : is_changed_(!is_default()) {
        if (!is_changed_) return;
        std::fegetenv(&callers_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultFloats() {
        if (is_changed_) std::fesetenv(&callers_);
    }
    DefaultFloats(const DefaultFloats&) = delete;
    DefaultFloats& operator=(const DefaultFloats&) = delete;

private:
    // Reading the control register is far quicker than saving the whole environment.
    static bool is_default() {
#if defined(__x86_64__)
        constexpr unsigned exception_flags = 0x3F, default_control = 0x1F80;
        return (_mm_getcsr() & ~exception_flags) == default_control;
#elif defined(__aarch64__)
        unsigned long long control;
        asm volatile("mrs %0, fpcr" : "=r"(control));
        return control == 0;
#else
        return false;
#endif
    }

    bool is_changed_;
    std::fenv_t callers_;
};

}  // namespace polypar
