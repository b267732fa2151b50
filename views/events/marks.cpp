#include "views/events/marks.h"

#include "core/base/sample.h"
#include "core/geometry/circle_shares.h"

#include <numbers>

namespace stipple {

Ring circleAbout(Point centre, double radius) {
    constexpr int sides = 180;
    Ring ring;
    for (int k = 0; k <= sides; ++k) {
        const double angle = 2 * std::numbers::pi * k / sides;
        ring.push_back(centre + radius * Point{std::cos(angle), std::sin(angle)});
    }
    return ring;
}

ShellAbout::ShellAbout(const Pattern& pattern, const Event& event, const Shell& about)
    : centre(event), shell(about) {
    const Interval lags = shell.lags;
    times = lags.low > 0 ? std::vector<Interval>{{event.time - lags.high, event.time - lags.low},
                                                 {event.time + lags.low, event.time + lags.high}}
                         : std::vector<Interval>{{event.time - lags.high, event.time + lags.high}};
    for (Interval& stretch : times) {
        stretch = {std::max(stretch.low, pattern.period().low),
                   std::min(stretch.high, pattern.period().high)};
    }
    std::erase_if(times, [](const Interval& stretch) { return stretch.empty(); });
    if (shell.radius > 0) {
        forEachEdge(circleAbout(event.place, shell.radius), [&](Point from, Point to) {
            (pattern.window().contains(0.5 * (from + to)) ? inside : outside).push_back({from, to});
        });
        CircleShares circles(pattern.window(), shell.radius);
        circles.centreOn(event.place);
        share = circles(shell.radius);
    }
}

std::vector<Event> Highlight::selectedIn(const Pattern& pattern) const {
    std::vector<Event> events;
    for (const std::uint32_t rank : selected ? evenSample(std::span(*selected), 10'000) : Ranks()) {
        events.push_back(pattern.events()[rank]);
    }
    return events;
}

Look Slab::lookOf(std::size_t phase, const Inks& inks, bool keepColours) const {
    switch (styles[phase]) {
    case Style::Bold:
        return {keepColours ? QColor(Qt::transparent) : inks.above, 1.5};
    case Style::Grey:
        return {keepColours ? QColor(Qt::transparent) : inks.leftOut, keepColours ? 0.45 : 0.7};
    case Style::Hidden:
        return {Qt::transparent, 0};
    default:
        return {Qt::transparent, 1, styles[phase] == Style::Fading};
    }
}

double Slab::fadedAt(double time) const {
    return styles[phaseOf(time)] == Style::Fading
               ? std::clamp(std::max(times.low - time, time - times.high) / fadeLength(), 0.0, 1.0)
               : 0;
}

} // namespace stipple
