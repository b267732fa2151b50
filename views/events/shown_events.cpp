#include "views/events/shown_events.h"

#include "core/base/grid.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/io/table.h"
#include "core/simulators/realisation.h"
#include "views/figure/text.h"

#include <array>
#include <cmath>
#include <numeric>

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

std::vector<double> sortedValues(const Attribute& attribute, std::span<const Event> events) {
    std::vector<double> values;
    for (const Event& event : events) {
        if (!std::isnan(attribute.values[event.row])) {
            values.push_back(attribute.values[event.row]);
        }
    }
    std::ranges::sort(values);
    return values;
}

} // namespace

ShownEvents::ShownEvents(std::shared_ptr<const Pattern> pattern, EventStyle style)
    : pattern_(std::move(pattern)), style_(std::move(style)), events_(thinned(pattern_->events())),
      inside_(events_.size()),
      x_{pattern_->isOnSphere() ? tr("Longitude") : "x",
         pattern_->isOnSphere() ? "°" : qt(pattern_->units().length), pattern_->window().bounds().x},
      y_{pattern_->isOnSphere() ? tr("Latitude") : "y", x_.unit, pattern_->window().bounds().y},
      time_{pattern_->units().calendar ? tr("Date") : tr("Time"), qt(pattern_->units().time),
            pattern_->period(), pattern_->units().calendar} {
    style_.sizedByTime = style_.sizedByTime && pattern_->hasTimes();
    chooseColours();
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
    if (const Realisation* families = std::exchange(style_.families, nullptr)) {
        addFamilies(*families);
    }
    dotSize_ = std::clamp(20 * std::pow(double(events_.size()), -0.2), 2.0, 8.0);
    chooseSizes();
}

void ShownEvents::chooseColours() {
    const std::vector<double> values =
        style_.attribute ? sortedValues(*style_.attribute, events_) : std::vector<double>();
    // Without the most extreme hundredth at each end, which would leave all the rest in one colour.
    const std::size_t cut = values.size() / 100;
    const Interval usual =
        roundedOut(values.empty() ? Interval{} : Interval{values[cut], values[values.size() - 1 - cut]});
    for (const bool dark : {false, true}) {
        colours_.push_back(
            ColourMap::forDots(style_.attribute ? Scale{shortName(style_.attribute->name), {}, usual} : time_,
                               style_.ramp, dark));
        colours_.back().noteCut(rangeOf(values));
    }
}

void ShownEvents::chooseSizes() {
    order_.resize(events_.size());
    std::iota(order_.begin(), order_.end(), 0);
    if (byCategory()) { // or the commonest would hide the rarer
        const Attribute& attribute = *style_.attribute;
        std::ranges::stable_sort(order_, std::greater(), [&](std::uint32_t k) {
            const double category = attribute.values[events_[k].row];
            return std::isnan(category) ? SIZE_MAX : attribute.counts[std::size_t(category)];
        });
    }
    if (!style_.sizes) {
        return;
    }
    const std::vector<double> values = sortedValues(*style_.sizes, std::span(events_).first(inside_));
    sizeRange_ = padded(rangeOf(values), 0);
    // The median event stays small, whether the numbers are magnitudes or have a long tail.
    const double middle =
        values.empty() ? 0.5 : std::clamp(sizeRange_.share(values[values.size() / 2]), 1e-9, 0.9);
    sizePower_ = std::clamp(std::log(0.04) / std::log(middle), 0.5, 3.0);
    std::vector<double> sizes(events_.size());
    std::ranges::transform(events_, sizes.begin(), [this](const Event& event) { return sizeOf(event); });
    std::ranges::stable_sort(order_, {}, [&](std::uint32_t k) { return sizes[k]; });
}

double ShownEvents::sizeAt(double value) const {
    constexpr Interval widths{2.4, 20};
    return widths.at(
               std::isnan(value) ? 0 : std::pow(std::clamp(sizeRange_.share(value), 0.0, 1.0), sizePower_)) /
           dotSize_;
}

