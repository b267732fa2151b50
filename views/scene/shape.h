#pragma once

#include <QColor>
#include <QImage>
#include <QVector3D>

#include <array>
#include <memory>
#include <span>

class vtkRenderer; // NOLINT(readability-identifier-naming)

namespace stipple {

/// Points, and faces that each list three or four of them.
struct Mesh {
    std::vector<QVector3D> points;
    std::vector<std::vector<int>> faces;
};

/// Values on a lattice, with x running fastest and then y.
struct Volume {
    std::array<int, 3> sizes;
    std::vector<float> values;
    QVector3D origin;
    QVector3D spacing;
};

/// How a dot differs from a plain one.
struct Look {
    /// Its opacity is how much of the dot's own colour it replaces.
    QColor tint = Qt::transparent;
    /// 0 hides it.
    double size = 1;
    /// It shrinks and pales with its distance from the slab.
    bool fades = false;
};

/// The looks of dots by their height, which can change without their being sent to the graphics card again.
struct DotLooks {
    /// Of those up to the slab, in it, and above it.
    std::array<Look, 3> looks = {};
    std::array<float, 2> slab = {};
    float fadeLength = 1;

    QColor paper = {};
};

/// One thing drawn in a scene. Each setter replaces what it was before.
class Shape {
public:
    explicit Shape(vtkRenderer& renderer);
    ~Shape();
    Shape(const Shape&) = delete;
    Shape& operator=(const Shape&) = delete;

    /// Removes the shape from the scene for good.
    void leave(vtkRenderer& renderer);
    void clear();
    /// Small spheres, each in its own colour, or all in the only one given. `sizes`, unless empty, multiply
    /// their widths.
    void setDots(std::span<const QVector3D> points, std::span<const QRgb> colours,
                 std::span<const float> sizes = {});
    void setDotLooks(const DotLooks& looks);
    /// A line for each consecutive pair of points.
    void setLines(std::span<const QVector3D> ends);
    /// The flat region that closed lines enclose, holes allowed. An image, unless null, is spread over
    /// `bounds` in x and y, with its first row at the highest y.
    void setRegion(const std::vector<std::vector<QVector3D>>& rings, const QImage& image,
                   const QRectF& bounds);
    /// In one flat colour.
    void setSheet(const Mesh& mesh);
    /// Lit and smooth, with each point's colour at its (x, y) in the image, from 0 to 1.
    void setSurface(const Mesh& mesh, const QImage& colours, std::span<const QPointF> where);

    /// Lit and smooth, where the values pass the level.
    void setIsosurface(const Volume& volume, float level);

    /// With its opacity.
    void setColour(const QColor& colour);
    /// The width of dots and lines, in rendered pixels.
    void setWidth(double pixels);
    void setVisible(bool visible);

private:
    struct Vtk;
    std::unique_ptr<Vtk> vtk_;
};

} // namespace stipple
