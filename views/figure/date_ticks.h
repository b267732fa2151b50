#pragma once

#include "views/figure/scale.h"

namespace stipple {

/// Ticks at round years, months, days or times of day, about `most` steps over the range at the most.
std::vector<Tick> dateTicks(const Calendar& calendar, const Interval& range, double most);

/// What all such ticks have in common and so leave out: the year or the day, or nothing.
QString commonDate(const Calendar& calendar, const Interval& range);

} // namespace stipple