double ShownEvents::sizeOf(const Event& event) const {
    return style_.sizes         ? sizeAt(style_.sizes->values[event.row])
           : style_.sizedByTime ? 0.45 + 1.1 * time_.range.share(event.time)
                                : 1;
}

Symbol ShownEvents::symbolOf(const Event& event) const {
    const double category =
        style_.symbolsByCategory && byCategory() ? style_.attribute->values[event.row] : undefined;
    return std::isnan(category) ? style_.symbol : Symbol(std::size_t(category) % symbolNames.size());
}

void ShownEvents::addFamilies(const Realisation& families) {
    std::vector<bool> listed(families.parents.size());
    for (const Event& event : evenSample(std::span(events_).first(inside_), mostLinks)) {
        const std::uint32_t number = families.events[event.row].row;
        const Event& parent = families.parents[number];
        const bool timeless = std::isnan(parent.time);
        const bool areEvents = !families.lineage.empty();
        if (areEvents && families.lineage[number].founder == number) {
            continue;
        }
        if (x_.range.contains(parent.place.x) && y_.range.contains(parent.place.y) &&
            (timeless || time_.range.contains(parent.time))) {
            if (!pattern_->isOnSphere() ||
                std::abs(parent.place.x - event.place.x) < 90) { // not across the whole map
                links_.insert(links_.end(), {{parent.place, timeless ? event.time : parent.time}, event});
            }
            if (!listed[number] && !areEvents) {
                listed[number] = true;
                parents_.push_back({parent.place, timeless ? pattern_->period().low : parent.time});
            }
        }
    }
}

QColor ShownEvents::categoryColour(std::size_t category, const Inks& inks) const {
    return category < style_.inks.size() ? inks.*style_.inks[category] : QColor(categoryColours[category]);
}

QColor ShownEvents::colourOf(std::size_t k, const Inks& inks) const {
    if (isLeftOut(k)) {
        return inks.leftOut;
    }
    if (!style_.attribute) {
        const QColor onPaleGround(0x2b6ca3); // an intensity is pale in either theme
        return byTime()                        ? colours_[inks.dark ? 1 : 0](events_[k].time)
               : style_.intensity && inks.dark ? onPaleGround
                                               : inks.accent;
    }
    const double value = style_.attribute->values[events_[k].row];
    if (std::isnan(value) || (byCategory() && value >= double(categoryColours.size()))) {
        return inks.text;
    }
    return byCategory() ? categoryColour(std::size_t(value), inks) : colours_[inks.dark ? 1 : 0](value);
}

void ShownEvents::addSizesTo(Keys& keys, const Inks& inks) const {
    if (!style_.sizes) {
        if (style_.sizedByTime) {
            keys.legend.push_back({LegendEntry::Mark::Dot, inks.axis, tr("Larger is later"), style_.symbol});
        }
        return;
    }
    QString name = shortName(style_.sizes->name) + " ";
    for (const Tick& tick : Scale{{}, {}, sizeRange_}.ticks(4)) {
        keys.legend.push_back({LegendEntry::Mark::Dot, inks.leftOut,
                               std::exchange(name, {}) + numberLabel(tick.value), style_.symbol,
                               0.45 * dotSize_ * sizeAt(tick.value)});
    }
}

