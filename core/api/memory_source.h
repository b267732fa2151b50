#pragma once

#include "core/api/stipple.h"
#include "core/data/source.h"

namespace stipple {

/// A source whose table and window are already made, so that no file is read. Throws Failure if the vectors
/// do not fit together.
Source sourceOf(const EventData& data);

} // namespace stipple
