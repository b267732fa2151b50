#pragma once

#include "views/events/scatter_view.h"

namespace stipple {

/// How many events fall in each stretch of time.
class TimeHistogram : public PlotWidget, public EventView {
    Q_OBJECT

public:
    explicit TimeHistogram(QWidget* parent = nullptr);

    /// The events of the bar at that position.
    Ranks eventsAt(QPointF position) const override;
    /// Only the region's extent in time counts.
    Ranks eventsWithin(const QPolygonF& region) const override;

signals:
    /// Emitted after a drag. A double click sends an empty period, to ask for all times.
    void periodChosen(const stipple::Interval& period);

protected:
    void eventsChanged() override;
    void highlightChanged() override { update(); }
    void slabChanged(bool /*toggled*/) override { update(); }
    QPointF positionOf(const Event& event) const override { return toScreen(event.time, 0); }
    void paintOverlay(QPainter& painter, const Inks& inks) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    struct Bin {
        Interval times;
        double inside = 0;
        double leftOut = 0;
        /// The rank of its first event.
        std::uint32_t first = 0;
    };

    double steadyCount() const;
    /// Rounded to about a pixel, or to the step of the times.
    double timeAt(double x) const;

    std::vector<Bin> bins_;
    /// Where on screen a drag began and now is.
    std::optional<std::pair<double, double>> drag_;
};

/// Space as a mark of the times: each event's distance from the origin of the coordinates.
class SpaceMarkPlot : public ScatterView {
    Q_OBJECT

public:
    explicit SpaceMarkPlot(QWidget* parent = nullptr);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    QPointF positionOf(const Event& event) const override {
        return toScreen(event.time, std::sqrt(dot(event.place, event.place)));
    }
};

/// How many events there have been by each time.
class CumulativeCount : public PlotWidget {
    Q_OBJECT

public:
    explicit CumulativeCount(QWidget* parent = nullptr);

    void setEvents(ShownEventsPtr events);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    double countBy(double time) const;

    ShownEventsPtr events_;
};

} // namespace stipple
