#pragma once

class QPainter;

namespace stipple {

/// A widget that can also paint itself on a picture or a page, at its present size and without its read-out.
class Figure {
public:
    Figure() = default;
    virtual ~Figure() = default;
    Figure(const Figure&) = delete;
    Figure& operator=(const Figure&) = delete;

    /// What is made of pixels gets `scale` of them to each of the widget's.
    virtual void paintOn(QPainter& painter, double scale) = 0;
};

} // namespace stipple
