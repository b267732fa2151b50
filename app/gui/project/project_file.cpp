#include "app/gui/project/project_file.h"

#include "app/gui/project/view_state.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/preferences.h"
#include "views/figure/text.h"

#include <QMessageBox>
#include <QStandardPaths>

namespace stipple {
namespace {

constexpr int leastAutosaveMs = 5000;

} // namespace

ProjectFile::ProjectFile(Workspace& workspace, QWidget& window)
    : workspace_(workspace), document_(workspace.document), window_(window) {
    quiet_.setSingleShot(true);
    quiet_.setInterval(leastAutosaveMs);
    document_.watch(saving_);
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
        }
    });
    // After the panes have made their tabs for it.
    connect(
        &document_, &Document::resultChanged, this,
        [this] {
            if (pendingView_ && document_.dataset() && (document_.outcome() || document_.resultIsStale())) {
                restoreViewState(window_, *std::exchange(pendingView_, {}));
            }
        },
        Qt::QueuedConnection);
}

ProjectFile::Mark ProjectFile::mark() const {
    Mark mark{document_.state(), {}};
    std::ranges::transform(document_.project().patterns, std::back_inserter(mark.envelopes),
                           &ProjectPattern::envelope);
    return mark;
}

Project ProjectFile::project() const {
    Project project = document_.project();
    project.view = pendingView_.value_or(viewStateOf(window_));
    if (const Finding& colours = workspace_.colouring.finding();
        colours.outcome && colours.cache == document_.dataset()->cache) {
        project.patterns[project.current].findings.push_back(colours);
    }
    return project;
}

bool ProjectFile::hasUnsavedWork() const {
    if (document_.count() == 0) {
        return false;
    }
    const Mark now = mark();
    const Source& source = document_.dataset()->source;
    const bool merelyOpened = path_.empty() && !recovered_ && workspace_.history.stack().index() <= 1 &&
                              !now.envelopes.front() &&
                              (!source.events.content || !source.example.empty() || source.simulation);
    return now != saved_ && !merelyOpened;
}

bool ProjectFile::hasSaved(const Dataset& dataset, int index) const {
    return index < std::ssize(saved_.state.entries) && saved_.state.entries[index].dataset.get() == &dataset;
}

void ProjectFile::noteChange() {
    if (!quiet_.isActive()) {
        quiet_.start();
    }
    emit changed();
}

void ProjectFile::whenSafe(const std::function<void()>& proceed) {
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
    const std::filesystem::path unpackFolder =
        fileAt(QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) + "/Stipple/files")
            .path;
    document_.read([=, this](const Task& task) -> JobLane::Delivery {
        const Project project = loadProject(file, unpackFolder, task);
        return [=, this, view = project.view, show = document_.prepare(project, task)] {
            dropRecovery();
            pendingView_ = view;
            show();
            path_ = recovering ? std::filesystem::path() : std::filesystem::absolute(file.path);
            recovered_ = recovering;
            saved_ = recovering ? Mark() : mark();
            recovering ? recovery_.adopt(qt(file.path.string())) : noteRecentFile(qt(path_.string()));
            workspace_.history.forget();
            emit changed();
        };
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
    saving_.startWhenFree(
        [=, this, project = project(), saved = mark()](const Task& task) -> JobLane::Delivery {
            saveProject(project, file, task);
            return [=, this] {
                path_ = file;
                saved_ = saved;
                dropRecovery();
                noteRecentFile(qt(file.string()));
                emit document_.problemChanged({});
                noteChange();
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
            // A large project is copied less often, so that this takes little of the time.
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
