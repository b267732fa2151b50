#include "app/gui/project/project_file.h"

#include "app/gui/project/view_state.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/preferences.h"
#include "core/io/output_file.h"
#include "views/figure/text.h"

#include <QMessageBox>

namespace stipple {
namespace {

constexpr int leastAutosaveMs = 5000;

} // namespace

ProjectFile::ProjectFile(Workspace& workspace, QWidget& window)
    : workspace_(workspace), document_(workspace.document), window_(window) {
    quiet_.setSingleShot(true);
    quiet_.setInterval(leastAutosaveMs);

    connect(&document_, &Document::busyChanged, this,
            [this] { saving_ = saving_ && document_.writes().busy(); });
    connect(&quiet_, &QTimer::timeout, this, &ProjectFile::autosave);
    connect(&autosaving_, &JobLane::failed, this, [this](const QString& /*setting*/, const QString& message) {
        emit document_.problemChanged(
            tr("There is no copy of your work in case of a crash. %1").arg(message));
    });
    connect(&workspace_.history.stack(), &QUndoStack::indexChanged, this, &ProjectFile::noteChange);
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &ProjectFile::noteChange);
    // What is opened next is other work, and saving it must not replace the file.
    connect(&document_, &Document::datasetChanged, this, [this] {
        if (document_.count() == 0) {
            path_.clear();
            saved_ = {};
            ++work_;
        }
    });
    // The connection is queued, so that the panes have created their tabs for the result first.
    connect(
        &document_, &Document::resultChanged, this,
        [this] {
            if (pendingView_ && document_.dataset() && (document_.outcome() || document_.resultIsStale())) {
                emit viewRestored(*std::exchange(pendingView_, {}));
            }
        },
        Qt::QueuedConnection);
}

ProjectFile::Mark ProjectFile::mark() const {
    Mark mark{document_.state(), {}};
    for (const ProjectPattern& pattern : document_.project().patterns) {
        std::ranges::transform(pattern.findings, std::back_inserter(mark.envelopes),
                               &ProjectFinding::envelope);
    }
    return mark;
}

Project ProjectFile::project() const {
    Project project = document_.project();
    project.view = pendingView_.value_or(viewStateOf(window_));
    if (const Finding& colours = workspace_.colouring.finding();
        colours.outcome && colours.cache == document_.dataset()->cache &&
        colours.method != &document_.method()) {
        ProjectPattern& pattern = project.patterns[project.current];
        pattern.findings[pattern.chosen].answers.push_back(colours);
    }
    return project;
}

bool ProjectFile::hasUnsavedWork() const {
    if (document_.count() == 0) {
        return false;
    }
    const Mark now = mark();
    const Source& source = document_.dataset()->source;
    const bool merelyOpened =
        path_.empty() && !recovered_ && workspace_.history.stepsTaken() <= 1 &&
        std::ranges::none_of(now.envelopes, [](const auto& envelope) { return envelope != nullptr; }) &&
        (!source.events.content || !source.example.empty() || source.simulation);
    return now != saved_ && !merelyOpened;
}

bool ProjectFile::hasSaved(const Dataset& dataset, int index) const {
    return index < std::ssize(saved_.state.patterns) &&
           saved_.state.patterns[index].dataset.get() == &dataset;
}

void ProjectFile::noteChange() {
    if (!quiet_.isActive()) {
        quiet_.start();
    }
    emit changed();
}

void ProjectFile::whenSaved(const std::function<void()>& proceed) {
    saving_ ? document_.writes().whenDone(proceed) : proceed();
}

void ProjectFile::whenSafe(const std::function<void()>& proceed) {
    whenSaved([=, this] { askToSave(proceed); });
}

void ProjectFile::askToSave(const std::function<void()>& proceed) {
    workspace_.history.record();
    if (!hasUnsavedWork()) {
        proceed();
        return;
    }
    auto* question =
        new QMessageBox(QMessageBox::Warning, tr("Unsaved Work"), tr("Save your work as a project first?"),
                        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    connect(question, &QDialog::finished, this, [=, this](int answer) {
        if (answer == QMessageBox::Save) {
            save(false, proceed);
        } else if (answer == QMessageBox::Discard) {
            proceed();
        }
    });
    openDialog(question);
}

void ProjectFile::open(const InputFile& file) {
    whenSafe([=, this] { load(file, false); });
}

void ProjectFile::recover(const QString& orphan) {
    whenSafe([=, this] { load(fileAt(orphan), true); });
}

void ProjectFile::load(const InputFile& file, bool recovering) {

    document_.read([=, this](const Task& task) -> JobLane::Delivery {
        const Project project = loadProject(file, task);
        const auto replace = [=, this, view = project.view, show = document_.prepare(project, task)] {
            ++work_;
            dropRecovery();
            pendingView_ = view;
            workspace_.layers.reset();
            show();
            path_ = recovering ? std::filesystem::path() : std::filesystem::absolute(file.path);
            recovered_ = recovering;
            saved_ = recovering ? Mark() : mark();
            recovering ? recovery_.adopt(qt(file.path.string())) : noteRecentFile(qt(path_.string()));
            workspace_.history.forget();
            emit changed();
        };
        // The user may have saved again while this was being read.
        return [=, this] { whenSaved(replace); };
    });
}

void ProjectFile::startAnew() {
    whenSafe([this] {
        dropRecovery();
        document_.restore({}, -1);
        recovered_ = false;
        workspace_.history.forget();
        emit changed();
    });
}

void ProjectFile::closePattern() {
    document_.count() > 1 ? document_.closeCurrent() : whenSafe([this] { document_.closeCurrent(); });
}

void ProjectFile::save(bool renaming, const std::function<void()>& then) {
    const std::filesystem::path path =
        renaming || path_.empty()
            ? askWhereToSave(&window_, tr("Save Project"), path_.empty() ? tr("project") : qt(path_.string()),
                             {".stipple"})
            : path_;
    if (!path.empty()) {
        saveAs(path, then);
    }
}

void ProjectFile::saveAs(const std::filesystem::path& path, const std::function<void()>& then) {
    const std::filesystem::path file =
        isProject({path}) ? path : std::filesystem::path(path) += ".stipple"; // or it would not open as one
    saving_ = true;
    document_.writes().add(
        file,
        [=, this, project = project(), saved = mark(), work = work_,
         inputs = document_.inputs()](const Task& task) -> JobLane::Delivery {
            requireWritable(file, inputs);
            saveProject(project, file, task);
            return [=, this] {
                noteRecentFile(qt(file.string()));
                if (work == work_) { // or other work is open by now, which this file must never hold
                    path_ = file;
                    saved_ = saved;
                    dropRecovery();
                    emit document_.problemChanged({});
                    noteChange();
                }
                if (then) {
                    then();
                }
            };
        });
}

void ProjectFile::autosave() {
    if (!hasUnsavedWork()) {
        dropRecovery();
    } else if (std::exchange(autosaved_, mark()) != mark()) {
        autosaving_.startWhenFree([this, project = project(), path = fileAt(recovery_.path()).path](
                                      const Task& task) -> JobLane::Delivery {
            QElapsedTimer timer;
            timer.start();
            saveProject(project, path, task);
            // A large project is autosaved less often, so that autosaving takes only a small share of the
            // time.
            return [this, pause = std::max(20 * int(timer.elapsed()), leastAutosaveMs)] {
                quiet_.setInterval(pause);
            };
        });
    }
}

void ProjectFile::dropRecovery() {
    autosaving_.cancelAndWait();
    autosaved_ = {};
    recovery_.remove();
}

} // namespace stipple
