#pragma once

#include "core/analysis/tabulation.h"
#include "views/figure/colours.h"
#include "views/map/map_layer.h"

#include <QCoreApplication>

#include <memory>

namespace stipple {

struct Cell {
    std::size_t i = 0; ///< along the first axis
    std::size_t j = 0; ///< along the second, if there is one

    std::size_t& along(std::size_t axis) { return axis == 0 ? i : j; }
    bool operator==(const Cell&) const = default;
};

struct SurfaceOptions {
    /// Whether to draw a closed-form band beside an envelope. Otherwise the envelope replaces it.
    bool bothBands = false;
    /// A cell to point out, counted row by row.
    std::optional<std::size_t> held = {};
    /// Whether the result is a preview that will soon be replaced.
    bool preview = false;
    /// Axes of lags are logarithmic.
    bool logarithmic = false;
    /// For a field over a pattern's window: that pattern, and the map to draw it on, which may be null.
    std::shared_ptr<const Pattern> pattern = {};
    MapGroundPtr ground = {};
    /// For one of a series of maps, its time.
    QString caption = {};
};

/// One layer of a result, surface or curve, as its views draw it, with what belongs to that layer.
class ShownSurface {
    Q_DECLARE_TR_FUNCTIONS(ShownSurface)

public:
    /// The layers of a result that are worth a figure of their own.
    static std::vector<const Layer*> showable(const Tabulation& tabulation);

    /// Shows the estimate if the result has no such layer.
    ShownSurface(std::shared_ptr<const Tabulation> tabulation, std::string_view layer,
                 SurfaceOptions options = {});

    const Layer& layer() const { return *layer_; }
    const Tabulation& tabulation() const { return *tabulation_; }
    /// Where they lie on axisScale(), which may be at their logarithms.
    const std::vector<double>& lags(std::size_t axis) const {
        return logarithmic_ ? logLags_[axis] : tabulation_->axes[axis].values;
    }
    /// Null unless it is a field over the window of this pattern.
    const Pattern* mappedPattern() const { return mapped_.get(); }
    const MapGround& ground() const { return *ground_; }
    bool isPreview() const { return preview_; }
    const QString& caption() const { return caption_; }
    /// The layers of p-values whose contours are drawn over it, with the strictest last.
    std::vector<const Layer*> outlined() const;
    const std::optional<Cell>& held() const { return held_; }
    std::size_t numberOf(Cell cell) const { return cell.i * values().columns() + cell.j; }
    Cell cellNumbered(std::size_t number) const {
        return {number / values().columns(), number % values().columns()};
    }
    const Grid& values() const { return layer_->values; }

    struct Band {
        Grid lower;
        Grid upper;
        /// How far the estimate departs in each cell, and the departure at which it leaves the band.
        const Grid* z;
        double limit;
        QString label;
        QString scoreLabel;
        /// The range that the scale of departures must cover.
        Interval span = {};
    };
    const std::optional<Band>& band() const { return band_; }
    /// The closed-form band, where band() is an envelope.
    const std::optional<Band>& secondBand() const { return secondBand_; }
    /// The median of the simulations; null without any.
    const Grid* median() const { return layer_->envelope ? &layer_->envelope->median : nullptr; }

    /// What the layer would be under complete randomness; empty if that is not known.
    const Grid& null() const { return null_; }
    /// Set if the value under complete randomness is a single number.
    const std::optional<double>& nullLevel() const { return nullLevel_; }
    QString nullLabel() const;

    /// Other values at the same lags, to be drawn with these: a model's, or a pinned result's.
    struct Overlay {
        const Grid* values;
        QString label;
        QColor Inks::*ink;
    };
    const std::vector<Overlay>& overlays() const { return overlays_; }

    /// Lag axes start at zero, so they stand still while a bandwidth moves the first lag.
    Scale axisScale(std::size_t axis) const;
    /// Spans the values and the null level.
    Scale valueScale() const;
    /// Spans the values and everything that is drawn with them.
    Scale heightScale() const;

    /// The level about which its colours diverge. An intensity has none, since nothing changes at its mean.
    std::optional<double> centre() const {
        return tabulation_->axes[0].kind == Axis::Kind::Place && nullLevel_ != 0.0 && layer_->name != "ratio"
                   ? std::nullopt
                   : nullLevel_;
    }
    ColourMap colours() const;

    /// Whether it is a running total over the lags.
    bool climbs() const { return layer_->name == "difference" || (!nullLevel_ && !null_.values().empty()); }

    /// Biased, or with too few pairs for the band.
    bool doubtful(Cell cell) const;
    bool anyDoubtful() const;
    QString doubtLabel() const {
        return sparse_ != nullptr           ? tr("Few pairs")
               : band_ && pairs_ != nullptr ? tr("Biased, or few pairs")
                                            : tr("Biased");
    }

    Cell cellNear(double first, double second) const {
        return {nearestIndex(lags(0), first), nearestIndex(lags(1), second)};
    }
    /// Such as "r = 12 km".
    QString describeLag(std::size_t axis, std::size_t k) const;
    QString describe(Cell cell) const;

private:
    std::optional<Band> closedFormBand() const;
    bool isEstimate() const { return layer_ == &tabulation_->layers.front(); }
    bool biased(Cell cell) const;
    bool sparse(Cell cell) const;
    /// Whether the layer has the band in its own terms, as a ratio does.
    bool hasOwnBand() const { return tabulation_->find(layer_->name + "_lower") != nullptr; }

    std::shared_ptr<const Tabulation> tabulation_;
    const Layer* layer_;
    const Layer* pairs_;
    /// Says which cells have too few pairs, if the band has a rule of its own for that.
    const Layer* sparse_;
    std::vector<Overlay> overlays_;
    std::optional<Band> band_;
    std::optional<Band> secondBand_;
    Grid null_;
    std::optional<double> nullLevel_;
    std::optional<Cell> held_;
    bool preview_;
    bool logarithmic_;
    std::vector<std::vector<double>> logLags_;
    std::shared_ptr<const Pattern> mapped_;
    MapGroundPtr ground_;
    QString caption_;
};

using ShownSurfacePtr = std::shared_ptr<const ShownSurface>;

} // namespace stipple
