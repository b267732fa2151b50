#include "views/events/time_view.h"

#include "core/base/text.h"
#include "views/figure/text.h"

#include <QMouseEvent>

#include <cmath>
#include <numeric>

namespace stipple {

TimeHistogram::TimeHistogram(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("Histogram of the times"));
}

void TimeHistogram::eventsChanged() {
    bins_.clear();
    if (events()) {
        const Pattern& pattern = events()->pattern();
        const Interval range = events()->time().range;
        const double wanted =
            std::clamp(std::round(1.5 * std::sqrt(double(pattern.events().size()))), 6.0, 60.0);
        // Equal bins that end with the period, or that each hold equally many steps of rounded times.
        double width = pattern.period().length() / wanted;
        double origin = pattern.period().low;
        if (const double step = pattern.timeStep(); step > width / 20) {
            width = std::ceil(width / step) * step;
            origin = pattern.events().front().time - step / 2;
        }
        origin -= std::ceil((origin - range.low) / width - 1e-9) * width;
        for (int k = 0; origin + (k + 1e-9) * width < range.high; ++k) {
            bins_.push_back({{origin + k * width, origin + (k + 1) * width}});
        }
        const auto binOf = [&](const Event& event) -> Bin& {
            return bins_[std::size_t(
                std::clamp((event.time - origin) / width, 0.0, double(bins_.size() - 1)))];
        };
        const std::span<const Event> all = pattern.events();
        for (Bin& bin : bins_) {
            const auto own =
                std::ranges::equal_range(all, &bin, {}, [&](const Event& event) { return &binOf(event); });
            bin.first = std::uint32_t(own.begin() - all.begin());
            bin.inside = double(own.size());
        }
        for (const Event& event : pattern.outside()) {
            binOf(event).leftOut += range.contains(event.time) ? 1 : 0;
        }
    }
    dataChanged();
}

Ranks TimeHistogram::eventsAt(QPointF position) const {
    const std::optional<std::size_t> bin = indexAt(position);
    Ranks ranks(bin ? std::size_t(bins_[*bin].inside) : 0);
    std::iota(ranks.begin(), ranks.end(), bin ? bins_[*bin].first : 0);
    return ranks;
}

Ranks TimeHistogram::eventsWithin(const QPolygonF& region) const {
    const QRectF bounds = region.boundingRect();
    const std::span<const Event> all = events()->pattern().events();
    const auto rankAt = [&](QPointF corner) {
        return std::uint32_t(std::ranges::lower_bound(all, toData(corner).x(), {}, &Event::time) -
                             all.begin());
    };
    Ranks ranks(rankAt(bounds.topRight()) - rankAt(bounds.topLeft()));
    std::iota(ranks.begin(), ranks.end(), rankAt(bounds.topLeft()));
    return ranks;
}

double TimeHistogram::steadyCount() const {
    const Pattern& pattern = events()->pattern();
    return double(pattern.events().size()) * bins_.front().times.length() / pattern.period().length();
}

std::optional<PlotWidget::Frame> TimeHistogram::frame(const Inks& inks) const {
    if (!events()) {
        return std::nullopt;
    }
    Interval counts{0, 4};
    for (const Bin& bin : bins_) {
        counts.include(1.05 * (bin.inside + bin.leftOut));
    }
    const ShownIntensity* intensity = events()->intensityInTime();
    if (intensity) {
        counts.include(1.05 * rangeOf(intensity->rates()).high * bins_.front().times.length());
    }
    const QString width = qt(quantityText(bins_.front().times.length(), events()->pattern().units().time));
    Frame frame{events()->time(), {tr("Events per %1").arg(width), {}, roundedOut(counts)}};
    frame.keys.legend = {{LegendEntry::Mark::Patch, translucent(inks.accent, 0.75), tr("Events")},
                         {LegendEntry::Mark::Dashes, inks.text, tr("Steady rate")}};
    if (intensity) {
        frame.keys.legend.push_back({LegendEntry::Mark::Line, inks.intensity, tr("Intensity")});
    }
    if (!events()->pattern().outside().empty()) {
        frame.keys.legend.push_back({LegendEntry::Mark::Patch, inks.leftOut, tr("Left out")});
    }
    return frame;
}

