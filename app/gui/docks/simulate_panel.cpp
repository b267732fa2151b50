#include "app/gui/docks/simulate_panel.h"

#include "app/gui/controls/parameter_form.h"
#include "app/gui/state/document.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/output_file.h"
#include "core/methods/models/simulated_dataset.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QComboBox>

#include <QMenu>
#include <QPushButton>
#include <QSpinBox>

namespace stipple {

SimulatePanel::SimulatePanel(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), wanted_{&modelNamed("cluster"), nullptr},
      here_(new QPushButton(tr("New Simulated Pattern"))), models_(narrowCombo(tr("Model"))),
      help_(noteLabel()), presets_(narrowCombo(tr("Preset"))), seed_(new QSpinBox), unapplied_(new Notice),
      formSlot_(new QVBoxLayout) {
    auto* places = new QMenu(here_);
    QAction* here = places->addAction(tr("In This Study Area and Period"), this, [this] { startNew(); });
    here->setObjectName("simulate here");
    places->addAction(tr("In the Unit Cube"), this, [this] { startNew(true); });
    here_->setMenu(places);
    here_->setToolTip(tooltip(tr("Add a pattern made by a model. The current pattern stays as it is.")));
    workbench_ = makeWorkbench();
    auto* column = new QVBoxLayout(this);
    column->addWidget(here_);
    column->addWidget(workbench_);
    column->addStretch();
    connect(&document_, &Document::datasetChanged, this, &SimulatePanel::follow);
    connect(&document_, &Document::busyChanged, this, [this] {
        unapplied_->setMessage(applied_ || document_.busy()
                                   ? QString()
                                   : tr("The pattern shown is from earlier settings, because the last "
                                        "simulation failed or was cancelled."));
    });
}

QWidget* SimulatePanel::makeWorkbench() {
    models_->setObjectName("model");
    models_->setToolTip(tr("How events arise"));
    for (const Model& model : models()) {
        models_->addItem(translated(model.label), qt(model.name));
        models_->setItemData(models_->count() - 1, tooltip(translated(model.help)), Qt::ToolTipRole);
    }
    presets_->setObjectName("preset");
    presets_->setToolTip(tr("Typical settings for this model, scaled to the study area and period"));
    presets_->setPlaceholderText(tr("Your own settings"));
    seed_->setObjectName("seed");
    seed_->setAccessibleName(tr("Seed"));
    seed_->setToolTip(tr("The same seed and settings give the same pattern."));
    seed_->setRange(0, 999'999'999);
    seed_->setKeyboardTracking(false);
    seed_->setButtonSymbols(QSpinBox::NoButtons);
    seed_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* another = new QPushButton(tr("New Seed"));
    another->setObjectName("new seed");
    another->setToolTip(tr("Another pattern from the same model (Ctrl+R)"));

    auto* workbench = new QWidget;
    auto* column = new QVBoxLayout(workbench);
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel(tr("Seed")));
    row->addWidget(seed_, 1);
    row->addWidget(another);
    column->setContentsMargins({});
    column->addWidget(models_);
    column->addWidget(help_);
    column->addWidget(presets_);
    column->addLayout(row);
    auto* study = named(new QPushButton(tr("Simulation Study…")), "study");
    study->setToolTip(tooltip(
        tr("The mean, bias and spread of the current statistic over many patterns from this model.")));
    column->addWidget(study);
    connect(study, &QPushButton::clicked, this, &SimulatePanel::studyWanted);
    unapplied_->setObjectName("unapplied");
    column->addWidget(unapplied_);
    column->addLayout(formSlot_);
    auto* save = new QPushButton(tr("Save Settings…"));
    save->setToolTip(tooltip(tr("Write the model to a file, to compare other patterns with it.")));
    column->addWidget(save);
    connect(save, &QPushButton::clicked, this, &SimulatePanel::saveSettings);

    connect(models_, &QComboBox::activated, this, [this](int index) { chooseModel(models()[index]); });
    connect(presets_, &QComboBox::activated, this, &SimulatePanel::choosePreset);
    connect(another, &QPushButton::clicked, this, &SimulatePanel::newSeed);
    connect(seed_, &QSpinBox::valueChanged, this, [this](int seed) {
        wanted_.seed = std::uint64_t(seed);
        rerun();
    });
    return workbench;
}

