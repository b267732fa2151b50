#include "app/gui/state/document.h"

#include "core/base/error.h"
#include "core/io/output_file.h"
#include "core/methods/catalogue.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/run.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/methods/simulation/simulations.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

/// Analyses a small pattern as it is loaded, so that the events and the surface change together. There is no
/// outcome if the pattern is large, if the method is a test, or if the estimate fails; the ordinary request
/// then reports the failure.
Finding quickFinding(const Analysis& analysis, const Task& task) {
    try {
        const bool quick = analysis.cache->pattern().events().size() <= 10'000 &&
                           analysis.method->find("simulations") == nullptr;
        return quick ? run(analysis, {task}) : Finding();
    } catch (const Error&) {
        return {};
    }
}

} // namespace

Document::Document() {
    rest_.setSingleShot(true);
    rest_.setInterval(200);
    connect(&rest_, &QTimer::timeout, this, &Document::compute);
    for (JobLane* lane : {&loading_, &writes_.lane(), &answers_.lane()}) {
        watch(*lane);
    }
    watch(simulating_, [this] { return modelParameters(); });
    watch(envelopes_.lane(), envelopeParameters);
    connect(&loading_, &JobLane::failed, this, &Document::loadingFailed);
    connect(&answers_, &FindingRunner::answered, this, &Document::accept);
    connect(&answers_.lane(), &JobLane::failed, this, &Document::markStale);

    connect(&envelopes_, &EnvelopeRunner::changed, this, [this] {
        if (envelopes_.running()) {
            emit problemChanged({});
        }
    });
}

void Document::watch(JobLane& lane, const Blamable& parameters) {
    watched_ << &lane;
    connect(&lane, &JobLane::busyChanged, this, &Document::busyChanged);
    connect(&lane, &JobLane::progressed, this, &Document::progressed);
    connect(&lane, &JobLane::foundLong, this, &Document::warned);
    connect(&lane, &JobLane::failed, this, [=, this](const QString& setting, const QString& message) {
        reportFailure(parameters ? parameters() : std::vector<Parameter>(), setting, message);
    });
}

