#include "views/events/shown_events.h"

#include "core/base/text.h"
#include "views/figure/text.h"

#include <cmath>

namespace stipple {
namespace {

constexpr std::size_t mostShown = 100'000;

std::vector<Event> thinned(std::span<const Event> events) {
    std::vector<Event> kept(std::min(events.size(), mostShown));
    for (std::size_t k = 0; k < kept.size(); ++k) {
        kept[k] = events[k * events.size() / kept.size()];
    }
    return kept;
}

} // namespace

ShownEvents::ShownEvents(std::shared_ptr<const Pattern> pattern)
    : pattern_(std::move(pattern)), events_(thinned(pattern_->events())), inside_(events_.size()),
      x_{"x", qt(pattern_->units().length), pattern_->window().bounds().x},
      y_{"y", x_.unit, pattern_->window().bounds().y},
      time_{tr("Time"), qt(pattern_->units().time), pattern_->period()},
      byTime_(ColourMap::sequential(time_)) {
    // One stray event at (0, 0) must not shrink the window to a dot.
    const Box near{padded(x_.range, 1), padded(y_.range, 1)};
    const Interval nearInTime = padded(time_.range, 1);
    for (const Event& event : thinned(pattern_->outside())) {
        if (near.x.contains(event.place.x) && near.y.contains(event.place.y) &&
            nearInTime.contains(event.time)) {
            events_.push_back(event);
            x_.range.include(event.place.x);
            y_.range.include(event.place.y);
            time_.range.include(event.time);
        }
    }
    const double margin = 0.03 * std::max(x_.range.length(), y_.range.length());
    x_.range = padded(x_.range, margin / x_.range.length());
    y_.range = padded(y_.range, margin / y_.range.length());
}

double ShownEvents::dotSize() const {
    return std::clamp(20 * std::pow(double(events_.size()), -0.2), 2.0, 8.0);
}

Keys ShownEvents::keys(const Inks& inks, bool withColourBar) const {
    const auto count = [](const QString& all, std::size_t shown, std::size_t total) {
        return shown < total ? tr("%1 (%L2 drawn)").arg(all).arg(shown) : all;
    };
    Keys keys;
    const std::size_t inside = pattern_->events().size();
    keys.legend.push_back({LegendEntry::Mark::Dot, byTime_(pattern_->period().centre()),
                           count(qt(countText(inside, "event")), inside_, inside)});
    if (const std::size_t outside = pattern_->outside().size(); outside > 0) {
        keys.legend.push_back({LegendEntry::Mark::Dot, inks.leftOut,
                               count(tr("%L1 left out").arg(outside), events_.size() - inside_, outside)});
    }
    keys.legend.push_back({LegendEntry::Mark::Line, inks.accent, tr("Window")});
    if (withColourBar) {
        keys.colours = byTime_;
    }
    return keys;
}

QString ShownEvents::describe(std::size_t k) const {
    const Event& event = events_[k];
    return tr("x = %1\ny = %2\nTime: %3")
               .arg(x_.describe(event.place.x), y_.describe(event.place.y), time_.describe(event.time)) +
           (isLeftOut(k) ? tr("\nOutside the window or period") : "");
}

} // namespace stipple
