#include "views/events/shown_events.h"

#include "core/base/grid.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/simulators/realisation.h"
#include "views/figure/text.h"

#include <array>
#include <cmath>

namespace stipple {
namespace {

constexpr std::size_t mostShown = 100'000;
constexpr std::size_t mostLinks = 5000;

std::vector<Event> thinned(std::span<const Event> events) {
    return evenSample(events, mostShown);
}

/// Okabe and Ito's palette, which stays apart for colour-blind readers.
constexpr std::array<QRgb, 7> categoryColours{0x0072b2, 0xe69f00, 0x009e73, 0xd55e00,
                                              0xcc79a7, 0x56b4e9, 0xf0e442};

QString shortName(const std::string& text) {
    const QString name = qt(text).simplified();
    return name.size() > 28 ? name.left(27) + "…" : name;
}

/// Without the most extreme hundredth at each end, which would leave all the rest in one colour.
Interval usualRange(const Attribute& attribute, std::span<const Event> events) {
    std::vector<double> values;
    for (const Event& event : events) {
        if (!std::isnan(attribute.values[event.row])) {
            values.push_back(attribute.values[event.row]);
        }
    }
    std::ranges::sort(values);
    const std::size_t cut = values.size() / 100;
    return roundedOut(values.empty() ? Interval{} : Interval{values[cut], values[values.size() - 1 - cut]});
}

} // namespace

ShownEvents::ShownEvents(std::shared_ptr<const Pattern> pattern, EventStyle style)
    : pattern_(std::move(pattern)), attribute_(std::move(style.attribute)),
      intensity_(std::move(style.intensity)), inks_(std::move(style.inks)), layers_(std::move(style.layers)),
      sizedByTime_(style.sizedByTime && pattern_->hasTimes()), events_(thinned(pattern_->events())),
      inside_(events_.size()),
      x_{pattern_->isOnSphere() ? tr("Longitude") : "x",
         pattern_->isOnSphere() ? "°" : qt(pattern_->units().length), pattern_->window().bounds().x},
      y_{pattern_->isOnSphere() ? tr("Latitude") : "y", x_.unit, pattern_->window().bounds().y},
      time_{pattern_->units().calendar ? tr("Date") : tr("Time"), qt(pattern_->units().time),
            pattern_->period(), pattern_->units().calendar},
      colours_(ColourMap::sequential(
          attribute_ ? Scale{shortName(attribute_->name), {}, usualRange(*attribute_, events_)} : time_)) {
    if (intensity_) {
        layers_.push_back(intensity_->layer());
    }
    // One stray event at (0, 0) must not shrink the window to a dot.
    const Box near{padded(x_.range, 1), padded(y_.range, 1)};
    const Interval nearInTime = padded(time_.range, 10);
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
    if (style.families) {
        addFamilies(*style.families);
    }
}

void ShownEvents::addFamilies(const Realisation& families) {
    std::vector<bool> listed(families.parents.size());
    for (const Event& event : evenSample(std::span(events_).first(inside_), mostLinks)) {
        const std::uint32_t number = families.events[event.row].row;
        const Event& parent = families.parents[number];
        const bool timeless = std::isnan(parent.time);
        if (x_.range.contains(parent.place.x) && y_.range.contains(parent.place.y) &&
            (timeless || time_.range.contains(parent.time))) {
            if (!pattern_->isOnSphere() ||
                std::abs(parent.place.x - event.place.x) < 90) { // not across the whole map
                links_.insert(links_.end(), {{parent.place, timeless ? event.time : parent.time}, event});
            }
            if (!listed[number]) {
                listed[number] = true;
                parents_.push_back({parent.place, timeless ? pattern_->period().low : parent.time});
            }
        }
    }
}

double ShownEvents::dotSize() const {
    return std::clamp(20 * std::pow(double(events_.size()), -0.2), 2.0, 8.0);
}

QColor ShownEvents::categoryColour(std::size_t category, const Inks& inks) const {
    return category < inks_.size() ? inks.*inks_[category] : QColor(categoryColours[category]);
}

QColor ShownEvents::colourOf(std::size_t k, const Inks& inks) const {
    if (isLeftOut(k)) {
        return inks.leftOut;
    }
    if (!attribute_) {
        const QColor onPaleGround(0x2b6ca3); // an intensity is pale in either theme
        return byTime() ? colours_(events_[k].time) : intensity_ && inks.dark ? onPaleGround : inks.accent;
    }
    const double value = attribute_->values[events_[k].row];
    if (std::isnan(value) || (byCategory() && value >= double(categoryColours.size()))) {
        return inks.text;
    }
    return byCategory() ? categoryColour(std::size_t(value), inks) : colours_(value);
}

Keys ShownEvents::keys(const Inks& inks, bool withTimeBar) const {
    const auto count = [](const QString& all, std::size_t shown, std::size_t total) {
        return shown < total ? tr("%1 (%L2 drawn)").arg(all).arg(shown) : all;
    };
    Keys keys;
    const auto addDot = [&](const QColor& colour, const QString& text) {
        keys.legend.push_back({LegendEntry::Mark::Dot, colour, text});
    };
    const std::size_t inside = pattern_->events().size();
    if (byCategory()) {
        for (std::size_t k = 0; k < std::min(attribute_->categories.size(), categoryColours.size()); ++k) {
            addDot(categoryColour(k, inks), shortName(attribute_->categories[k]));
        }
    } else {
        addDot(attribute_ || byTime() ? colours_(colours_.scale().range.centre()) : inks.accent,
               count(qt(countText(inside, "event")), inside_, inside));
    }
    for (std::size_t k = 0; attribute_ && k < inside_; ++k) {
        if (colourOf(k, inks) == inks.text) {
            addDot(inks.text, byCategory() ? tr("Other or blank") : tr("No value"));
            break;
        }
    }
    if (const std::size_t outside = pattern_->outside().size(); outside > 0) {
        addDot(inks.leftOut, count(tr("%L1 left out").arg(outside), events_.size() - inside_, outside));
    }
    if (!parents_.empty()) {
        addDot(inks.above, tr("Parents"));
    }
    if (sizedByTime_) {
        addDot(inks.axis, tr("Larger is later"));
    }
    keys.legend.push_back({LegendEntry::Mark::Line, inks.accent,
                           pattern_->isOnSphere() ? tr("The whole sphere") : tr("Window")});
    if (attribute_ ? !byCategory() : withTimeBar && byTime()) {
        keys.colours = colours_;
    }
    if (intensity_ && keys.colours) {
        keys.legend.push_back({LegendEntry::Mark::Patch, inks.intensity, tr("High intensity")});
    } else if (intensity_) {
        keys.colours = intensity_->colours();
    }
    return keys;
}

QString ShownEvents::describe(std::size_t k) const {
    const Event& event = events_[k];
    QStringList lines{tr("%1 = %2").arg(x_.label, x_.describe(event.place.x)),
                      tr("%1 = %2").arg(y_.label, y_.describe(event.place.y))};
    if (pattern_->hasTimes()) {
        lines << tr("%1: %2").arg(time_.label, time_.describe(event.time));
    }
    if (const double value = attribute_ ? attribute_->values[event.row] : undefined; !std::isnan(value)) {
        lines << tr("%1: %2").arg(shortName(attribute_->name),
                                  byCategory() ? shortName(attribute_->categories[std::size_t(value)])
                                               : numberLabel(value, 7));
    }
    if (isLeftOut(k)) {
        lines << tr("Outside the window or period");
    }
    return lines.join('\n');
}

} // namespace stipple
