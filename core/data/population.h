#pragma once

#include "core/geometry/pattern.h"
#include "core/io/population_map.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// The people at risk within a pattern's study area, in the pattern's coordinates. They are spread evenly
/// over each of its areas, or are all at points.
class Population {
public:
    struct Area : PopulationMap::Area {
        /// The number of people within the study area. For polygons, `point` is the middle of the part within
        /// it.
        double people = 0;
        /// People per unit of area; 0 at a point.
        double density = 0;
        /// Places that each stand for an equal share of the people.
        std::vector<Point> dots = {};
    };

    /// The areas are in the pattern's coordinates. Unless `clipped`, points outside the study area are kept.
    Population(const std::vector<PopulationMap::Area>& areas, std::span<const double> people,
               const Pattern& pattern, bool clipped, const Task& task);

    /// All the areas, including those where nobody lives.
    const std::vector<Area>& areas() const { return areas_; }
    double total() const { return peopleThrough_.empty() ? 0 : peopleThrough_.back(); }
    bool isAtPoints() const { return areas_.front().polygons.empty(); }
    /// A key that differs between different populations.
    std::string key() const;

    /// The area that holds the place, or the point that is that very place.
    std::optional<std::size_t> areaAt(Point place) const;
    /// The home of a person who is picked at random.
    Point draw(RandomStream& random) const;

private:
    void spread(Area& area, const Pattern& pattern, std::span<const Point> events) const;
    void index();
    /// The cells of the index that a box meets.
    std::vector<std::size_t> cellsOf(const Box& box) const;

    Window window_;
    double rounding_;
    std::vector<Area> areas_;
    std::vector<Box> bounds_;
    std::vector<double> peopleThrough_;
    /// For each cell of a square grid, the areas whose bounds meet it.
    std::vector<std::vector<std::uint32_t>> cells_;
    Box extent_;
    std::size_t side_ = 1;
};

} // namespace stipple
