#include "core/base/torus.h"

#include <fftw3.h>

#include <mutex>

namespace stipple {

void Torus::transform(bool forward) {
    static std::mutex planner; // only FFTW's execution is safe on several threads
    std::unique_lock lock(planner);
    auto* spectrum = reinterpret_cast<fftw_complex*>(values_.data());
    const auto [a, b, c] = std::array{int(sides_[0]), int(sides_[1]), int(sides_[2])};
    // A plan that depends on neither timings nor alignment gives the same bits every time.
    const unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
    fftw_plan plan = forward ? fftw_plan_dft_r2c_3d(a, b, c, values_.data(), spectrum, flags)
                             : fftw_plan_dft_c2r_3d(a, b, c, spectrum, values_.data(), flags);
    lock.unlock();
    fftw_execute(plan);
    lock.lock();
    fftw_destroy_plan(plan);
}

} // namespace stipple
