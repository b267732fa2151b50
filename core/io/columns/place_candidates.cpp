#include "core/io/columns/place_candidates.h"

#include "core/base/text.h"
#include "core/io/columns/degrees.h"
#include "core/io/text/coordinate_text.h"

#include <Eigen/Dense>

#include <array>

namespace stipple {
namespace {

using Basis = PlaceCandidate::Basis;

/// R squared for the regression of one of the last two values on the first two.
double explainedShare(const std::vector<std::array<double, 4>>& rows, std::size_t response) {
    Eigen::MatrixX3d values(rows.size(), 3);
    for (std::size_t k = 0; k < rows.size(); ++k) {
        values.row(Eigen::Index(k)) << rows[k][0], rows[k][1], rows[k][response];
    }
    const Eigen::RowVector3d mean = values.colwise().mean();
    values.rowwise() -= mean;
    const Eigen::Matrix3d sums = values.transpose().lazyProduct(values);
    const Eigen::Vector2d shared = sums.topRightCorner<2, 1>();
    return shared.dot(Eigen::Matrix2d(sums.topLeftCorner<2, 2>()).inverse() * shared) / sums(2, 2);
}

class PlaceFinder {
public:
    PlaceFinder(const TableProfile& profile, const TableReading& given, bool dated,
                std::optional<bool> degrees)
        : profile_(profile), given_(given), dated_(dated), degrees_(degrees) {}

    void addGeometry() {
        if (const std::optional<std::size_t> geometry = profile_.table.geometry) {
            add(given_.x.value_or(*geometry), given_.y.value_or(*geometry + 1), Basis::Geometry, 40);
        }
    }

    /// If two pairs of columns hold the same places, the pair in degrees is kept, since x and y may be in any
    /// system.
    void addNamed() {
        using enum ColumnRole;
        const std::vector<std::size_t> longitudes = named(Longitude, given_.x, false);
        const std::vector<std::size_t> latitudes = named(Latitude, given_.y, false);
        addPairs(longitudes, latitudes, Basis::DegreeNames, 6.5);
        addPairs(named(X, given_.x, true), named(Y, given_.y, true), Basis::PlanarNames, 6);
        addMatchingNames();
        for (const bool isLatitude : {false, true}) {
            for (const std::size_t known : isLatitude ? latitudes : longitudes) {
                const auto isPartner = [&](std::size_t k) {
                    return kinshipOf(profile_.columns[k].name, profile_.columns[known].name) == Kinship::Same;
                };
                if (!given_.x && !given_.y &&
                    std::ranges::none_of(isLatitude ? longitudes : latitudes, isPartner)) {
                    addPartnersOf(known, isLatitude);
                }
            }
        }
    }

    /// The first columns of numbers, those with fractions before the others, and then any two alike that
    /// stand together.
    void addByValues(bool needsTime) {
        std::vector<std::size_t> spare = freeNumbers();
        const std::size_t forPlace = (given_.x ? 0 : 1) + (given_.y ? 0 : 1);
        const std::size_t wanted = forPlace + (needsTime ? 1 : 0);
        if (spare.size() > wanted) {
            std::erase_if(spare, [&](std::size_t k) { return profile_.columns[k].identifies; });
        }
        const bool obvious = !profile_.hasHeader && spare.size() <= wanted;
        if (!obvious) {
            std::ranges::stable_sort(spare, {}, [&](std::size_t k) {
                return std::pair(namesMeasurement(profile_.table.columns[k].name()),
                                 profile_.columns[k].decimals == 0);
            });
        }
        if (spare.size() < forPlace) {
            return;
        }
        const auto addPair = [&](std::size_t x, std::size_t y, double score) {
            PlaceCandidate& candidate = add(x, y, Basis::Values, score);
            const auto left = std::ranges::find_if(
                spare, [&](std::size_t k) { return k != x && k != y && !profile_.columns[k].digitClocks; });
            if (needsTime && left != spare.end() && (forPlace > 0 || !profile_.hasHeader)) {
                candidate.spare = *left;
            }
            const bool placeIsSure = forPlace == 0 || !candidate.degrees.reason.empty() ||
                                     (obvious && (y == x + 1 || areAlike(x, y)));
            candidate.guessed = !placeIsSure;
            candidate.spareGuessed = candidate.spare && (!obvious || !placeIsSure);
        };
        const std::size_t x = given_.x ? *given_.x : spare[0];
        const std::size_t y = given_.y ? *given_.y : spare[forPlace - 1];
        addPair(x, y, !areAlike(x, y) ? 2.5 : obvious ? 4 : 3);
        for (std::size_t k = 0; forPlace == 2 && k < std::min<std::size_t>(spare.size(), 40); ++k) {
            if (std::ranges::count(spare, spare[k] + 1) > 0 && areAlike(spare[k], spare[k] + 1)) {
                addPair(spare[k], spare[k] + 1, 2.2);
            }
        }
    }

