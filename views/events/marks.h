#pragma once

// What is drawn over a pattern, and changes without the pattern being drawn anew.

#include "core/analysis/cell_pairs.h"
#include "core/analysis/parts.h"
#include "core/geometry/pattern.h"
#include "views/figure/colours.h"
#include "views/scene/shape.h"

namespace stipple {

/// The shell about one event, and its circle at the cell's own distance.
struct ShellAbout {
    ShellAbout(const Pattern& pattern, const Event& event, const Shell& about);

    /// The stretches of the period that it takes in, before and after the event.
    std::vector<Interval> times;
    Event centre;
    Shell shell;
    /// Short chords of the circle.
    std::vector<Segment> inside;
    std::vector<Segment> outside;
    /// The share of the circle that is in the window.
    double share = 1;
};

/// The vertices of a circle, with the first again at the end.
Ring circleAbout(Point centre, double radius);

struct Highlight {
    /// Null for none.
    std::shared_ptr<const Ranks> selected = {};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs = {};
    std::optional<ShellAbout> shell = {};
    QString caption = {};
    /// The pairs are the point of the picture, so they are drawn over dimmed events.
    bool bold = false;
    /// Those of the result; null for none.
    std::shared_ptr<const Clusters> clusters = {};
    std::optional<std::size_t> chosenCluster = {};
    /// Maps in time, whose layer of this name the cube shows as surfaces; null for none.
    std::shared_ptr<const FieldSeries> series = {};
    std::string layer = {};

    /// Evenly thinned if there are too many to draw quickly.
    std::vector<Event> selectedIn(const Pattern& pattern) const;
};

/// A stretch of time, and how to draw the events before, in and after it.
struct Slab {
    enum class Style { Bold, Plain, Grey, Fading, Hidden };

    /// The interval excludes its start.
    Interval times;
    std::array<Style, 3> styles{Style::Fading, Style::Bold, Style::Hidden};

    /// 0 before it, 1 in it and 2 after it.
    std::size_t phaseOf(double time) const { return time <= times.low ? 0 : time <= times.high ? 1 : 2; }
    /// Set `keepColours` if the colours carry meaning, so that only the sizes differ.
    Look lookOf(std::size_t phase, const Inks& inks, bool keepColours) const;
    double fadeLength() const { return 5 * times.length(); }
    /// How far an event has faded, from 0 to 1, where 1 is invisible.
    double fadedAt(double time) const;
    bool shows(double time) const { return styles[phaseOf(time)] != Style::Hidden && fadedAt(time) < 1; }

    bool operator==(const Slab&) const = default;
};

} // namespace stipple
