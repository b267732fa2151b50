#pragma once

#include "core/base/calendar.h"
#include "core/base/interval.h"

#include <QString>

#include <vector>

namespace stipple {

struct Tick {
    double value;
    QString label;
};

/// An axis or colour bar: what it shows, over which range, and how its values are written.
struct Scale {
    QString label;
    QString unit;
    Interval range{0, 1};
    /// Set if the values stand for dates.
    std::optional<Calendar> calendar = {};
    /// The range and the ticks' values are the logarithms of what is written.
    bool logarithmic = false;
    /// In place of round ones. Some are skipped if there is no room.
    std::vector<Tick> ownTicks = {};

    /// The label with the unit, and the factor that the ticks leave out.
    QString title() const;

    /// At round values, at most `most` steps over the range.
    std::vector<Tick> ticks(double most) const;

    /// At any value, written as those are.
    Tick tickAt(double value) const;
    /// A value written with the same factor as the ticks, so that several are easy to compare.
    QString alike(double value) const;

    /// One value in full, with its unit, for a read-out.
    QString describe(double value) const;
};

/// The smallest of 1, 2 and 5 times a power of ten that is at least `rough`.
double roundStep(double rough);

/// Widened to round ends. A range without length is given one.
Interval roundedOut(Interval range);

/// Widened at both ends by a share of its length.
Interval padded(Interval range, double share);

} // namespace stipple
