#pragma once

#include "core/geometry/shapes.h"
#include "views/figure/figure.h"
#include "views/figure/keys.h"

#include <QWidget>

namespace stipple {

/// Where cell k begins, if each reaches halfway to its neighbours.
double cellEdge(const std::vector<double>& centres, std::size_t k);

/// Whether it draws SVG, for which Qt has neither clipping nor textures.
bool paintsSvg(const QPainter& painter);

/// A flat figure: axes, keys and a read-out around whatever a subclass paints.
class PlotWidget : public QWidget, public Figure {
    Q_OBJECT

public:
    explicit PlotWidget(QWidget* parent = nullptr);

    void paintOn(QPainter& painter, double scale) override;
    QStringList words() const override;

    QPointF toScreen(double x, double y) const;
    /// The text shown for what is under the pointer.
    QString readout() const;
    /// The cell or drawn event at this position.
    std::optional<std::size_t> indexAt(QPointF position) const;
    /// How often the stored picture has been painted.
    int buildCount() const { return builds_; }

protected:
    struct Frame {
        Scale x;
        Scale y;
        Keys keys = {};
        /// One unit is as long across as up, as on a map.
        bool equalUnits = false;
        bool gridLines = true;
        /// Without them there are no ticks, titles or border either.
        bool axes = true;
        /// Whether, with equal units, the ranges grow to fill the room. Axes without a label then have only
        /// their own ticks.
        bool fills = false;
        /// The ranges never grow beyond these, such as the ends of the world.
        std::optional<Box> limits = {};
    };

    /// Nothing while there is no data.
    virtual std::optional<Frame> frame(const Inks& inks) const = 0;
    virtual void paintData(QPainter& painter, const Inks& inks) const = 0;
    virtual std::optional<Readout> readoutAt(QPointF position) const = 0;

    /// Called once the ranges are final, and the plot has this size.
    virtual void fitted(Frame& /*frame*/, QSizeF /*plot*/) {}
    /// Paints what follows the pointer. It is painted afresh each time, over the stored picture.
    virtual void paintOverlay(QPainter& /*painter*/, const Inks& /*inks*/) const {}

    /// To be called when frame() or paintData() would now give something else.
    void dataChanged();

    /// Calls paint(i, j, rectangle) for the cells about these centres.
    void forEachCell(QPainter& painter, const std::vector<double>& xs, const std::vector<double>& ys,
                     const std::function<void(std::size_t, std::size_t, const QRectF&)>& paint) const;

    /// An upright line at x, with its label on the side that has more room.
    void paintMarker(QPainter& painter, double x, const QString& label, const QColor& ink) const;

    QPointF toData(QPointF position) const;
    const QRectF& plotRect() const { return plot_; }
    /// Only while there is data.
    const Frame& shownFrame() const { return *frame_; }

    void editsChanged() override { dataChanged(); }
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    bool event(QEvent* event) override;

private:
    void arrange();
    void fillPlot();
    /// Whether the axes are a map's, whose ticks explain themselves and need no titles.
    bool hasBareAxes() const { return frame_->fills && frame_->x.label.isEmpty(); }
    void paintFigure(QPainter& painter, const Inks& inks, bool withOverlay) const;
    void paintAxes(QPainter& painter, const Inks& inks) const;
    std::vector<Tick> xTicks() const;
    std::vector<Tick> yTicks() const;
    std::optional<Readout> currentReadout() const;

    std::optional<Frame> frame_;
    QRectF plot_;
    double yLabelWidth_ = 0;
    /// The figure without its read-out, so that hovering paints no data.
    QPixmap picture_;
    int builds_ = 0;
    std::optional<QPointF> pointer_;
};

} // namespace stipple
