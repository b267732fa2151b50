#pragma once

#include "views/events/event_view.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// A flat figure with a dot for each event. Highlight and slab are painted over its stored picture.
class ScatterView : public PlotWidget, public EventView {
    Q_OBJECT

public:
    using PlotWidget::PlotWidget;

    Ranks eventsAt(QPointF position) const override { return drawnAs(indexAt(position)); }

    /// Over the plot, until it is set to nothing.
    void setHint(const QString& hint);
    /// For one that is shown beside another with the same caption.
    void hideCaption() { captioned_ = false; }

protected:
    /// Whether the place is on the side of the world that is seen.
    virtual bool faces(Point /*place*/) const { return true; }
    /// Under the events.
    virtual void paintGround(QPainter& /*painter*/, const Inks& /*inks*/) const {}
    /// Labels are painted under the events if those are few, so as not to hide them, and over them if they
    /// are many.
    virtual void paintLabels(QPainter& /*painter*/, const Inks& /*inks*/) const {}
    /// Over both, in the stored picture.
    virtual void paintMargins(QPainter& /*painter*/, const Inks& /*inks*/) const {}
    /// Whether paintGround() shows them in some other way than by dots.
    virtual bool hidesDots() const { return false; }
    /// Over all that, and under the selection.
    virtual void paintMarks(QPainter& /*painter*/, const Inks& /*inks*/) const {}

    void eventsChanged() override { dataChanged(); }
    void highlightChanged() override {
        std::exchange(faded_, highlight().bold) != highlight().bold ? dataChanged() : update();
    }
    void slabChanged(bool toggled) override { toggled ? dataChanged() : update(); }
    void paintData(QPainter& painter, const Inks& inks) const override;
    void paintOverlay(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

    double dotRadius() const { return (events()->intensity() ? 0.28 : 0.45) * events()->dotSize(); }

private:
    void paintDot(QPainter& painter, const Event& event, const QColor& colour, double size) const;
    void paintPairs(QPainter& painter, const Inks& inks) const;
    void paintSlab(QPainter& painter, const Inks& inks) const;

    bool captioned_ = true;
    bool faded_ = false;
    QString hint_;
    mutable SymbolStamps stamps_;
};

} // namespace stipple