    /// Where the best names are those of some other place, such as a station's, any two columns alike are
    /// rivals.
    void addRivalsOfWeakNames() {
        const PlaceCandidate best = std::ranges::max(found_, {}, &PlaceCandidate::score);
        if (best.basis == Basis::Geometry || profile_.columns[best.x].nameScore() >= 1 || given_.x ||
            given_.y) {
            return;
        }
        const auto isUnnamed = [&](std::size_t k) {
            return isFree(k) && profile_.columns[k].name.role == ColumnRole::Other &&
                   !profile_.columns[k].identifies;
        };
        for (std::size_t k = 1; k < std::min<std::size_t>(profile_.columns.size(), 100); ++k) {
            if (isUnnamed(k - 1) && isUnnamed(k) && areAlike(k - 1, k) && profile_.columns[k].decimals > 0) {
                add(k - 1, k, Basis::Values, 1).score = best.score - 0.5;
            }
        }
    }

    std::vector<PlaceCandidate> distinct() {
        std::ranges::stable_sort(found_, std::greater(), &PlaceCandidate::score);
        std::vector<PlaceCandidate> kept;
        for (const PlaceCandidate& each : found_) {
            const auto same = std::ranges::find_if(
                kept, [&](const PlaceCandidate& better) { return areSamePlaces(better, each); });
            if (same == kept.end() && kept.size() < 4) {
                kept.push_back(each);
            } else if (same != kept.end() && same->basis == Basis::PlanarNames &&
                       each.basis == Basis::DegreeNames && each.score > same->score - 1.5) {
                const double score = same->score;
                *same = each;
                same->score = score;
            }
        }
        return kept;
    }

    bool hasFound() const { return !found_.empty(); }

private:
    bool isFree(std::size_t k) const {
        return given_.x != k && given_.y != k && std::ranges::count(given_.time, k) == 0;
    }

    std::vector<std::size_t> freeNumbers() const {
        std::vector<std::size_t> columns;
        for (std::size_t k = 0; k < profile_.columns.size(); ++k) {
            if (profile_.columns[k].isNumeric() && isFree(k)) {
                columns.push_back(k);
            }
        }
        return columns;
    }

    std::vector<std::size_t> named(ColumnRole role, std::optional<std::size_t> given, bool anyIfGiven) const {
        if (given) {
            return anyIfGiven || profile_.columns[*given].name.role == role ? std::vector{*given}
                                                                            : std::vector<std::size_t>();
        }
        std::vector<std::size_t> columns;
        for (std::size_t k = 0; k < profile_.columns.size(); ++k) {
            // A column with the exact name is taken even if it holds no numbers, since reading it then gives
            // a clear error.
            const ColumnProfile& column = profile_.columns[k];
            if (column.name.role == role && isFree(k) && (column.isNumeric() || column.name.strength == 4)) {
                columns.push_back(k);
            }
        }
        std::ranges::stable_sort(columns, std::greater(),
                                 [&](std::size_t k) { return profile_.columns[k].nameScore(); });
        columns.resize(std::min<std::size_t>(columns.size(), 6));
        return columns;
    }

