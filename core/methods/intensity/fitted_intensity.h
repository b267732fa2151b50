#pragma once

#include "core/methods/intensity/intensity_model.h"

#include <memory>

namespace stipple {

/// λₛ(u)·λₜ(s)/n, with both factors fitted to the request's events.
std::unique_ptr<IntensityModel> fittedIntensity(const Request& request);

} // namespace stipple
