#pragma once

#include "views/events/shown_events.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// How many events fall in each stretch of time.
class TimeHistogram : public PlotWidget {
    Q_OBJECT

public:
    explicit TimeHistogram(QWidget* parent = nullptr);

    void setEvents(ShownEventsPtr events);

signals:
    /// By a drag. A double click sends an empty one, to ask for all times.
    void periodChosen(const stipple::Interval& period);

protected:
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
    };

    double steadyCount() const;
    /// Rounded to about a pixel, or to the step of the times.
    double timeAt(double x) const;

    ShownEventsPtr events_;
    std::vector<Bin> bins_;
    /// Where on screen a drag began and now is.
    std::optional<std::pair<double, double>> drag_;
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
