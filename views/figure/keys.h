#pragma once

// What figures have around their data: legends, colour bars and read-outs. All text is drawn as plain text.

#include "views/figure/colours.h"
#include "views/figure/symbols.h"

#include <QPainter>

#include <optional>

namespace stipple {

struct LegendEntry {
    enum class Mark { Patch, Hatching, Line, Dashes, Dot };

    Mark mark;
    QColor colour;
    QString text;
    /// Of a dot.
    Symbol symbol = Symbol::Circle;
    double radius = 3.5;
};

/// A legend along the top of a figure and a colour bar at its right or below it, either of them optional.
struct Keys {
    std::vector<LegendEntry> legend;
    std::optional<ColourMap> colours;
    bool barBelow = false;

    /// Puts the colour bar where it takes the least room from a drawing with this ratio of width to height.
    void placeBar(const QRectF& figure, double aspect) {
        barBelow = figure.width() < aspect * (figure.height() - 40) + 70;
    }

    /// What they leave of the figure's rectangle.
    QRectF remainder(const QRectF& figure, const QFontMetricsF& metrics) const;

    void paintLegend(QPainter& painter, const QRectF& figure, const Inks& inks) const;
    /// Just right of the rectangle and as tall, or just below it and as wide.
    void paintColourBar(QPainter& painter, const QRectF& beside, const Inks& inks) const;
};

/// What the pointer is over.
struct Readout {
    QPointF anchor;
    QString text;
    /// Which cell or drawn event it is.
    std::optional<std::size_t> index = {};

    void paint(QPainter& painter, const QRectF& figure, const Inks& inks) const;
};

/// Lines of text on a ground of their own, in the top left corner of the rectangle.
void paintCaption(QPainter& painter, const QRectF& within, const QString& text, const Inks& inks);

/// A ring that shows on any colour.
void paintRing(QPainter& painter, QPointF centre, const QColor& ink, const Inks& inks);

/// The rectangle that the text takes when centred on the point.
QRectF textRect(const QFontMetricsF& metrics, const QString& text, QPointF centre = {});

/// Reading upwards, centred on the point, and made smaller if it is longer than `room`.
void paintUpwards(QPainter& painter, QPointF centre, const QString& text, double room);

} // namespace stipple
