#include "app/gui/state/colouring.h"

#include "app/gui/state/document.h"
#include "app/gui/state/spotlight.h"
#include "core/data/pattern_cache.h"
#include "core/methods/local/local_plan.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

/// The last column of the findings, by the rows of the file.
std::shared_ptr<const Attribute> attributeOf(const EventFindings& findings, const PatternCache& cache) {
    const EventColumn& column = findings.columns.back();
    Attribute attribute{column.label,
                        std::vector(cache.provenance().table->rows(), undefined),
                        rangeOf(column.values),
                        {},
                        std::vector<std::size_t>(findings.categories.size())};
    for (std::size_t k = 0; k < findings.ranks.size(); ++k) {
        double value = column.values[k];
        if (!findings.categories.empty()) {
            const auto category =
                std::ranges::find(findings.categories, value, &std::pair<double, std::string>::first) -
                findings.categories.begin();
            ++attribute.counts[category];
            value = double(category);
        }
        attribute.values[cache.pattern().events()[findings.ranks[k]].row] = value;
    }
    for (std::size_t k = 0; k < findings.categories.size(); ++k) {
        attribute.categories.push_back(translated(findings.categories[k].second).toStdString() + " (" +
                                       std::to_string(attribute.counts[k]) + ")");
    }
    return std::make_shared<const Attribute>(std::move(attribute));
}

} // namespace

Colouring::Colouring(Document& document, const Spotlight& spotlight)
    : document_(document), spotlight_(spotlight) {
    document_.watch(lane_);
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged, &Document::resultChanged,
                              &Document::localSettingsChanged}) {
        connect(&document_, signal, this, &Colouring::refresh);
    }
    connect(&spotlight_, &Spotlight::heldChanged, this, &Colouring::refresh);
    connect(&document_, &Document::cancelled, &lane_, &JobLane::cancel);
    connect(&lane_, &JobLane::busyChanged, this, &Colouring::busyChanged);
    connect(&lane_, &JobLane::failed, this, [this] { show({}, nullptr); });
}

std::vector<Parameter> Colouring::parameters() {
    return concatenated({localTestParameters(), {groupParameters().front()}});
}

void Colouring::colourBy(By by, std::size_t column) {
    wanted_.by = by;
    wanted_.column = column;
    started_.analysis = {}; // so that choosing it again tries again
    refresh();
}

Colouring::Job Colouring::currentJob() const {
    Job job;
    if (!document_.dataset() || wanted_.by == By::Time) {
        return job;
    }
    job.analysis.cache = document_.dataset()->cache;
    if (wanted_.by == By::Column) {
        job.by = wanted_.column < document_.dataset()->source.table->columns.size() ? By::Column : By::Time;
        job.column = wanted_.column;
        return job;
    }
    job.by = document_.dataset()->pattern().suits(Domain::SpaceTime) ? wanted_.by : By::Time;
    std::tie(job.analysis.statistic, job.analysis.settings) =
        localAnalysisFor(document_.statistic(), document_.settings());
    if (job.by == By::LocalValue) {
        for (const std::size_t axis : {0, 1}) {
            const double lag = spotlight_.heldLag(axis == 0 ? "r" : "t");
            job.lags[axis] = std::isnan(lag) ? std::nullopt : std::optional(lag);
        }
    } else {
        job.settings = settingsFor(job.by == By::Groups ? groupParameters() : localTestParameters(),
                                   document_.localSettings());
    }
    return job;
}

void Colouring::refresh() {
    const Job job = currentJob();
    const Job before = std::exchange(started_, job);
    if (job == before) {
        return;
    }
    // Values follow a slider without flicker, but an old verdict is not to pass for a new one.
    if (job.by != By::LocalValue || before.by != job.by || before.analysis.cache != job.analysis.cache) {
        lane_.cancel();
        show({}, nullptr);
    }
    if (job.by == By::Time) {
        return;
    }
    lane_.startWhenFree([this, job](const Task& task) -> JobLane::Delivery {
        const PatternCache& cache = *job.analysis.cache;
        if (job.by == By::Column) {
            return [this, attribute = std::make_shared<const Attribute>(readAttribute(
                              *cache.provenance().table, job.column))] { show({attribute}, nullptr); };
        }
        const Method& statistic = *job.analysis.statistic;
        const Request request{cache, job.analysis.settings, Precision::Exact, task};
        const auto findings = std::make_shared<const EventFindings>(
            job.by == By::LocalValue  ? localValues(statistic, request, job.lags[0].value_or(undefined),
                                                    job.lags[1].value_or(undefined))
            : job.by == By::LocalTest ? localTest(statistic, request, job.settings)
                                      : localGroups(statistic, request, job.settings));
        EventStyle style{attributeOf(*findings, cache)};
        if (job.by == By::LocalTest) {
            style.inks = {&Inks::above, &Inks::below, &Inks::leftOut};
        }
        return [=, this] { show(style, findings); };
    });
}

void Colouring::show(EventStyle style, std::shared_ptr<const EventFindings> findings) {
    const bool same = style.attribute == style_.attribute;
    style_ = std::move(style);
    findings_ = std::move(findings);
    if (!same) {
        emit changed();
    }
}

} // namespace stipple