bool Document::computing() const {
    return rest_.isActive() || std::ranges::any_of(watched_, [this](const QPointer<JobLane>& lane) {
               return !lane.isNull() && lane->busy() && lane != &writes_.lane();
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

void Document::write(const std::filesystem::path& path, const std::function<std::string(const Task&)>& job) {
    writes_.add(path, [this, path, job, protectedFiles = inputs()](const Task& task) -> JobLane::Delivery {
        requireWritable(path, protectedFiles);
        return [this, warning = job(task)] {
            if (!warning.empty()) {
                emit warned(qt(warning));
            }
        };
    });
}

std::vector<std::filesystem::path> Document::inputs() const {
    std::vector<std::filesystem::path> files(otherInputs_.begin(), otherInputs_.end());
    const auto add = [&](const std::vector<std::filesystem::path>& some) {
        files.insert(files.end(), some.begin(), some.end());
    };
    for (const OpenPattern& open : patterns_) {
        const std::shared_ptr<const Simulation>& simulation = open.dataset->source.simulation;
        add(open.dataset->source.files());
        add(filesNamedIn(simulation ? simulation->recipe.settings : Settings()));
        for (const Card& each : open.cards) {
            add(filesNamedIn(each.settings));
            add(filesNamedIn(each.envelope->comparison.settings));
        }
    }
    return files;
}

void Document::open(const Source& source) {
    load([source] { return source; },
         [this](std::shared_ptr<const Dataset> dataset) { adopt(std::move(dataset)); });
}

void Document::adopt(std::shared_ptr<const Dataset> dataset) {
    patterns_.push_back(OpenPattern::firstFor(std::move(dataset)));
    showPattern(count() - 1);
}

void Document::replace(const std::shared_ptr<const Dataset>& dataset) {
    reload([=](const Task& /*task*/) { return dataset; });
}

void Document::revise(const Change& change) {
    if (current_ >= 0) {
        reload([change, old = pattern().dataset](const Task& task) {
            return std::make_shared<const Dataset>(loadDataset(change(*old), task));
        });
    }
}

void Document::reload(const std::function<std::shared_ptr<const Dataset>(const Task&)>& make) {
    read([this, make, before = pattern()](const Task& task) -> JobLane::Delivery {
        const std::shared_ptr<const Dataset> whole = make(task);
        return [this, whole, old = before.dataset, groups = groupsOf(*whole, before.cards, task)] {
            // The pattern is looked up again, since the user may have moved to another or closed this one
            // meanwhile.
            if (const auto open = std::ranges::find(patterns_, old, &OpenPattern::dataset);
                open != patterns_.end()) {
                open->replaceDataset(whole, groups);
                showPattern(int(open - patterns_.begin()));
            }
        };
    });
}

void Document::setInputs(const Settings& changes) {
    revise([=](const Dataset& old) {
        Source source = old.source;
        source.set(changes);
        return source;
    });
}

void Document::derive(const Change& change) {
    load([change, parent = dataset()] { return change(*parent); },
         [this, like = card().followedBy(method()),
          withOverview = pattern().withOverview](std::shared_ptr<const Dataset> derived) mutable {
             like.group.clear();
             like.groupDataset.reset();
             patterns_.push_back({std::move(derived), {like}, 0, withOverview});
             showPattern(count() - 1);
         });
}

void Document::simulate(const std::function<Recipe(const Task&)>& recipe, bool replacing) {
    const std::optional<OpenPattern> old = replacing ? std::optional(pattern()) : std::nullopt;
    simulating_.startWhenFree([=, this](const Task& task) -> JobLane::Delivery {
        Recipe made = recipe(task);
        made.frame = frameFor(*made.model, made.frame);
        const auto dataset = std::make_shared<const Dataset>(
            simulatedDataset(std::make_shared<const Simulation>(stipple::simulate(made, task)), task));
        // The findings are kept, unless the only one is the default finding of a different model.
        const Model* before = old ? old->dataset->source.simulation->recipe.model : nullptr;
        const bool stays =
            before != nullptr && before->domain == made.model->domain &&
            (before == made.model || old->cards.size() > 1 || old->card().method->name != before->statistic ||
             old->card().settings != before->analysis);
        OpenPattern fresh =
            stays ? *old
                  : OpenPattern{dataset, {{&methodNamed(made.model->statistic), made.model->analysis}}};
        const Groups groups = groupsOf(*dataset, fresh.cards, task);
        fresh.replaceDataset(dataset, groups);
        return [=, this, result = quickFinding(fresh.analysisOf(fresh.card()), task)] {
            if (!old) {
                patterns_.push_back(fresh);
                showPattern(count() - 1, result);
            } else if (pattern().cards == old->cards && pattern().chosen == old->chosen) {
                patterns_[current_] = {fresh.dataset, fresh.cards, fresh.chosen, fresh.withOverview,
                                       old->identity};
                showPattern(current_, result);
            } else {
                patterns_[current_].replaceDataset(dataset, groups);
                showPattern(current_);
            }
        };
    });
}

void Document::select(int index) {
    if (index != current_ && index >= 0) {
        showPattern(index);
    }
}

void Document::closeCurrent() {
    simulating_.cancel();
    patterns_.erase(patterns_.begin() + current_);
    showPattern(std::min(current_, count() - 1));
}

void Document::showPattern(int index, const Finding& known) {
    if (std::exchange(current_, index) != index) {
        simulating_.cancel(); // what it brings is for the pattern that was current
    }

    if (patterns_.empty()) {
        otherInputs_.clear();
        known_.clear();
    }
    selection_ = index < 0 ? nullptr : card().selection;
    answers_.reset(known);
    guidance_.reset();
    updateEnvelopes();
    emit datasetChanged();
    if (selection_) {
        emit selectionChanged();
    }
    restart(known);
}

void Document::restart(const Finding& known) {
    previewing_ = {};
    rest_.stop();
    answers_.reset(known.outcome || current_ < 0 ? known : knownAnswer(analysis()));
    emit problemChanged({});
    emit resultChanged();
    remember(known);
    if (outcome()) {
        guidance_.drawIntensity(analysis());
        guidance_.prepare(analysis());
    } else if (current_ >= 0) {
        compute();
    }
    if (current_ >= 0 && card().envelope->due) {
        envelopes_.compare(envelopes_.comparison());
    }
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
    if (method().followsSelection()) {
        chosenCard().selection = selection_;
        compute();
    }
}

void Document::updateEnvelopes() {
    current_ < 0 ? envelopes_.follow({}, std::make_shared<EnvelopeState>())
                 : envelopes_.follow(analysis(), card().envelope);
}

void Document::store(const std::string& name, const std::string& value) {
    Settings& settings = chosenCard().settings;
    if (value.empty()) {
        settings.erase(name);
    } else {
        settings[name] = value;
    }
    if (const Parameter* parameter = method().find(name)) {
        settings.erase(parameter->resets);
    }
    updateEnvelopes();
    emit settingsChanged();
}

void Document::setSetting(const std::string& name, const std::string& value) {
    previewing_.dropHeld(name);
    store(name, value);
    compute();
}

void Document::setSettings(const Settings& settings) {
    for (const auto& [name, value] : settings) {
        if (method().find(name)) {
            store(name, value);
        }
    }
    compute();
}

void Document::releaseFollowersOfScale() {
    Card& own = chosenCard();
    for (const Dimension dimension : {Dimension::Length, Dimension::Time}) {
        for (const Parameter* follower :
             {&axisParameters(dimension).lags, &axisParameters(dimension).bandwidth}) {
            own.settings.erase(follower->name);
            std::ranges::for_each(own.setAside, [&](auto& ofKind) { ofKind.second.erase(follower->name); });
        }
    }
}

void Document::setScale(const std::string& value, bool moving) {
    const std::string& name = scaleParameter().name;
    if (method().find(name) == nullptr) {
        chosenCard().setScale(value);
        emit settingsChanged();
    } else {
        moving ? dragSetting(name, value) : setSetting(name, value);
    }
}

void Document::dragSetting(const std::string& name, const std::string& value) {
    rest_.start();
    if (!previewing_.holdsBack({name, value})) {
        store(name, value);
        request(Precision::Preview);
    }
}

void Document::compute() {
    rest_.stop();
    if (const std::optional<Previewing::Drag> held = previewing_.takeHeld()) {
        store(held->setting, held->value);
    }
    request(Precision::Exact);
}

void Document::request(Precision precision) {
    previewing_.asked(precision == Precision::Preview &&
                      (guidance_.previewsReady() || (outcome() && outcome()->samplingError)));
    guidance_.drawIntensity(analysis());
    answers_.ask(analysis(), precision, moment_);
}

void Document::accept() {
    const Previewing::Next next = previewing_.answered(*outcome());
    remember(finding());
    emit problemChanged({});
    emit resultChanged();
    if (const std::optional<Previewing::Drag> held = previewing_.takeHeld()) {
        dragSetting(held->setting, held->value);
        return;
    }
    if (next != Previewing::Next::AwaitRest) {
        rest_.stop();
    }
    if (next == Previewing::Next::PrepareGuidance) {
        guidance_.prepare(analysis());
    }
}

void Document::cancel() {
    const bool wasEstimating =
        (answers_.busy() && previewing_.phase() != Previewing::Phase::Refining) || rest_.isActive();
    rest_.stop();

    loading_.cancel();
    simulating_.cancel();
    answers_.lane().cancel();
    guidance_.cancel();
    envelopes_.stop();
    emit cancelled();
    if (wasEstimating) {
        markStale();
    }
    emit busyChanged();
}

void Document::markStale() {
    previewing_.failed();
    emit resultChanged();
}

std::vector<Parameter> Document::modelParameters() const {
    std::vector<Parameter> parameters;
    for (const Model& model : models()) {
        const bool current =
            dataset() && dataset()->source.simulation && dataset()->source.simulation->recipe.model == &model;
        parameters.insert(current ? parameters.begin() : parameters.end(), model.parameters.begin(),
                          model.parameters.end());
    }
    return parameters;
}

void Document::reportFailure(const std::vector<Parameter>& own, const QString& setting,
                             const QString& message) {
    const std::vector<Parameter> parameters =
        concatenated({own, current_ < 0 ? std::vector<Parameter>() : method().parameters, inputParameters()});
    const auto parameter = std::ranges::find(parameters, setting.toStdString(), &Parameter::name);
    emit problemChanged(
        parameter == parameters.end() ? message : tr("%1: %2").arg(translated(parameter->label), message));
}

} // namespace stipple
