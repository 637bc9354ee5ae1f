// The memory that a thread prints into. Reusing it spares the system a page fault for every few rows.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace polypar {

// Borrows the thread's memory, so that a signal handler that prints meanwhile cannot overwrite it.
// The text outlives this object, until the thread makes the next.
class TextBuffer {
public:
    TextBuffer() : bytes_(std::exchange(kept(), {})) {
        if (bytes_.size() > most_kept) bytes_ = std::vector<char>();
    }
    ~TextBuffer() { kept() = std::move(bytes_); }

    // At least `size` bytes, keeping what was there.
    char* reserve(std::size_t size) {
        if (bytes_.size() < size) bytes_.resize(size + size / 2);
        return bytes_.data();
    }

private:
    // More than a job's rows need; what one huge call took is given back.
    static constexpr std::size_t most_kept = 16 << 20;

    static std::vector<char>& kept() {
        static thread_local std::vector<char> bytes;
        return bytes;
    }

    std::vector<char> bytes_;
};

}  // namespace polypar
