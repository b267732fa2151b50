#include "app/gui/state/document.h"

#include "core/base/error.h"
#include "core/methods/local/findings.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/refinement.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

/// A small pattern's result comes with it, so that cloud and surface move as one. Null if it is large, or if
/// the estimate fails, which the ordinary request will then report.
std::shared_ptr<const Result> quickResult(const Dataset& dataset, const Method& statistic,
                                          const Settings& settings, const Task& task) {
    try {
        std::optional<Result> result =
            dataset.pattern().events().size() <= 10'000 && statistic.question != Question::Test
                ? estimate(statistic, {*dataset.cache, settings, Precision::Exact, task})
                : std::nullopt;
        return result ? std::make_shared<const Result>(std::move(*result)) : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace

Document::Document() {
    rest_.setSingleShot(true);
    rest_.setInterval(200);
    connect(&rest_, &QTimer::timeout, this, &Document::compute);
    for (JobLane* lane : {&loading_, &writing_, &simulating_, &estimating_, &envelopes_.lane()}) {
        watch(*lane);
    }
    connect(&estimating_, &JobLane::failed, this, &Document::markStale);
    connect(&writing_, &JobLane::busyChanged, this, [this] {
        if (!writing_.busy() && !toWrite_.empty()) {
            write(toWrite_.takeFirst());
        }
    });
    connect(&envelopes_, &EnvelopeRunner::changed, this, [this] {
        if (envelopes_.running()) {
            emit problemChanged({});
        }
    });
}

void Document::watch(JobLane& lane) {
    watched_ << &lane;
    connect(&lane, &JobLane::busyChanged, this, &Document::busyChanged);
    connect(&lane, &JobLane::progressed, this, &Document::progressed);
    connect(&lane, &JobLane::failed, this, &Document::reportFailure);
}

bool Document::busy() const {
    return rest_.isActive() || std::ranges::any_of(watched_, [](const QPointer<JobLane>& lane) {
               return !lane.isNull() && lane->busy();
           });
}

void Document::load(const std::function<Source()>& source,
                    const std::function<void(std::shared_ptr<const Dataset>)>& place) {
    read([source, place](const Task& task) -> JobLane::Delivery {
        return [place, dataset = std::make_shared<const Dataset>(loadDataset(source(), task))] {
            place(dataset);
        };
    });
}

void Document::write(const std::function<void(const Task&)>& job) {
    if (writing_.busy()) {
        toWrite_ << job;
        return;
    }
    writing_.start([job](const Task& task) {
        job(task);
        return JobLane::Delivery();
    });
}

void Document::open(const Source& source) {
    load([source] { return source; },
         [this](std::shared_ptr<const Dataset> dataset) { adopt(std::move(dataset)); });
}

void Document::adopt(std::shared_ptr<const Dataset> dataset,
                     const std::shared_ptr<const Dataset>& replacing) {
    if (!replacing) {
        entries_.push_back({std::move(dataset), &statistics().front(), {}});
        showEntry(count() - 1);
    } else if (const auto entry = std::ranges::find(entries_, replacing, &Entry::dataset);
               entry != entries_.end()) {
        // It is looked up, since the user may have moved to another pattern or closed this one meanwhile.
        entry->dataset = std::move(dataset);
        showEntry(int(entry - entries_.begin()));
    }
}

void Document::revise(const Change& change) {
    if (const std::shared_ptr<const Dataset> old = dataset()) {
        load([=] { return change(*old); },
             [this, old](std::shared_ptr<const Dataset> revised) { adopt(std::move(revised), old); });
    }
}

void Document::setInput(const std::string& name, const std::string& value) {
    revise([=](const Dataset& old) {
        Source source = old.source;
        source.set(name, value);
        return source;
    });
}

void Document::derive(const Change& change) {
    const Entry parent = entries_[current_];
    load([=] { return change(*parent.dataset); },
         [this, parent](std::shared_ptr<const Dataset> derived) {
             entries_.push_back({std::move(derived), parent.statistic, parent.settings});
             showEntry(count() - 1);
         });
}

void Document::simulate(const std::function<Recipe(const Task&)>& recipe, bool replacing) {
    const std::optional<Entry> old = replacing ? std::optional(entries_[current_]) : std::nullopt;
    simulating_.startWhenFree([=, this](const Task& task) -> JobLane::Delivery {
        Recipe made = recipe(task);
        made.frame = frameFor(*made.model, made.frame);
        const auto dataset = std::make_shared<const Dataset>(
            simulatedDataset(std::make_shared<const Simulation>(stipple::simulate(made, task)), task));
        // The analysis stays, unless it is still the one that came with another model.
        const Model* before = old ? old->dataset->source.simulation->recipe.model : nullptr;
        const bool stays = before != nullptr && before->domain == made.model->domain &&
                           (before == made.model || old->statistic->name != before->statistic ||
                            old->settings != before->analysis);
        const Entry entry = stays
                                ? Entry{dataset, old->statistic, old->settings, old->setAside, old->envelope}
                                : Entry{dataset, &methodNamed(made.model->statistic), made.model->analysis};
        return [=, this, result = quickResult(*dataset, *entry.statistic, entry.settings, task)] {
            if (!old) {
                entries_.push_back(entry);
                showEntry(count() - 1, result);
            } else if (&statistic() == old->statistic && settings() == old->settings) {
                entries_[current_] = entry;
                showEntry(current_, result);
            } else {
                entries_[current_].dataset = dataset;
                showEntry(current_);
            }
        };
    });
}

void Document::select(int index) {
    if (index != current_ && index >= 0) {
        showEntry(index);
    }
}

void Document::closeCurrent() {
    simulating_.cancel();
    entries_.erase(entries_.begin() + current_);
    showEntry(std::min(current_, count() - 1));
}

void Document::showEntry(int index, const std::shared_ptr<const Result>& result) {
    if (std::exchange(current_, index) != index) {
        simulating_.cancel(); // what it brings is for the pattern that was current
    }
    if (index >= 0 && !dataset()->pattern().suits(statistic().domain)) {
        entries_[index] = {dataset(), &firstStatisticFor(dataset()->pattern()), {}};
    }
    result_ = result;
    selection_.reset();
    guidance_.reset();
    updateEnvelopes();
    emit datasetChanged();
    restart();
}

void Document::restart() {
    refining_ = false;
    stale_ = false;
    previewUnderWay_ = false;
    waiting_.reset();
    rest_.stop();
    estimating_.cancel();
    emit problemChanged({});
    emit resultChanged();
    if (result_) {
        guidance_.drawIntensity(analysis());
        guidance_.prepare(analysis());
    } else if (current_ >= 0) {
        compute();
    }
}

void Document::setStatistic(const Method& statistic) {
    Entry& entry = entries_[current_];
    for (const Parameter& parameter : std::exchange(entry.statistic, &statistic)->parameters) {
        entry.setAside[parameter.kind].insert(entry.settings.extract(parameter.name));
    }
    for (const Parameter& parameter : statistic.parameters) {
        entry.settings.insert(entry.setAside[parameter.kind].extract(parameter.name));
    }
    result_.reset();
    updateEnvelopes();
    guidance_.forgetAdvice();
    restart();
}

void Document::setLocalSetting(const std::string& name, const std::string& value) {
    local_[name] = value;
    std::erase_if(local_, [](const auto& setting) { return setting.second.empty(); });
    emit localSettingsChanged();
}

void Document::setSelection(Ranks ranks) {
    if (ranks.empty() && !selection_) {
        return;
    }
    selection_ = ranks.empty() ? nullptr : std::make_shared<const Ranks>(std::move(ranks));
    emit selectionChanged();
    if (statistic().question == Question::Local) {
        compute();
    }
}

void Document::updateEnvelopes() {
    current_ < 0 ? envelopes_.follow({}, std::make_shared<EnvelopeState>())
                 : envelopes_.follow(analysis(), entries_[current_].envelope);
}

Analysis Document::analysis() const {
    return {dataset()->cache, &statistic(), settings()};
}

void Document::store(const std::string& name, const std::string& value) {
    Settings& settings = entries_[current_].settings;
    if (value.empty()) {
        settings.erase(name);
    } else {
        settings[name] = value;
    }
    if (const Parameter* parameter = statistic().find(name)) {
        settings.erase(parameter->resets);
    }
    updateEnvelopes();
    emit settingsChanged();
}

void Document::setSetting(const std::string& name, const std::string& value) {
    if (waiting_ && waiting_->first == name) {
        waiting_.reset();
    }
    store(name, value);
    compute();
}

void Document::setSettings(const Settings& settings) {
    for (const auto& [name, value] : settings) {
        if (statistic().find(name)) {
            store(name, value);
        }
    }
    compute();
}

void Document::dragSetting(const std::string& name, const std::string& value) {
    rest_.start();
    if (previewUnderWay_) {
        waiting_ = {name, value};
        return;
    }
    store(name, value);
    request(Precision::Preview);
}

void Document::compute() {
    rest_.stop();
    if (const auto setting = std::exchange(waiting_, {})) {
        store(setting->first, setting->second);
    }
    request(Precision::Exact);
}

void Document::request(Precision precision) {

    previewUnderWay_ =
        precision == Precision::Preview && (guidance_.previewsReady() || (result_ && result_->samplingError));
    guidance_.drawIntensity(analysis());
    refining_ = false;
    previews_ = 0;
    estimating_.startInSteps([this, job = analysis(), precision, chosen = selection_](
                                 const Task& task, const JobLane::Interim& interim) -> JobLane::Delivery {
        const auto show = [&](Result preview) {
            interim(
                [this, shared = std::make_shared<const Result>(std::move(preview))] { acceptEarly(shared); });
        };
        std::optional<Result> result =
            refine(*job.statistic, {*job.cache, job.settings, precision, task, chosen}, {.show = show});
        if (!result) {
            return {};
        }
        return [this, shared = std::make_shared<const Result>(std::move(*result))] { accept(shared); };
    });
}

void Document::acceptEarly(std::shared_ptr<const Result> preview) {
    accept(std::move(preview));
    // By then the exact result is far off, and the first previews have had the processor to themselves.
    if (refining_ && ++previews_ == 9) {
        guidance_.prepare(analysis());
    }
}

void Document::accept(std::shared_ptr<const Result> result) {
    result_ = std::move(result);
    refining_ = result_->samplingError.has_value();
    stale_ = false;
    previewUnderWay_ = false;
    emit problemChanged({});
    emit resultChanged();
    if (const auto setting = std::exchange(waiting_, {})) {
        dragSetting(setting->first, setting->second);
    } else if (refining_) {
        rest_.stop(); // it ends exact by itself
    } else if (!result_->preview) {
        rest_.stop();
        guidance_.prepare(analysis());
    }
}

void Document::cancel() {
    const bool wasEstimating = (estimating_.busy() && !refining_) || rest_.isActive();
    rest_.stop();
    toWrite_.clear();
    writing_.cancel();
    loading_.cancel();
    simulating_.cancel();
    estimating_.cancel();
    guidance_.cancel();
    envelopes_.stop();
    emit cancelled();
    if (wasEstimating) {
        markStale();
    }
    emit busyChanged();
}

void Document::markStale() {
    refining_ = false;
    stale_ = true;
    previewUnderWay_ = false;
    emit resultChanged();
}

void Document::reportFailure(const QString& setting, const QString& message) {
    std::vector<Parameter> parameters = inputParameters();
    if (current_ >= 0) {
        parameters.insert(parameters.begin(), statistic().parameters.begin(), statistic().parameters.end());
    }
    if (sender() == &envelopes_.lane()) {
        parameters = concatenated({envelopeParameters(), parameters});
    }
    parameters = concatenated({parameters, localTestParameters(), groupParameters()});
    if (sender() == &simulating_) {
        parameters.clear();
        for (const Model& model : models()) {
            const bool current = dataset() && dataset()->source.simulation &&
                                 dataset()->source.simulation->recipe.model == &model;
            parameters.insert(current ? parameters.begin() : parameters.end(), model.parameters.begin(),
                              model.parameters.end());
        }
    }
    const auto parameter = std::ranges::find(parameters, setting.toStdString(), &Parameter::name);
    emit problemChanged(
        parameter == parameters.end() ? message : tr("%1: %2").arg(translated(parameter->label), message));
}

} // namespace stipple
