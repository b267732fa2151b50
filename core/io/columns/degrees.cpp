#include "core/io/columns/degrees.h"

#include "core/base/text.h"
#include "core/io/text/coordinate_text.h"

namespace stipple {
namespace {

double sizeOf(const Interval& range) {
    return std::max(-range.low, range.high);
}

/// A column such as "Lat/Long" that repeats two others in one cell, and so shows which of them is the
/// latitude.
struct Twin {
    std::size_t column;
    bool latitudeIsX;
};

std::optional<Twin> twinIn(const TableProfile& profile, std::size_t k, std::size_t x, std::size_t y) {
    const std::vector<TextColumn>& cells = profile.sample.columns;
    const auto near = [](const std::string& text, double value) {
        return std::abs(*parseNumber(text) - value) < 1e-3;
    };
    std::size_t compared = 0;
    std::size_t inOrder = 0;
    std::size_t reversed = 0;
    bool isPoint = false;
    for (std::size_t row = 0; row < std::min<std::size_t>(profile.sample.rows(), 40); ++row) {
        const std::optional<WrittenPair> pair = parsePair(cells[k][row]);
        const std::optional<double> first = parseEitherNumber(cells[x][row]);
        const std::optional<double> second = parseEitherNumber(cells[y][row]);
        if (pair && first && second) {
            ++compared;
            inOrder += near(pair->first, *first) && near(pair->second, *second) ? 1 : 0;
            reversed += near(pair->first, *second) && near(pair->second, *first) ? 1 : 0;
            isPoint = pair->isPoint;
        }
    }
    const ColumnRole role = profile.columns[k].name.role;
    const bool named = role == ColumnRole::Longitude || role == ColumnRole::Latitude;
    // Nobody writes y before x, but latitude often comes before longitude.
    const bool turned = !isPoint && reversed > inOrder && profile.columns[x].name.role == ColumnRole::X;
    if (10 * std::max(inOrder, reversed) <= 9 * compared || !(named || turned)) {
        return std::nullopt;
    }
    return Twin{k, (isPoint || namesLongitudeFirst(cells[k].name())) != (inOrder > reversed)};
}

/// For columns that fit degrees in at least one order.
void weighExtent(const TableProfile& profile, std::size_t x, std::size_t y, bool dated,
                 DegreeEvidence& evidence) {
    const ColumnProfile& first = profile.columns[x];
    const ColumnProfile& second = profile.columns[y];
    // A plot or a simulation begins at its origin or lies about it, whereas a region is far from longitude
    // and latitude 0.
    const double side = std::max(first.range.length(), second.range.length());
    const double offset =
        std::max({first.range.low, -first.range.high, second.range.low, -second.range.high});
    const Interval& longitudes = (evidence.asGiven ? first : second).range;
    const bool worldWide = longitudes.low < -150 && longitudes.high > 150;
    const bool precise = std::min(first.decimals, second.decimals) >= 3;
    const bool patch = side > 0 && offset > 2 * side;
    // Bare x and y without dates are what simulations write.
    const bool bare = profile.table.columns[x].name() == "x" && !dated;
    evidence.likely =
        patch || (precise && !bare && (dated || longitudes.high < 0) && (worldWide || offset > side / 4));

    const bool planarNames = first.name.role == ColumnRole::X || first.name.role == ColumnRole::Y;
    const bool western = longitudes.high < 0 && (evidence.asGiven ? second : first).range.high > 0;
    const bool region = offset > side / 2 && (western || (dated && (patch || !planarNames)) ||
                                              (patch && profile.hasHeader && !planarNames));
    if (evidence.asGiven != evidence.swapped && precise && !bare && (region || (worldWide && dated))) {
        evidence.reason =
            profile.table.describeColumn(evidence.asGiven ? x : y) + " goes past 90 and the other does not";
    }
}

} // namespace

bool fitDegrees(const ColumnProfile& longitude, const ColumnProfile& latitude) {
    return longitude.isNumeric() && latitude.isNumeric() && sizeOf(longitude.range) <= 180 &&
           sizeOf(latitude.range) <= 90;
}

DegreeEvidence degreeEvidence(const TableProfile& profile, std::size_t x, std::size_t y, bool dated) {
    const ColumnProfile& first = profile.columns[x];
    const ColumnProfile& second = profile.columns[y];
    if (namesLength(profile.table.columns[x].name()) || namesLength(profile.table.columns[y].name())) {
        return {};
    }
    DegreeEvidence evidence{.asGiven = fitDegrees(first, second), .swapped = fitDegrees(second, first)};
    if (!evidence.asGiven && !evidence.swapped) {
        return evidence;
    }
    for (std::size_t k = 0; k < profile.columns.size(); ++k) {
        const std::optional<Twin> twin =
            profile.columns[k].isNumeric() ? std::nullopt : twinIn(profile, k, x, y);
        if (twin && (twin->latitudeIsX ? evidence.swapped : evidence.asGiven)) {
            return {!twin->latitudeIsX, twin->latitudeIsX, true,
                    profile.table.describeColumn(twin->column) + " agrees with them"};
        }
    }
    weighExtent(profile, x, y, dated, evidence);
    return evidence;
}

} // namespace stipple
