#include "app/gui/state/spotlight.h"

#include "app/gui/state/document.h"
#include "core/analysis/spoken.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/fits/families.h"
#include "core/methods/second_order/lag_plan.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

constexpr std::size_t mostDrawnPairs = 3000;

/// Null unless its events have parents.
const EventColumns* familiesIn(const std::shared_ptr<const Outcome>& outcome) {
    const auto* columns = outcome ? outcome->find<EventColumns>() : nullptr;
    return columns != nullptr && !columns->links.empty() && outcome->figure("doubtful") != 1 ? columns
                                                                                             : nullptr;
}

/// Links each event to its likely parent, or if some are selected, those of their families.
void addFamilies(const EventColumns& families, Highlight& highlight) {
    const auto links = highlight.selected ? linksOfFamilies(families, *highlight.selected) : families.links;
    highlight.pairs = evenSample(std::span(links), mostDrawnPairs);
    highlight.bold = highlight.selected && !links.empty();
    highlight.caption = !highlight.selected
                            ? Spotlight::tr("Lines lead to likely parents. Click an event for its family.")
                        : highlight.selected->size() > 1
                            ? Spotlight::tr("Their families have %1").arg(qt(countText(links.size(), "link")))
                        : links.empty() ? Spotlight::tr("It has no likely parent or offspring")
                                        : Spotlight::tr("A family of %L1 events").arg(links.size() + 1);
}

QString rangeText(const QString& noun, Interval range, Dimension dimension, const std::string& unit) {
    if (std::isinf(range.high)) {
        return {};
    }
    const SpokenUnit spoken(range.high, dimension, unit);
    const QString end = qt(spokenLag(range.high, dimension, unit));
    return range.low > 0
               ? Spotlight::tr("%1 from %2 to %3").arg(noun, qt(roundedText(spoken.factor * range.low)), end)
               : Spotlight::tr("%1 up to %2").arg(noun, end);
}

QString captionOf(const CellPairs& found, const Shell& shell, const Highlight& highlight,
                  const Units& units) {
    QString count = qt(countText(found.thinned() ? std::size_t(*parseNumber(roundedText(found.count, 2)))
                                                 : found.pairs.size(),
                                 "pair"));
    if (found.thinned()) {
        count = Spotlight::tr("About %1 (%L2 drawn)").arg(count).arg(found.pairs.size());
    }
    QStringList ranges{rangeText(Spotlight::tr("distance"), shell.distances, Dimension::Length, units.length),
                       rangeText(Spotlight::tr("delay"), shell.lags, Dimension::Time, units.time)};
    ranges.removeAll(QString());
    QString text = (highlight.selected ? Spotlight::tr("%1 from the selection: %2") : Spotlight::tr("%1: %2"))
                       .arg(count, ranges.join(", "));
    if (const std::optional<ShellAbout>& about = highlight.shell; about && about->shell.radius > 0) {
        text += "\n" + (about->share < 1e-9
                            ? Spotlight::tr("The circle at r is wholly outside the study area.")
                            : Spotlight::tr("%1% of the circle at r is outside: isotropic weight %2")
                                  .arg(qRound(100 * (1 - about->share)))
                                  .arg(qt(roundedText(1 / about->share))));
    }
    return text;
}

} // namespace

Highlight highlightOf(const Finding& finding, std::size_t cell, const std::shared_ptr<const Ranks>& selection,
                      const Task& task) {
    const PatternCache& cache = *finding.cache;
    const Shell shell = finding.shellOf(cell);
    CellPairs found = finding.pairsOf(cell, selection, task);
    found.pairs = evenSample(std::span(found.pairs), mostDrawnPairs);
    Highlight highlight{selection, found.pairs, {}, {}, finding.outcome->find<PairCounts>() != nullptr};
    if (selection && selection->size() == 1 && std::isfinite(shell.distances.high)) {
        highlight.shell.emplace(cache.pattern(), cache.pattern().events()[selection->front()], shell);
    }
    highlight.caption = captionOf(found, shell, highlight, cache.pattern().units());
    return highlight;
}

