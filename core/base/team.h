#pragma once

#include "core/base/task.h"

#include <span>
#include <string>

namespace stipple {

/// Processes that share out long passes. All of them must ask for the same passes in the same order.
class Team {
public:
    struct Pass {
        std::size_t pieces;
        /// Is called on several threads at once. All pieces must be of one size.
        std::function<std::string(std::size_t piece)> work;
        std::function<void(std::string& state, std::string_view piece)> fold;
        std::string_view stage;
    };

    Team() = default;
    virtual ~Team() = default;
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    /// Leaves every process with the same state, into which all the pieces have been folded in their order,
    /// whichever process computed them.
    virtual std::string run(const Pass& pass, std::string state, const Task& task) = 0;
    /// The greatest of the members' values.
    virtual double greatest(double own) = 0;
};

template <class Number>
std::string packed(std::span<Number> numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

/// Fills the numbers from the front of the bytes, and returns what is left.
template <class Number>
std::string_view unpack(std::string_view bytes, std::span<Number> numbers) {
    return bytes.substr(bytes.copy(reinterpret_cast<char*>(numbers.data()), numbers.size_bytes()));
}

} // namespace stipple