void TimeHistogram::paintData(QPainter& painter, const Inks& inks) const {
    for (const Bin& bin : bins_) {
        const auto bar = [&](double from, double to) {
            return QRectF(toScreen(bin.times.low, to), toScreen(bin.times.high, from))
                .adjusted(0.4, 0, -0.4, 0);
        };
        painter.fillRect(bar(0, bin.inside), blend(inks.paper, inks.accent, 0.75));
        painter.fillRect(bar(bin.inside, bin.inside + bin.leftOut), inks.leftOut);
    }
    const Interval period = events()->pattern().period();
    painter.setPen(QPen(inks.text, 1.2, Qt::DashLine));
    painter.drawLine(toScreen(period.low, steadyCount()), toScreen(period.high, steadyCount()));
    if (const ShownIntensity* intensity = events()->intensityInTime()) {
        QPolygonF curve;
        for (std::size_t k = 0; k < intensity->times().size(); ++k) {
            if (const double rate = intensity->rates()[k]; !std::isnan(rate)) {
                curve << toScreen(intensity->times()[k], rate * bins_.front().times.length());
            }
        }
        painter.setPen(QPen(inks.intensity, 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(curve);
    }
}

std::optional<Readout> TimeHistogram::readoutAt(QPointF position) const {
    const Scale& time = events()->time();
    if (drag_) {
        const Interval period = rangeOf(std::array{timeAt(drag_->first), timeAt(drag_->second)});
        return Readout{position, tr("%1 to %2").arg(time.describe(period.low), time.describe(period.high))};
    }
    for (const Bin& bin : bins_) {
        if (bin.times.contains(toData(position).x())) {
            return Readout{toScreen(bin.times.centre(), bin.inside),
                           tr("%1 to %2\nEvents: %L3")
                               .arg(time.describe(bin.times.low), time.describe(bin.times.high))
                               .arg(qint64(bin.inside)),
                           &bin - bins_.data()};
        }
    }
    return std::nullopt;
}

double TimeHistogram::timeAt(double x) const {
    const Pattern& pattern = events()->pattern();
    const Interval range = events()->time().range;
    const double time = std::clamp(toData({x, 0}).x(), range.low, range.high);
    const double pixel = range.length() / plotRect().width();
    double step = roundStep(pixel);
    if (const std::optional<Calendar>& calendar = pattern.units().calendar) {
        for (const double seconds : {1.0, 60.0, 3600.0, secondsPerDay}) {
            step = seconds / calendar->secondsPerUnit < 8 * pixel ? seconds / calendar->secondsPerUnit : step;
        }
    }
    const bool rounded = pattern.timeStep() > step;
    const double origin = rounded ? pattern.events().front().time : 0;
    const double snapped = time - std::remainder(time - origin, rounded ? pattern.timeStep() : step);
    return time == range.low || time == range.high ? time
                                                   : parseNumber(roundedText(snapped, 15)).value_or(time);
}

void TimeHistogram::paintOverlay(QPainter& painter, const Inks& inks) const {
    for (const Bin& bin : highlight().selected ? std::span(bins_) : std::span<const Bin>()) {
        const Ranks& selected = *highlight().selected;
        const auto count = std::ranges::lower_bound(selected, bin.first + std::uint32_t(bin.inside)) -
                           std::ranges::lower_bound(selected, bin.first);
        painter.fillRect(QRectF(toScreen(bin.times.low, double(count)), toScreen(bin.times.high, 0))
                                 .adjusted(0.4, 0, -0.4, 0) &
                             plotRect(),
                         inks.selected);
    }
    if (slab()) {
        painter.fillRect(
            QRectF(toScreen(slab()->times.low, shownFrame().y.range.high), toScreen(slab()->times.high, 0)) &
                plotRect(),
            translucent(inks.above, 0.18));
    }
    if (drag_) {
        painter.setPen(inks.above);
        painter.setBrush(translucent(inks.above, 0.12));
        painter.drawRect(
            QRectF(QPointF(drag_->first, plotRect().top()), QPointF(drag_->second, plotRect().bottom()))
                .normalized() &
            plotRect());
    }
}

void TimeHistogram::mousePressEvent(QMouseEvent* event) {
    if (events() != nullptr && event->button() == Qt::LeftButton) {
        drag_ = {event->position().x(), event->position().x()};
    }
}

void TimeHistogram::mouseMoveEvent(QMouseEvent* event) {
    if (drag_) {
        drag_->second = event->position().x();
    }
    PlotWidget::mouseMoveEvent(event);
}

void TimeHistogram::mouseReleaseEvent(QMouseEvent* event) {
    const auto drag = std::exchange(drag_, {});
    if (events() != nullptr && drag && std::abs(event->position().x() - drag->first) > 4) {
        emit periodChosen(rangeOf(std::array{timeAt(drag->first), timeAt(event->position().x())}));
    }
    update();
}

void TimeHistogram::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    emit periodChosen({});
}

SpaceMarkPlot::SpaceMarkPlot(QWidget* parent) : ScatterView(parent) {
    setAccessibleName(tr("Distance from the origin against time"));
}

std::optional<PlotWidget::Frame> SpaceMarkPlot::frame(const Inks& /*inks*/) const {
    if (!events()) {
        return std::nullopt;
    }
    Interval distances;
    std::ranges::for_each(events()->events(), [&](const Event& event) {
        distances.include(std::sqrt(dot(event.place, event.place)));
    });
    return Frame{events()->time(),
                 {tr("From the origin"), events()->x().unit, padded(roundedOut(distances), 0.03)}};
}

CumulativeCount::CumulativeCount(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("Cumulative count of the events"));
}

