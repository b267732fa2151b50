#pragma once

#include "core/analysis/result.h"
#include "views/figure/scale.h"

#include <QCoreApplication>

#include <memory>

namespace stipple {

struct Cell {
    std::size_t i = 0; ///< along r
    std::size_t j = 0; ///< along t

    bool operator==(const Cell&) const = default;
};

/// One layer of a result as its views draw it, with the band and null level that belong to that layer.
class ShownSurface {
    Q_DECLARE_TR_FUNCTIONS(ShownSurface)

public:
    /// The layers of a result that are worth a figure of their own.
    static std::vector<const Layer*> showable(const Result& result);

    /// Shows the estimate if the result has no such layer.
    ShownSurface(std::shared_ptr<const Result> result, std::string_view layer);

    const Result& result() const { return *result_; }
    const std::vector<double>& r() const { return result_->r.lags; }
    const std::vector<double>& t() const { return result_->t.lags; }
    const Grid& values() const { return layer_->values; }

    struct Band {
        Grid lower;
        Grid upper;
        /// The estimate's z-scores, and the one at which it leaves the band.
        const Grid* z;
        double limit;
    };
    const std::optional<Band>& band() const { return band_; }
    QString bandLabel() const;
    const std::optional<double>& nullLevel() const { return nullLevel_; }
    QString nullLabel() const;

    /// The lag axes start at zero, so they stand still while a bandwidth moves the first lag.
    Scale rScale() const;
    Scale tScale() const;
    /// Spans the values and the null level.
    Scale valueScale() const;
    /// Spans the band and zero too.
    Scale heightScale() const;

    /// Biased, or with too few pairs for the band.
    bool doubtful(Cell cell) const;
    bool anyDoubtful() const;
    static QString doubtLabel() { return tr("Biased, or few pairs"); }

    Cell cellNear(double distance, double lag) const;
    QString describe(Cell cell) const;

private:
    bool isEstimate() const { return layer_ == &result_->layers.front(); }
    bool biased(Cell cell) const;
    bool sparse(Cell cell) const;

    std::shared_ptr<const Result> result_;
    const Layer* layer_;
    const Layer* pairs_;
    std::optional<Band> band_;
    std::optional<double> nullLevel_;
};

using ShownSurfacePtr = std::shared_ptr<const ShownSurface>;

} // namespace stipple
