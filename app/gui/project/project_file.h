#pragma once

#include "app/gui/files/recovery.h"
#include "app/gui/state/document.h"

namespace stipple {

struct Workspace;

/// Opens and saves the window's project, keeps a copy of unsaved work, and asks before any is lost.
class ProjectFile : public QObject {
    Q_OBJECT

public:
    ProjectFile(Workspace& workspace, QWidget& window);

    /// Empty until it has been saved.
    const std::filesystem::path& path() const { return path_; }
    /// Whether closing would lose anything. Merely opening a file or an example does not count.
    bool hasUnsavedWork() const;
    /// Whether the file has this pattern, as the one of this number.
    bool hasSaved(const Dataset& dataset, int index) const;

    /// Calls back once there is no unsaved work, or the user has agreed to discard it.
    void whenSafe(const std::function<void()>& proceed);
    // These ask first if there is unsaved work.
    void open(const InputFile& file);
    void recover(const QString& orphan);
    void startAnew();
    /// Asks about unsaved work only for the last pattern, since closing that closes the project.
    void closePattern();

    /// Asks for a name if it has none, or with `renaming`.
    void save(bool renaming = false, const std::function<void()>& then = {});
    void saveAs(const std::filesystem::path& path, const std::function<void()>& then = {});
    /// This also runs automatically, some seconds after a change.
    void autosave();
    /// Deletes the recovery copy, when the window closes with the user's consent.
    void dropRecovery();

signals:
    void changed();
    /// The opened project's result has arrived, so its views can now be restored.
    void viewRestored(const stipple::Settings& view);

private:
    /// A snapshot for telling whether there is anything new to save.
    struct Mark {
        Document::State state;
        std::vector<std::shared_ptr<const RankedSimulations>> envelopes;

        bool operator==(const Mark&) const = default;
    };

    Mark mark() const;
    Project project() const;
    void load(const InputFile& file, bool recovering);
    void noteChange();
    /// Calls back once any save that is under way has succeeded.
    void whenSaved(const std::function<void()>& proceed);
    void askToSave(const std::function<void()>& proceed);

    Workspace& workspace_;
    Document& document_;
    QWidget& window_;
    std::filesystem::path path_;
    Mark saved_;
    Mark autosaved_;
    bool recovered_ = false;
    bool saving_ = false;
    /// Increases whenever other work is opened, so that a slow save can tell whether its project is still the
    /// open one.
    int work_ = 0;
    /// The views that a project asks for, until there is a result to show them with.
    std::optional<Settings> pendingView_;
    RecoveryFile recovery_;
    QTimer quiet_;

    JobLane autosaving_;
};

} // namespace stipple
