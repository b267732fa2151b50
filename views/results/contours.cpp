#include "views/results/contours.h"

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkFlyingEdges2D.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStripper.h>

#include <algorithm>
#include <cmath>

namespace stipple {
namespace {

double atIndex(std::span<const double> positions, double index) {
    const std::size_t k = std::min(std::size_t(index), positions.size() - 2);
    return std::lerp(positions[k], positions[k + 1], index - double(k));
}

} // namespace

std::vector<QPolygonF> contourLines(std::span<const double> x, std::span<const double> y, const Grid& values,
                                    double level) {
    if (x.size() < 2 || y.size() < 2) {
        return {};
    }
    // VTK works on the cells' indices, with j running fastest, and knows nothing of undefined cells. Those
    // are set just under the level, so that their false crossings fall on the cells themselves, where they
    // are dropped.
    vtkNew<vtkDoubleArray> scalars;
    for (const double value : values.values()) {
        scalars->InsertNextValue(std::isnan(value) ? -1e-300 : value - level);
    }
    vtkNew<vtkImageData> image;
    image->SetDimensions(int(y.size()), int(x.size()), 1);
    image->GetPointData()->SetScalars(scalars);
    vtkNew<vtkFlyingEdges2D> contour;
    contour->SetInputData(image);
    contour->SetValue(0, 0);
    vtkNew<vtkStripper> joiner;
    joiner->SetInputConnection(contour->GetOutputPort());
    joiner->JoinContiguousSegmentsOn();
    joiner->Update();

    std::vector<QPolygonF> lines;
    vtkPolyData& found = *joiner->GetOutput();
    vtkNew<vtkIdList> ids;
    for (vtkIdType line = 0; line < found.GetNumberOfLines(); ++line) {
        found.GetLines()->GetCellAtId(line, ids);
        lines.emplace_back();
        for (const vtkIdType id : *ids) {
            const double j = found.GetPoint(id)[0];
            const double i = found.GetPoint(id)[1];
            const auto undefinedAt = [&](double row, double column) {
                return std::isnan(values(std::size_t(row), std::size_t(column)));
            };
            if (undefinedAt(std::floor(i), std::floor(j)) || undefinedAt(std::ceil(i), std::ceil(j))) {
                lines.emplace_back();
            } else {
                lines.back() << QPointF(atIndex(x, i), atIndex(y, j));
            }
        }
    }
    std::erase_if(lines, [](const QPolygonF& line) { return line.size() < 2; });
    return lines;
}

} // namespace stipple
