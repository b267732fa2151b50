#include "app/cli/processes.h"

#include <algorithm>
#include <cstdio>
#include <iostream>
#include <thread>

#ifdef STIPPLE_MPI
#include <mpi.h>
#endif

namespace stipple::processes {
namespace {

/// How many processes the launcher says that it started.
int launched() {
    int most = 0;
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        const char* value = std::getenv(name);
        most = std::max(most, value ? std::atoi(value) : 0);
    }
    return most;
}

} // namespace

#ifdef STIPPLE_MPI

namespace {

bool joined() {
    int initialised = 0;
    MPI_Initialized(&initialised);
    return initialised != 0;
}

int asked(int (*question)(MPI_Comm, int*), int alone) {
    if (joined()) {
        question(MPI_COMM_WORLD, &alone);
    }
    return alone;
}

} // namespace

void join() {
    if (launched() > 1) {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    }
    if (own() > 0) {
        std::cout.setstate(std::ios::badbit);
        std::cerr.setstate(std::ios::badbit);
    }
}

int leave(int status, const std::string& message) {
    if (status != 0 && own() > 0) {
        // Most failures happen in every process. The first process then reports it, and ends this one while
        // it waits.
        std::this_thread::sleep_for(std::chrono::seconds(5));
    }
    std::fputs(message.c_str(), stderr);
    if (joined()) {
        status == 0 ? MPI_Finalize() : MPI_Abort(MPI_COMM_WORLD, status);
    }
    return status;
}

std::size_t count() {
    return asked(MPI_Comm_size, 1);
}

std::size_t own() {
    return asked(MPI_Comm_rank, 0);
}

std::vector<std::string> exchange(const std::string& bytes) {
    if (!joined()) {
        return {bytes};
    }
    // MPI counts in ints, so the unit is a block that lets the sum pass 2 GB.
    constexpr std::size_t block = 4096;
    const std::uint64_t size = bytes.size();
    std::vector<std::uint64_t> sizes(count());
    MPI_Allgather(&size, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
    const std::size_t blocks = std::ranges::max(sizes) / block + 1;
    std::string all(sizes.size() * blocks * block, '\0');
    bytes.copy(&all[own() * blocks * block], size);
    MPI_Datatype unit = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(block, MPI_BYTE, &unit);
    MPI_Type_commit(&unit);
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all.data(), int(blocks), unit, MPI_COMM_WORLD);
    MPI_Type_free(&unit);
    std::vector<std::string> given(sizes.size());
    for (std::size_t k = 0; k < given.size(); ++k) {
        given[k] = all.substr(k * blocks * block, sizes[k]);
    }
    return given;
}

#else

void join() {
    if (launched() > 1) {
        std::cerr << "warning: This stipple-cli was built without MPI, so each process does all the work.\n";
    }
}

int leave(int status, const std::string& message) {
    std::fputs(message.c_str(), stderr);
    return status;
}

std::size_t count() {
    return 1;
}

std::size_t own() {
    return 0;
}

std::vector<std::string> exchange(const std::string& bytes) {
    return {bytes};
}

#endif

} // namespace stipple::processes