Keys ShownEvents::keys(const Inks& inks, bool withTimeBar) const {
    const auto count = [](const QString& all, std::size_t shown, std::size_t total) {
        return shown < total ? tr("%1 (%L2 drawn)").arg(all).arg(shown) : all;
    };
    Keys keys;
    const auto addDot = [&](const QColor& colour, const QString& text) {
        keys.legend.push_back({LegendEntry::Mark::Dot, colour, text, style_.symbol});
    };
    const ColourMap& colours = colours_[inks.dark ? 1 : 0];
    const std::size_t inside = pattern_->events().size();
    if (byCategory()) {
        for (std::size_t k = 0; k < std::min(style_.attribute->categories.size(), categoryColours.size());
             ++k) {
            addDot(categoryColour(k, inks), shortName(style_.attribute->categories[k]));
            keys.legend.back().symbol =
                style_.symbolsByCategory ? Symbol(k % symbolNames.size()) : style_.symbol;
        }
    } else {
        addDot(style_.attribute || byTime() ? colours(colours.scale().range.centre()) : inks.accent,
               count(qt(countText(inside, "event")), inside_, inside));
    }
    for (std::size_t k = 0; style_.attribute && k < inside_; ++k) {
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
    addSizesTo(keys, inks);
    if (!pattern_->isOnSphere()) {
        keys.legend.push_back({LegendEntry::Mark::Line, inks.accent, tr("Study area")});
    }
    if (style_.attribute ? !byCategory() : withTimeBar && byTime()) {
        keys.colours = colours;
    }
    if (style_.intensity && keys.colours) {
        keys.legend.push_back({LegendEntry::Mark::Patch, inks.intensity, tr("High intensity")});
    } else if (style_.intensity) {
        keys.colours = style_.intensity->colours();
    }
    return keys;
}

QStringList ShownEvents::rowOf(const Event& event) const {
    constexpr qsizetype mostLines = 14;
    const Table& table = *style_.provenance.table;
    std::vector<std::size_t> columns = style_.provenance.coordinateColumns;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        if (std::ranges::count(columns, column) == 0) {
            const bool drawn = style_.sizes && style_.sizes->name == table.columnLabel(column);
            columns.insert(drawn ? columns.begin() : columns.end(), column);
        }
    }
    // When a row has too many columns to show, words are more informative than numbers.
    if (std::ssize(columns) > mostLines) {
        const auto first = std::ptrdiff_t(
            std::min(style_.provenance.coordinateColumns.size() + (style_.sizes ? 1 : 0), columns.size()));
        std::stable_partition(columns.begin() + first, columns.end(), [&](std::size_t column) {
            return !parseNumber(table.columns[column][event.row]);
        });
    }
    QStringList lines;
    for (const std::size_t column : columns) {
        const std::string cell(table.columns[column][event.row]);
        const std::optional<double> number =
            cell.size() > 10 && cell.find('.') != std::string::npos ? parseNumber(cell) : std::nullopt;
        if (!cell.empty()) {
            lines << tr("%1: %2").arg(shortName(table.columnLabel(column)),
                                      number ? numberLabel(*number, 7) : shortName(cell));
        }
    }
    return lines.size() > mostLines
               ? lines.first(mostLines - 1)
                     << tr("… and %1 more, in the table").arg(lines.size() - mostLines + 1)
               : lines;
}

QString ShownEvents::describe(std::size_t k) const {
    const Event& event = events_[k];
    QStringList lines;
    if (style_.provenance.table) {
        lines = rowOf(event);
    } else {
        lines = {tr("%1 = %2").arg(x_.label, x_.describe(event.place.x)),
                 tr("%1 = %2").arg(y_.label, y_.describe(event.place.y))};
        if (pattern_->hasTimes()) {
            lines << tr("%1: %2").arg(time_.label, time_.describe(event.time));
        }
    }
    const auto isListed = [&](const QString& line) {
        return line.startsWith(shortName(style_.attribute->name) + ": ");
    };
    if (const double value = style_.attribute ? style_.attribute->values[event.row] : undefined;
        !std::isnan(value) && std::ranges::none_of(lines, isListed)) {
        lines << tr("%1: %2").arg(shortName(style_.attribute->name),
                                  byCategory() ? shortName(style_.attribute->categories[std::size_t(value)])
                                               : numberLabel(value, 7));
    }
    if (isLeftOut(k)) {
        lines << tr("Outside the study area or period");
    }
    return lines.join('\n');
}

} // namespace stipple
