#include "app/gui/state/spotlight.h"

#include "app/gui/state/document.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

QString rangeText(const QString& symbol, Interval range, const std::string& unit) {
    return std::isinf(range.high) ? QString()
           : range.low > 0        ? Spotlight::tr("%1 from %2 to %3")
                                 .arg(symbol, qt(roundedText(range.low)), qt(quantityText(range.high, unit)))
                           : Spotlight::tr("%1 up to %2").arg(symbol, qt(quantityText(range.high, unit)));
}

QString captionOf(const CellPairs& found, const Shell& shell, const Highlight& highlight,
                  const Units& units) {
    QString count = qt(countText(found.thinned() ? std::size_t(*parseNumber(roundedText(found.count, 2)))
                                                 : found.pairs.size(),
                                 "pair"));
    if (found.thinned()) {
        count = Spotlight::tr("About %1 (%L2 drawn)").arg(count).arg(found.pairs.size());
    }
    QStringList ranges{rangeText(Spotlight::tr("distance"), shell.distances, units.length),
                       rangeText(Spotlight::tr("lag"), shell.lags, units.time)};
    ranges.removeAll(QString());
    QString text = (highlight.selected ? Spotlight::tr("%1 from the selection: %2") : Spotlight::tr("%1: %2"))
                       .arg(count, ranges.join(", "));
    if (const std::optional<ShellAbout>& about = highlight.shell; about && about->shell.radius > 0) {
        text += "\n" + (about->share < 1e-9
                            ? Spotlight::tr("The circle at r is wholly outside the window.")
                            : Spotlight::tr("%1% of the circle at r is outside: isotropic weight %2")
                                  .arg(qRound(100 * (1 - about->share)))
                                  .arg(qt(roundedText(1 / about->share))));
    }
    return text;
}

Highlight highlightOf(const PatternCache& cache, const Result& result, std::size_t cell,
                      const std::shared_ptr<const Ranks>& selection, const Task& task) {
    const Shell shell = *shellOf(result, cell);
    const CellPairs found = pairsOf(cache, result, cell, selection, task);
    Highlight highlight{selection, found.pairs, {}, {}};
    if (selection && selection->size() == 1 && std::isfinite(shell.distances.high)) {
        highlight.shell.emplace(cache.pattern(), cache.pattern().events()[selection->front()], shell);
    }
    highlight.caption = captionOf(found, shell, highlight, cache.pattern().units());
    return highlight;
}

} // namespace

Spotlight::Spotlight(Document& document) : document_(document) {
    connect(&document_, &Document::datasetChanged, this, [this] {
        pointed_.reset();
        held_.clear();
        lane_.cancel();
        show({});
    });
    connect(&document_, &Document::selectionChanged, this, [this] {
        lane_.cancel();
        show({document_.selection(), {}, {}, {}});
        refresh();
    });
    connect(&document_, &Document::resultChanged, this, &Spotlight::refresh);
}

void Spotlight::pointAt(std::optional<std::size_t> cell) {
    if (std::exchange(pointed_, cell) != cell) {
        refresh();
    }
}

void Spotlight::hold(std::optional<std::size_t> cell) {
    const bool letGo = !cell || cell == heldCell() || !document_.result();
    held_.clear();
    for (std::size_t axis = 0; !letGo && axis < document_.result()->axes.size(); ++axis) {
        const Axis& along = document_.result()->axes[axis];
        const std::size_t columns = document_.result()->estimate().columns();
        held_[along.name] = along.values[axis == 0 ? *cell / columns : *cell % columns];
    }
    refresh();
    emit heldChanged();
}

double Spotlight::heldLag(const std::string& axis) const {
    return held_.contains(axis) ? held_.at(axis) : undefined;
}

std::optional<std::size_t> Spotlight::heldCell() const {
    const std::shared_ptr<const Result>& result = document_.result();
    if (!result || !shellOf(*result, 0)) {
        return std::nullopt;
    }
    std::size_t cell = 0;
    for (const Axis& axis : result->axes) {
        if (!held_.contains(axis.name)) {
            return std::nullopt;
        }
        cell = cell * axis.values.size() + nearestIndex(axis.values, held_.at(axis.name));
    }
    return cell;
}

void Spotlight::refresh() {
    const std::shared_ptr<const Result> result = document_.result();
    const std::optional<std::size_t> cell = pointed_ ? pointed_ : heldCell();
    if (!result || !cell || *cell >= result->estimate().values().size() || !shellOf(*result, *cell)) {
        lane_.cancel();
        if (!highlight_->caption.isEmpty()) {
            show({document_.selection(), {}, {}, {}});
        }
        return;
    }
    lane_.startWhenFree([=, this, cache = document_.dataset()->cache,
                         selection = document_.selection()](const Task& task) -> JobLane::Delivery {
        return [this, highlight = highlightOf(*cache, *result, *cell, selection, task)] { show(highlight); };
    });
}

void Spotlight::show(Highlight highlight) {
    highlight_ = std::make_shared<const Highlight>(std::move(highlight));
    emit highlightChanged();
}

} // namespace stipple
