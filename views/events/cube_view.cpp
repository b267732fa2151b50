#include "views/events/cube_view.h"

namespace stipple {
namespace {

constexpr std::size_t mostWhileMoving = 15'000;

/// The ring without the vertices that are too close to their predecessors to be seen.
std::vector<QVector3D> outlineOf(const Ring& ring, const BoxFrame& frame, double time, float spacing) {
    std::vector<QVector3D> outline;
    for (const Point vertex : ring) {
        const QVector3D point = frame.toWorld(vertex.x, vertex.y, time);
        if (outline.empty() || (point - outline.back()).length() > spacing) {
            outline.push_back(point);
        }
    }
    return outline;
}

} // namespace

CubeView::CubeView(QWidget* parent) : BoxView({-62, 24}, parent) {
    setAccessibleName(tr("Events in space and time"));
}

void CubeView::setEvents(ShownEventsPtr events) {
    events_ = std::move(events);
    dataChanged();
}

std::optional<BoxFrame> CubeView::build(const Inks& inks) {
    if (!events_) {
        for (Shape* shape :
             {&floor_, &walls_, &outline_, &cloud_, &restOfCloud_, &slice_, &parents_, &links_}) {
            shape->clear();
        }
        return std::nullopt;
    }
    const double width = events_->x().range.length();
    const double depth = events_->y().range.length();
    const double side = std::max(width, depth);
    const BoxFrame frame{{events_->x(), events_->y(), events_->time()},
                         {float(width / side), float(depth / side), 1.45F},
                         events_->keys(inks, false)};
    buildCloud(frame, inks);
    buildPrism(frame, inks);
    buildFamilies(frame, inks);
    return frame;
}

void CubeView::buildCloud(const BoxFrame& frame, const Inks& inks) {
    const std::span<const Event> events = events_->events();
    const std::size_t stride = events.size() / mostWhileMoving + 1;
    std::array<std::vector<QVector3D>, 2> points;
    std::array<std::vector<QRgb>, 2> colours;
    points_.clear();
    for (std::size_t k = 0; k < events.size(); ++k) {
        points_.push_back(frame.toWorld(events[k].place.x, events[k].place.y, events[k].time));
        const std::size_t part = k % stride == 0 ? 0 : 1;
        points[part].push_back(points_.back());
        colours[part].push_back(events_->colourOf(k, inks).rgb());
    }
    cloud_.setDots(points[0], colours[0]);
    restOfCloud_.setDots(points[1], colours[1]);
}

void CubeView::buildPrism(const BoxFrame& frame, const Inks& inks) {
    const Interval period = events_->pattern().period();
    const QVector3D rise = frame.toWorld(0, 0, period.high) - frame.toWorld(0, 0, period.low);
    const QVector3D lift(0, 0, 0.002F); // clear of the grid lines and the floor
    std::vector<std::vector<QVector3D>> rings;
    std::vector<QVector3D> lines;
    Mesh walls;
    forEachRing(events_->pattern().window().parts(), [&](const Ring& ring) {
        std::vector<QVector3D> outline = outlineOf(ring, frame, period.low, 0.002F);
        if (outline.size() < 3) {
            return;
        }
        for (std::size_t k = 0; k < outline.size(); ++k) {
            const QVector3D from = outline[k] + 2 * lift;
            const QVector3D to = outline[(k + 1) % outline.size()] + 2 * lift;
            lines.insert(lines.end(), {from, to, from + rise, to + rise});
        }
        // Many translucent layers overflow VTK's blending into false colours, so a ragged wall is smoothed.
        const std::vector<QVector3D> base =
            outline.size() > 64 ? outlineOf(ring, frame, period.low, 0.05F) : outline;
        for (std::size_t k = 0; base.size() >= 3 && k < base.size(); ++k) {
            const QVector3D to = base[(k + 1) % base.size()];
            const auto first = int(walls.points.size());
            walls.points.insert(walls.points.end(), {base[k], to, to + rise, base[k] + rise});
            walls.faces.push_back({first, first + 1, first + 2, first + 3});
        }
        std::ranges::transform(outline, outline.begin(), [&](QVector3D point) { return point + lift; });
        rings.push_back(outline);
    });
    const Box& bounds = events_->pattern().window().bounds();
    const QRectF extent(frame.toWorld(bounds.x.low, bounds.y.low, 0).toPointF(),
                        frame.toWorld(bounds.x.high, bounds.y.high, 0).toPointF());
    const ShownIntensity* ground = events_->intensityInTime();
    floor_.setRegion(rings, ground ? ground->image() : QImage(), extent);
    floor_.setColour(ground ? QColor(Qt::white) : inks.window);
    slice_.clear();
    if (const ShownIntensity* field = events_->intensity(); field != ground) {
        const QVector3D height = float(period.share(*field->sliceTime())) * rise + lift;
        for (std::vector<QVector3D>& ring : rings) {
            std::ranges::for_each(ring, [&](QVector3D& point) { point += height; });
        }
        slice_.setRegion(rings, field->image(), extent);
    }
    walls_.setSheet(walls);
    walls_.setColour(translucent(inks.accent, 0.03));
    outline_.setLines(lines);
    outline_.setColour(inks.accent);
}

void CubeView::buildFamilies(const BoxFrame& frame, const Inks& inks) {
    const auto inWorld = [&](std::span<const Event> events) {
        std::vector<QVector3D> points(events.size());
        std::ranges::transform(events, points.begin(), [&](const Event& event) {
            return frame.toWorld(event.place.x, event.place.y, event.time);
        });
        return points;
    };
    parents_.setDots(inWorld(events_->parents()));
    parents_.setColour(inks.above);
    links_.setLines(inWorld(events_->links()));
    links_.setColour(blend(inks.paper, inks.above, 0.4));
}

void CubeView::setWidths(double pixelScale) {
    const double dot = events_ ? events_->dotSize() : 1;
    cloud_.setWidth(dot * pixelScale);
    restOfCloud_.setWidth(dot * pixelScale);
    restOfCloud_.setVisible(!moving());
    parents_.setWidth((dot + 4) * pixelScale);
    outline_.setWidth(1.2 * pixelScale);
}

std::optional<Readout> CubeView::readoutAt(QPointF position) const {
    const std::optional<std::size_t> k = pick(points_, position);
    return k ? std::optional(Readout{orbit().project(points_[*k]), events_->describe(*k)}) : std::nullopt;
}

} // namespace stipple
