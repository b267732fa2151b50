#pragma once

#include "core/analysis/statistic.h"

namespace stipple {

Statistic productDensityStatistic();

} // namespace stipple