    void addPairs(const std::vector<std::size_t>& xs, const std::vector<std::size_t>& ys, Basis basis,
                  double score) {
        for (const std::size_t x : xs) {
            for (const std::size_t y : ys) {
                const ColumnProfile& across = profile_.columns[x];
                const ColumnProfile& up = profile_.columns[y];
                const Kinship kinship = kinshipOf(across.name, up.name);
                const double names =
                    (across.nameScore() + up.nameScore()) / 2 - (kinship == Kinship::Same ? 0 : 2.5);
                const bool offTheGlobe = basis == Basis::DegreeNames &&
                                         !(up.keepsTo({-180, 180}, false) || fitDegrees(across, up));
                add(x, y, basis, (score + names) * (offTheGlobe ? 0.6 : 1));
            }
        }
    }

    /// Such as "slat" and "slon". Either alone could be any word.
    void addMatchingNames() {
        for (std::size_t y = 0; y < profile_.columns.size() && !given_.x && !given_.y && found_.size() < 50;
             ++y) {
            const std::string name = lowerCase(profile_.table.columns[y].name());
            const std::size_t at = name.rfind("lat");
            if (at == std::string::npos || profile_.columns[y].name.role != ColumnRole::Other) {
                continue;
            }
            for (const char* word : {"lon", "long", "lng"}) {
                const std::optional<std::size_t> x =
                    profile_.table.findColumn(std::string(name).replace(at, 3, word));
                if (x && isFree(*x) && isFree(y) && fitDegrees(profile_.columns[*x], profile_.columns[y])) {
                    add(*x, y, Basis::DegreeNames, 7.7);
                }
            }
        }
    }

    /// One column is called a latitude or longitude, and the name of the other is unknown.
    void addPartnersOf(std::size_t known, bool isLatitude) {
        for (std::size_t k = 0; k < profile_.columns.size(); ++k) {
            const ColumnRole role = profile_.columns[k].name.role;
            const bool beside = role == ColumnRole::Other && (k + 1 == known || known + 1 == k);
            const auto [x, y] = isLatitude ? std::pair{k, known} : std::pair{known, k};
            if (isFree(k) && (beside || role == (isLatitude ? ColumnRole::X : ColumnRole::Y)) &&
                areAlike(x, y) && profile_.columns[k].decimals >= 2 &&
                fitDegrees(profile_.columns[x], profile_.columns[y])) {
                add(x, y, Basis::DegreeNames, 6 + profile_.columns[known].nameScore());
            }
        }
    }

    /// The two coordinates of a place are written with about as many decimals, and spread about as far.
    bool areAlike(std::size_t a, std::size_t b) const {
        const ColumnProfile& one = profile_.columns[a];
        const ColumnProfile& other = profile_.columns[b];
        const auto [fewer, more] = std::minmax(one.decimals, other.decimals);
        const double ratio = one.range.length() / other.range.length();
        return one.isNumeric() && other.isNumeric() && (more - fewer <= 1 || fewer > 8) &&
               (fewer > 0 || more == 0) && !(ratio < 0.05 || ratio > 20) &&
               (one.numbers.size() <= 5 || one.range.length() > 0) &&
               !namesMeasurement(profile_.table.columns[a].name()) &&
               !namesMeasurement(profile_.table.columns[b].name());
    }

    std::optional<double> sampleAt(std::size_t column, std::size_t row) const {
        const std::string_view cell = profile_.sample.columns[column][row];
        const std::optional<double> number = parseCoordinate(cell, DecimalMark::Point);
        return number ? number : parseCoordinate(cell, DecimalMark::Comma);
    }

