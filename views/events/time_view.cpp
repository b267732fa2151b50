#include "views/events/time_view.h"

#include "core/base/text.h"
#include "views/figure/text.h"

#include <cmath>

namespace stipple {

TimeHistogram::TimeHistogram(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("Histogram of the times"));
}

void TimeHistogram::setEvents(ShownEventsPtr events) {
    events_ = std::move(events);
    bins_.clear();
    if (events_) {
        const Pattern& pattern = events_->pattern();
        const Interval range = events_->time().range;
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
        for (const Event& event : pattern.events()) {
            ++binOf(event).inside;
        }
        for (const Event& event : pattern.outside()) {
            binOf(event).leftOut += range.contains(event.time) ? 1 : 0;
        }
    }
    dataChanged();
}

double TimeHistogram::steadyCount() const {
    const Pattern& pattern = events_->pattern();
    return double(pattern.events().size()) * bins_.front().times.length() / pattern.period().length();
}

std::optional<PlotWidget::Frame> TimeHistogram::frame(const Inks& inks) const {
    if (!events_) {
        return std::nullopt;
    }
    Interval counts{0, 4};
    for (const Bin& bin : bins_) {
        counts.include(1.05 * (bin.inside + bin.leftOut));
    }
    const QString width = qt(quantityText(bins_.front().times.length(), events_->pattern().units().time));
    Frame frame{events_->time(), {tr("Events per %1").arg(width), {}, roundedOut(counts)}};
    frame.keys.legend = {{LegendEntry::Mark::Patch, translucent(inks.accent, 0.75), tr("Events")},
                         {LegendEntry::Mark::Dashes, inks.text, tr("Steady rate")}};
    if (!events_->pattern().outside().empty()) {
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
    const Interval period = events_->pattern().period();
    painter.setPen(QPen(inks.text, 1.2, Qt::DashLine));
    painter.drawLine(toScreen(period.low, steadyCount()), toScreen(period.high, steadyCount()));
}

std::optional<Readout> TimeHistogram::readoutAt(QPointF position) const {
    const Scale& time = events_->time();
    for (const Bin& bin : bins_) {
        if (bin.times.contains(toData(position).x())) {
            return Readout{toScreen(bin.times.centre(), bin.inside),
                           tr("%1 to %2\nEvents: %L3")
                               .arg(time.describe(bin.times.low), time.describe(bin.times.high))
                               .arg(qint64(bin.inside))};
        }
    }
    return std::nullopt;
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