Spotlight::Spotlight(Document& document) : document_(document) {
    connect(&document_, &Document::datasetChanged, this, [this] {
        pointed_.reset();
        cluster_.reset();
        held_.clear();
        lane_.cancel();
        show({});
    });
    connect(&document_, &Document::selectionChanged, this, [this] {
        lane_.cancel();
        show({document_.selection()});
        refresh();
    });
    connect(&document_, &Document::resultChanged, this, &Spotlight::followResult);
}

void Spotlight::followResult() {
    const std::shared_ptr<const Clusters> clusters = partOf<Clusters>(document_.outcome());
    // The chosen cluster stays chosen while the p-values are refined.
    if (cluster_ && !(clusters && *cluster_ < clusters->items.size() &&
                      clusters->items[*cluster_].cases == highlight_->clusters->items[*cluster_].cases)) {
        const bool stillSelected =
            document_.selection() && *document_.selection() == highlight_->clusters->items[*cluster_].cases;
        cluster_.reset();
        if (stillSelected && clusters) {
            document_.setSelection({});
        }
    }
    if (clusters || partOf<FieldSeries>(document_.outcome()) || highlight_->clusters || highlight_->series ||
        showsFamilies_ || familiesIn(document_.outcome()) != nullptr) {
        show({document_.selection()});
    }
    refresh();
}

void Spotlight::chooseCluster(std::size_t number) {
    const std::shared_ptr<const Clusters> clusters = highlight_->clusters;
    cluster_ = number;
    document_.setSelection(clusters->items[number].cases);
    emit clusterChosen(clusters->items[number]);
}

void Spotlight::setLayer(const std::string& layer) {
    if (std::exchange(layer_, layer) != layer && highlight_->series) {
        show(*highlight_);
    }
}

void Spotlight::pointAt(std::optional<std::size_t> cell) {
    if (std::exchange(pointed_, cell) != cell) {
        refresh();
    }
}

void Spotlight::hold(std::optional<std::size_t> cell) {
    const std::shared_ptr<const Tabulation> values = partOf<Tabulation>(document_.outcome());
    const bool letGo = !cell || cell == heldCell() || !values;
    held_.clear();
    for (std::size_t axis = 0; !letGo && axis < values->axes.size(); ++axis) {
        held_[values->axes[axis].name] = values->positionOf(*cell, axis);
    }
    refresh();
    emit heldChanged();
}

double Spotlight::heldLag(Dimension dimension) const {
    const auto held = held_.find(axisParameters(dimension).lags.name);
    return held == held_.end() ? undefined : held->second;
}

std::optional<std::size_t> Spotlight::heldCell() const {
    if (!document_.finding().hasPairs()) {
        return std::nullopt;
    }
    const Tabulation& values = document_.outcome()->values();
    std::vector<double> positions;
    for (const Axis& axis : values.axes) {
        if (!held_.contains(axis.name)) {
            return std::nullopt;
        }
        positions.push_back(held_.at(axis.name));
    }
    return values.cellNearest(positions);
}

void Spotlight::refresh() {
    const Finding& finding = document_.finding();
    const std::optional<std::size_t> cell = pointed_ ? pointed_ : heldCell();
    if (!finding.hasPairs() || !cell || *cell >= finding.outcome->values().estimate().values().size()) {
        lane_.cancel();
        if (!highlight_->caption.isEmpty() && !showsFamilies_) {
            show({document_.selection()});
        }
        return;
    }
    lane_.startWhenFree(
        [this, finding, cell, selection = document_.selection()](const Task& task) -> JobLane::Delivery {
            return [this, highlight = highlightOf(finding, *cell, selection, task)] { show(highlight); };
        });
}

void Spotlight::show(Highlight highlight) {
    highlight.clusters = partOf<Clusters>(document_.outcome());
    cluster_ = highlight.clusters && cluster_ < highlight.clusters->items.size() ? cluster_ : std::nullopt;
    highlight.chosenCluster = cluster_;
    highlight.series = partOf<FieldSeries>(document_.outcome());
    highlight.layer = layer_;
    const EventColumns* families =
        document_.dataset() && document_.finding().cache == document_.dataset()->cache
            ? familiesIn(document_.outcome())
            : nullptr;
    showsFamilies_ = families != nullptr;
    if (showsFamilies_) {
        addFamilies(*families, highlight);
    }
    highlight_ = std::make_shared<const Highlight>(std::move(highlight));
    emit highlightChanged();
}

} // namespace stipple