void CumulativeCount::setEvents(ShownEventsPtr events) {
    events_ = std::move(events);
    dataChanged();
}

double CumulativeCount::countBy(double time) const {
    const std::span<const Event> events = events_->pattern().events();
    return double(std::ranges::upper_bound(events, time, {}, &Event::time) - events.begin());
}

std::optional<PlotWidget::Frame> CumulativeCount::frame(const Inks& inks) const {
    if (!events_) {
        return std::nullopt;
    }
    return Frame{events_->time(),
                 {tr("Events so far"), {}, roundedOut({0, std::max(1.02 * countBy(HUGE_VAL), 4.0)})},
                 {{{LegendEntry::Mark::Line, inks.accent, tr("Cumulative count")},
                   {LegendEntry::Mark::Dashes, inks.text, tr("Steady rate")}},
                  {}}};
}

void CumulativeCount::paintData(QPainter& painter, const Inks& inks) const {
    const Interval period = events_->pattern().period();
    painter.setPen(QPen(inks.text, 1.2, Qt::DashLine));
    painter.drawLine(toScreen(period.low, 0), toScreen(period.high, countBy(period.high)));

    // At most one step to a pixel, however many events there are.
    QPolygonF steps{toScreen(period.low, 0)};
    const auto samples = int(plotRect().width());
    for (int k = 0; k <= samples; ++k) {
        const double time = std::lerp(period.low, period.high, double(k) / samples);
        const QPointF next = toScreen(time, countBy(time));
        if (next.y() != steps.back().y() || k == samples) {
            steps << QPointF(next.x(), steps.back().y()) << next;
        }
    }
    painter.setPen(QPen(inks.accent, 1.6, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
    painter.drawPolyline(steps);
}

std::optional<Readout> CumulativeCount::readoutAt(QPointF position) const {
    const double time = toData(position).x();
    return Readout{toScreen(time, countBy(time)),
                   tr("By %1\nEvents: %L2").arg(events_->time().describe(time)).arg(qint64(countBy(time)))};
}

} // namespace stipple
