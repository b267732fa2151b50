#pragma once

#include "views/figure/scale.h"

#include <QColor>
#include <QPalette>

namespace stipple {

/// The colours of all figures, for a light or a dark palette. They stay apart for colour-blind readers.
struct Inks {
    explicit Inks(const QPalette& palette);

    bool dark;
    QColor paper;
    QColor text;
    QColor axis;
    QColor grid;
    QColor window;
    QColor accent;
    QColor leftOut;
    QColor band;
    QColor above;
    QColor below;
    QColor pinned;
    QColor theory;
    QColor intensity;
    QColor selected;
};

QColor blend(const QColor& from, const QColor& to, double share);
QColor translucent(QColor colour, double opacity);

/// Colours for the values of a scale.
class ColourMap {
public:
    /// Viridis, which is perceptually uniform.
    static ColourMap sequential(Scale scale);

    /// From white to orange, and light enough to draw on.
    static ColourMap ground(Scale scale);

    /// Blue below the centre and red above it, equally strong at equal distances.
    static ColourMap diverging(Scale scale, double centre);

    /// Grey from -limit to limit, and diverging beyond.
    static ColourMap beyond(Scale scale, double limit);

    const Scale& scale() const { return scale_; }
    QColor operator()(double value) const;

    static constexpr int levels = 512;

private:
    template <class ColourOf>
    ColourMap(Scale scale, const ColourOf& colourOf);

    Scale scale_;
    std::vector<QRgb> table_;
};

} // namespace stipple
