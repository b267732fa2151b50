#pragma once

#include "views/figure/figure.h"
#include "views/scene/box_axes.h"
#include "views/scene/scene_widget.h"
#include "views/scene/shape.h"

#include <QTimer>

namespace stipple {

/// A 3-D figure in a box that the user can turn, zoom and shift, by mouse or keyboard. VTK draws the scene,
/// and Qt the text over it.
class BoxView : public SceneWidget, public Figure {
    Q_OBJECT

public:
    BoxView(Orbit home, QWidget* parent);

    QPointF toScreen(double x, double y, double z) const { return orbit_.project(frame_->toWorld(x, y, z)); }
    /// The text shown for what is under the pointer.
    QString readout() const;
    /// Only while there is data.
    BoxAxes axes() const { return {*frame_, orbit_, font(), rect()}; }

    /// The cell or drawn event at this position.
    std::optional<std::size_t> indexAt(QPointF position) const {
        return frame_ ? readoutAt(position).value_or(Readout{}).index : std::nullopt;
    }
    /// How often its shapes have been made anew.
    int buildCount() const { return builds_; }

    void resetView();
    /// As Orbit::setSpin() takes it.
    void setSpin(std::optional<double> degrees);
    /// Draws quickly until nothing has moved for a moment.
    void noteMotion(int milliseconds = 250);
    /// How it is turned, zoomed and shifted, as text to keep.
    QString camera() const;
    void setCamera(const QString& camera);
    void paintOn(QPainter& painter, double scale) override;
    QStringList words() const override;

protected:
    /// Makes the shapes anew and returns their box, or nothing while there is no data.
    virtual std::optional<BoxFrame> build(const Inks& inks) = 0;
    virtual void setWidths(double pixelScale) = 0;
    virtual std::optional<Readout> readoutAt(QPointF position) const = 0;

    /// Sets the home position, and turns the view to it.
    void setHome(const Orbit& home);
    /// To be called when build() would now give something else. Hidden views postpone the work.
    void dataChanged();
    /// Over the scene and its axes.
    virtual void paintOver(QPainter& /*painter*/, const Inks& /*inks*/) const {}
    /// To be called when shapes have been changed outside build().
    void viewChanged();

    /// Of the points near the position on screen, the one in front.
    std::optional<std::size_t> pick(std::span<const QVector3D> points, QPointF position,
                                    const std::function<bool(std::size_t)>& isShown = {}) const;
    const Orbit& orbit() const { return orbit_; }
    bool hasFrame() const { return frame_.has_value(); }
    const BoxFrame& shownFrame() const { return *frame_; }

    void editsChanged() override { dataChanged(); }
    void prepareScene(double pixelScale) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void aimCamera();
    void paintText(QPainter& painter) const;
    std::optional<Readout> currentReadout() const;

    Orbit home_;
    Orbit orbit_;
    std::optional<BoxFrame> frame_;
    int builds_ = 0;
    Shape grid_;
    QWidget* overlay_;
    QTimer rest_;
    QPointF dragFrom_;
    std::optional<QPointF> pointer_;
};

} // namespace stipple
