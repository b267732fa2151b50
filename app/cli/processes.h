#pragma once

// The processes that mpirun started together. Started in any other way, or built without MPI, the
// program is the only one, and MPI is never touched.

#include <string>
#include <vector>

namespace stipple::processes {

/// To be called first. All but the first process then write nothing to the standard streams.
void join();
/// To be called last, and returns the status. A failure ends all processes, with its message shown once.
int leave(int status, const std::string& message);

std::size_t count();
/// This process's number, from 0.
std::size_t own();

/// What each process has given, in their order. All must call it.
std::vector<std::string> exchange(const std::string& bytes);

} // namespace stipple::processes