void SimulatePanel::startNew(bool inUnitCube) {
    const std::shared_ptr<const Dataset> like = inUnitCube ? nullptr : document_.dataset();
    document_.simulate(
        [like, last = wanted_.model](const Task& task) {
            if (like && like->source.simulation) {
                Recipe recipe = recipeOf(*like, task);
                ++recipe.seed;
                return recipe;
            }
            const std::shared_ptr<const PatternCache> frame = like ? like->cache : loadModelFrame({}, task);
            const Pattern& pattern = frame->pattern();
            const Model* model = pattern.suits(last->domain)
                                     ? last
                                     : &modelNamed(pattern.isOnSphere() ? "sphere-cluster"
                                                   : pattern.hasTimes() ? "cluster"
                                                                        : "thomas");
            Recipe recipe{model, frame};
            recipe.settings = model->presets(extentOf(recipe.frame->pattern())).front().settings;
            return recipe;
        },
        false);
}

void SimulatePanel::newSeed() {
    seed_->stepUp();
}

void SimulatePanel::follow() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const bool simulated = dataset && dataset->source.simulation;
    workbench_->setVisible(simulated);
    if (simulated) {
        if (!document_.simulationPending()) {
            const Simulation& simulation = *dataset->source.simulation;
            wanted_ = simulation.recipe;
            // The default settings depend on the window, so in another window they would differ from those
            // that made the pattern.
            if (wanted_.frame->sharedTables() != dataset->cache->sharedTables()) {
                wanted_.settings = simulation.settings;
            }
            applied_ = true;
            unapplied_->setMessage({});
        }
        wanted_.frame = dataset->cache; // for its sizes only
        display();
    }
}

void SimulatePanel::chooseModel(const Model& model) {
    wanted_.model = &model;
    choosePreset(0);
}

void SimulatePanel::choosePreset(int index) {
    wanted_.settings =
        wanted_.model
            ->presets(extentOf(frameFor(*wanted_.model, document_.dataset()->cache)->pattern()))[index]
            .settings;
    rerun();
}

void SimulatePanel::edit(const QString& name, const QString& value) {
    const std::string key = name.toStdString();
    // Default values depend on each other, but dragging one slider must not move another.
    if (parseNumber(value.toStdString()) && sliderScales(wanted_).contains(key)) {
        Recipe changed = wanted_;
        changed.settings[key] = value.toStdString();
        const Settings moved = completeSettings(changed);
        for (const auto& [other, typical] : completeSettings(wanted_)) {
            if (settingOf(moved, other) != typical) {
                wanted_.settings[other] = typical;
            }
        }
    }
    wanted_.settings[key] = value.toStdString();
    std::erase_if(wanted_.settings, [](const auto& setting) { return setting.second.empty(); });
    rerun();
}

void SimulatePanel::rerun() {
    applied_ = false;
    display();
    document_.simulate(
        [wanted = wanted_, dataset = document_.dataset()](const Task& task) {
            return Recipe{wanted.model, recipeOf(*dataset, task).frame, wanted.settings, wanted.seed};
        },
        true);
}

void SimulatePanel::saveSettings() {
    const std::filesystem::path path =
        askWhereToSave(this, tr("Save the Model's Settings"), "model", {".json"});
    if (!path.empty()) {
        const Simulation& simulation = *document_.dataset()->source.simulation;
        document_.write(path, [path, text = modelText({simulation.recipe.model, simulation.settings})](
                                  const Task& /*task*/) {
            writeWhole(path, text);
            return std::string();
        });
    }
}

void SimulatePanel::display() {
    const Model& model = *wanted_.model;
    const Dataset& dataset = *document_.dataset();
    const std::vector<Preset> presets = model.presets(extentOf(dataset.pattern()));
    if (std::exchange(formFor_, &model) != &model) {
        delete form_;
        form_ = new ParameterForm(model.parameters);
        formSlot_->addWidget(form_);
        connect(form_, &ParameterForm::edited, this, &SimulatePanel::edit);
        connect(form_, &ParameterForm::dragged, this, &SimulatePanel::edit);
        models_->setCurrentIndex(models_->findData(qt(model.name)));
        help_->setText(translated(model.help));
        presets_->clear();
        for (const Preset& preset : presets) {
            presets_->addItem(translated(preset.label));
        }
    }
    const auto preset = std::ranges::find(presets, wanted_.settings, &Preset::settings);
    presets_->setCurrentIndex(preset == presets.end() ? -1 : int(preset - presets.begin()));
    const QSignalBlocker quiet(seed_);
    seed_->setValue(int(wanted_.seed));
    form_->display(wanted_.settings, formContext());
}

FormContext SimulatePanel::formContext() const {
    return {completeSettings(wanted_), document_.dataset()->pattern().units(), sliderScales(wanted_)};
}

} // namespace stipple
