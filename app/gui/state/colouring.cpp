#include "app/gui/state/colouring.h"

#include "app/gui/state/document.h"
#include "app/gui/state/spotlight.h"
#include "core/io/table.h"
#include "core/methods/catalogue.h"
#include "core/methods/local/local_statistics.h"
#include "core/methods/simulation/null_model.h"
#include "views/figure/text.h"
#include "views/results/finding_figures.h"

namespace stipple {

Colouring::Colouring(Document& document, const Spotlight& spotlight)
    : document_(document), spotlight_(spotlight) {
    for (JobLane* lane : {&answers_.lane(), &painting_}) {
        document_.watch(
            *lane, [this] { return wanted_.method ? wanted_.method->parameters : std::vector<Parameter>(); });
        connect(&document_, &Document::cancelled, lane, &JobLane::cancel);
        connect(lane, &JobLane::busyChanged, this, &Colouring::busyChanged);
        connect(lane, &JobLane::failed, this, [this] { show({}, {}); });
    }
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged, &Document::resultChanged,
                              &Document::localSettingsChanged}) {
        connect(&document_, signal, this, &Colouring::refresh);
    }
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &Colouring::refresh);
    connect(&spotlight_, &Spotlight::heldChanged, this, &Colouring::refresh);
    connect(&answers_, &FindingRunner::answered, this, &Colouring::paint);
}

std::vector<Parameter> Colouring::parameters() {
    std::vector<Parameter> all;
    for (const Method* method : colouringMethods()) {
        for (const Parameter& parameter : ownParametersOf(*method)) {
            if (!followsHeldCell(*method) && std::ranges::count(all, parameter.name, &Parameter::name) == 0) {
                all.push_back(parameter);
                if (parameter.name == nullParameter().name) { // it is then the pattern's own
                    all.back().fallback.clear();
                }
            }
        }
    }
    return all;
}

void Colouring::choose(Wish wish) {
    wanted_ = wish;
    started_.analysis.cache = nullptr; // so that choosing it again tries again
    refresh();
}

Colouring::Basis Colouring::currentBasis() const {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    if (dataset &&
        document_.method().yields(PartKind::EventColumns)) { // the chosen card's colours come first
        return {document_.analysis(), {}, !document_.knownAnswer(document_.analysis()).outcome};
    }
    if (dataset && wanted_.column && *wanted_.column < dataset->source.table->columns.size()) {
        return {{dataset->cache}, wanted_.column};
    }
    if (!dataset || wanted_.method == nullptr || !dataset->pattern().suits(wanted_.method->domain)) {
        return {};
    }
    Settings own =
        withPatternChoices(document_.localSettings(), document_.scale(), document_.envelopes().comparison());
    for (const Dimension dimension : {Dimension::Length, Dimension::Time}) {
        if (const double lag = spotlight_.heldLag(dimension); !std::isnan(lag)) {
            own[cellLagParameter(dimension).name] = exactText(lag);
        }
    }
    return {eventAnalysis(*wanted_.method, document_.analysis(), own)};
}

void Colouring::refresh() {
    const Basis basis = currentBasis();
    const Basis before = std::exchange(started_, basis);
    if (basis == before) {
        return;
    }
    // Old values stay while a slider moves, to avoid flicker, but an old test result must not be taken for a
    // new one.
    const Analysis& analysis = basis.analysis;
    if (analysis.method == nullptr || !followsHeldCell(*analysis.method) ||
        before.analysis.method != analysis.method || before.analysis.cache != analysis.cache) {
        answers_.reset();
        painting_.cancel();
        show({}, {});
    }
    if (basis.column) {
        painting_.start([this, basis](const Task& /*task*/) -> JobLane::Delivery {
            return [this, attribute = std::make_shared<const Attribute>(
                              readAttribute(*basis.analysis.cache->provenance().table, *basis.column))] {
                show({attribute}, {});
            };
        });
    } else if (const Finding saved = document_.knownAnswer(analysis); saved.outcome) {
        answers_.reset(saved);
        paint();
    } else if (analysis.method != nullptr && !basis.awaited) {
        answers_.askWhenFree(analysis);
    }
}

void Colouring::paint() {
    painting_.startWhenFree([this, finding = answers_.finding()](const Task& /*task*/) -> JobLane::Delivery {
        return [this, finding, style = styleOf(*finding.outcome->find<EventColumns>(), *finding.cache)] {
            show(style, finding);
        };
    });
}

void Colouring::show(EventStyle style, Finding finding) {
    const bool same = style.attribute == style_.attribute;
    style_ = std::move(style);
    shown_ = std::move(finding);
    if (!same) {
        emit changed();
    }
}

} // namespace stipple
