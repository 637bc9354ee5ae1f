// The vectorised loops over doubles, built once for each instruction set. A lane is one double of
// a vector register, and a `Lanes` is the table of these loops for one instruction set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <string>
#include <vector>

namespace polypar {

// Arrays start on a 64-byte boundary and their lengths are padded to whole vectors:
// the widest, AVX-512's, holds 8 doubles.
constexpr int padded(int count) { return (count + 7) / 8 * 8; }

template <class T>
struct AlignedAllocator {
    using value_type = T;
    AlignedAllocator() = default;
    template <class U>
    AlignedAllocator(const AlignedAllocator<U>&) {}
    T* allocate(std::size_t count) {
        return static_cast<T*>(::operator new(count * sizeof(T), std::align_val_t(64)));
    }
    void deallocate(T* block, std::size_t) { ::operator delete(block, std::align_val_t(64)); }
    bool operator==(const AlignedAllocator&) const { return true; }
    bool operator!=(const AlignedAllocator&) const { return false; }
};
using Doubles = std::vector<double, AlignedAllocator<double>>;

// Stands in for a slack that may be zero, so that its reciprocal is finite. It is far below
// any error bound, and far enough from the ends of the range that products stay finite.
constexpr double least_slack = 0x1p-200;

// The places that `convolve` works out at a time.
constexpr int convolution_block = 4;

struct TopTwo {
    double first, second;
};

struct Lanes {
    const char* name;
    // out = matrix * vector, for `columns` columns of `count` entries each.
    void (*product)(double* out, const double* matrix, const double* vector, int columns, int count);
    // The sum over `terms` of products of two polynomials, low place first. rows[k] has `depth`
    // coefficients, each of `count` entries. The factors have `length` coefficients each, and a block of
    // zeros before, between and after them. `out` needs room for a block more than the product's places.
    void (*convolve)(double* out, const double* const* rows, int depth, const double* factors, int length,
                     int terms, int count);
    // out = (p a + q b) * scale, rounded to whole numbers. Returns the largest magnitude.
    double (*combine)(double* out, double p, const double* a, double q, const double* b,
                      double scale, int count);
    // out = keep * out + factor * x. Returns the sum of its squares.
    double (*add_multiple)(double* out, double keep, const double* x, double factor, int count);
    // out = column - factor * pivot. Each array has `count` values and then a bound on the error of
    // each. `factor_error` is at least 2^-52 of the factor. Returns the largest new bound.
    double (*eliminate)(double* out, const double* column, const double* pivot, double factor,
                        double factor_error, int count);
    // out = 1 / max(slack - error, least_slack)
    void (*reciprocals)(double* out, const double* slack, double error, int count);
    // The two largest of (error - rate) * weight, each with its index in the `index_mask` bits.
    TopTwo (*top_two)(const double* rate, double error, const double* weight, int count,
                      long long index_mask);
    // Writes the indices at which (error - rate) * weight > threshold, and returns how many.
    int (*select)(int* out, const double* rate, double error, const double* weight, int count,
                  double threshold);
    // Bit i of `above` says that value i exceeds `error`, and of `below` that it is under -error.
    void (*classify)(std::uint64_t* above, std::uint64_t* below, const double* values, double error, int count);
};

// What this processor can run, best first.
std::vector<std::string> instruction_sets();
const Lanes& current_lanes();
void use_instruction_set(const std::string& name);

}  // namespace polypar