    /// Whether two pairs of columns hold the same places. In one system they must agree to a thousandth of
    /// their extent. In two systems one pair must follow from the other by a linear map, as projections
    /// roughly do.
    bool areSamePlaces(const PlaceCandidate& a, const PlaceCandidate& b) const {
        if (std::minmax(a.x, a.y) == std::minmax(b.x, b.y)) {
            return true;
        }
        std::vector<std::array<double, 4>> rows;
        for (std::size_t row = 0; row < profile_.sample.rows(); ++row) {
            const std::array cells{sampleAt(a.x, row), sampleAt(a.y, row), sampleAt(b.x, row),
                                   sampleAt(b.y, row)};
            if (std::ranges::all_of(
                    cells, [](std::optional<double> value) { return value && !couldBePlaceCode(*value); })) {
                rows.push_back({*cells[0], *cells[1], *cells[2], *cells[3]});
            }
        }
        if (a.basis != b.basis && a.basis != Basis::Values && b.basis != Basis::Values) {
            return rows.size() < 6 || std::min(explainedShare(rows, 2), explainedShare(rows, 3)) > 0.8;
        }
        const double near = profile_.columns[a.x].range.length() / 1000;
        const auto apart = std::ranges::count_if(
            rows, [&](const auto& row) { return std::hypot(row[0] - row[2], row[1] - row[3]) > near; });
        return 50 * apart < std::ssize(rows);
    }

    void weighDegrees(PlaceCandidate& candidate) const {
        DegreeEvidence& evidence = candidate.degrees;
        evidence = degreeEvidence(profile_, candidate.x, candidate.y, dated_);
        const bool free = !given_.x && !given_.y;
        const bool unnamed = candidate.basis == Basis::Values;
        if (evidence.swapped && !evidence.asGiven && free &&
            (!evidence.reason.empty() || (unnamed && degrees_ == true))) {
            std::swap(candidate.x, candidate.y);
            std::swap(evidence.asGiven, evidence.swapped);
        }
        if (!evidence.asGiven) {
            evidence.reason.clear();
        }
        // Names such as X and Y say which would be the longitude.
        evidence.swapped = evidence.swapped &&
                           (!evidence.asGiven || (profile_.columns[candidate.x].name.role != ColumnRole::X));
        if (unnamed && !evidence.reason.empty()) {
            candidate.score = 6;
        } else if (unnamed && evidence.likely && profile_.columns[candidate.x].decimals >= 3) {
            candidate.score += 0.7;
        }
    }

    PlaceCandidate& add(std::size_t x, std::size_t y, Basis basis, double score) {
        PlaceCandidate& candidate = found_.emplace_back();
        std::tie(candidate.x, candidate.y, candidate.basis, candidate.score) = std::tie(x, y, basis, score);
        if (candidate.basis != Basis::DegreeNames && degrees_ != false) {
            weighDegrees(candidate);
        }
        std::size_t filled = 0;
        for (std::size_t row = 0; row < profile_.sample.rows(); ++row) {
            filled += sampleAt(candidate.x, row) && sampleAt(candidate.y, row) ? 1 : 0;
        }
        // A site's own position may stand in every row.
        const bool onePlace =
            filled > 5 && profile_.columns[x].range.length() == 0 && profile_.columns[y].range.length() == 0;
        candidate.score *= onePlace ? 0.3 : 1;
        candidate.score = discounted(
            candidate.score, double(filled) / double(std::max<std::size_t>(profile_.sample.rows(), 1)));
        return candidate;
    }

    const TableProfile& profile_;
    const TableReading& given_;
    bool dated_;
    std::optional<bool> degrees_;
    std::vector<PlaceCandidate> found_;
};

} // namespace

std::vector<PlaceCandidate> placeCandidates(const TableProfile& profile, const TableReading& given,
                                            bool dated, bool needsTime, std::optional<bool> degrees) {
    PlaceFinder finder(profile, given, dated, degrees);
    finder.addGeometry();
    if (profile.hasHeader) {
        finder.addNamed();
    }
    finder.hasFound() ? finder.addRivalsOfWeakNames() : finder.addByValues(needsTime);
    return finder.distinct();
}

} // namespace stipple
