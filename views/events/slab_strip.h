#pragma once

#include "views/events/shown_events.h"

#include <QWidget>

namespace stipple {

/// A low histogram of the times, with a slab that can be moved and widened by mouse or keys.
class SlabStrip : public QWidget {
    Q_OBJECT

public:
    explicit SlabStrip(QWidget* parent = nullptr);

    void setPattern(std::shared_ptr<const Pattern> pattern);
    /// Without a length it is a mere playhead. It is drawn only if `shown`.
    void setSlab(Interval times, bool shown);
    double xOf(double time) const;

signals:
    void slabMoved(const stipple::Interval& times);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    enum class Grip { Start, Body, End };

    double timeAt(double x) const;
    Grip gripAt(double x) const;

    std::shared_ptr<const Pattern> pattern_;
    Interval slab_{0, 0};
    bool shown_ = false;
    Grip grip_ = Grip::Body;
    /// From the pointer to the slab's end.
    double offset_ = 0;
};

} // namespace stipple
