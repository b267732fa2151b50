#pragma once

#include <QPolygonF>
#include <QWidget>

namespace stipple {

/// Reports clicks and pointing in a view, which keeps its own use of the mouse. With a tool, the left button
/// draws a region instead.
class Gestures : public QWidget {
    Q_OBJECT

public:
    enum class Tool { None, Box, Lasso };

    explicit Gestures(QWidget& view);

    void setTool(Tool tool);

signals:
    void pointed(QPointF position);
    void left();
    /// `adding` if Ctrl or Shift was held.
    void clicked(QPointF position, bool adding);
    void regionDrawn(const QPolygonF& region, bool adding);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QPolygonF region() const;
    void release(const QMouseEvent& event);

    Tool tool_ = Tool::None;
    /// Of the pointer since the left button went down.
    QPolygonF trail_;
};

} // namespace stipple
