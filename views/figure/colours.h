#pragma once

#include "views/figure/scale.h"

#include <QColor>
#include <QPalette>

#include <array>
#include <string_view>

namespace stipple {

/// The colours of all figures, for a light or a dark palette. They stay apart for colour-blind readers.
struct Inks {
    explicit Inks(const QPalette& palette);
    /// For words over a map of values, whose colours are pale in either theme.
    Inks overField() const { return dark ? Inks(QPalette(Qt::white)) : *this; }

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
    QColor sea;
    QColor land;
};

QColor blend(const QColor& from, const QColor& to, double share);
QColor translucent(QColor colour, double opacity);

/// Colours for the values of a scale.
class ColourMap {
public:
    /// Each rises evenly in lightness. In the order of `rampNames`.
    enum class Ramp { Viridis, Magma, Cividis };
    static constexpr std::array<std::string_view, 3> rampNames{"viridis", "magma", "cividis"};

    /// For dots, without the end of the ramp that would vanish on this paper.
    static ColourMap forDots(Scale scale, Ramp ramp, bool dark);
    /// Viridis, which is perceptually uniform.
    static ColourMap sequential(Scale scale);

    /// From white to orange, and light enough to draw on.
    static ColourMap ground(Scale scale);

    /// The higher the count, the more the colour differs from the paper.
    static ColourMap counts(Scale scale, bool dark);
    /// Blue below the centre and red above it, equally strong at equal distances.
    static ColourMap diverging(Scale scale, double centre);

    /// Grey from -limit to limit, and diverging beyond.
    static ColourMap beyond(Scale scale, double limit);

    const Scale& scale() const { return scale_; }
    Scale& scale() { return scale_; }
    /// Notes where these values go past the scale's ends, so that its bar can say so.
    void noteCut(Interval values) { cut_ = {values.low<scale_.range.low, values.high> scale_.range.high}; }
    /// Whether there are values below the scale, and above it.
    const std::array<bool, 2>& cut() const { return cut_; }
    QColor operator()(double value) const;

    static constexpr int levels = 512;

private:
    template <class ColourOf>
    ColourMap(Scale scale, const ColourOf& colourOf);

    Scale scale_;
    std::vector<QRgb> table_;
    std::array<bool, 2> cut_ = {};
};

} // namespace stipple
