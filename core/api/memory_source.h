#pragma once

#include "core/api/stipple.h"
#include "core/data/source.h"

namespace stipple {

/// With its table and window made already, so that no file is read. Throws Failure if the vectors do not fit
/// together.
Source sourceOf(const EventData& data);

} // namespace stipple
