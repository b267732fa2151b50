#pragma once

#include <QObject>

#include <filesystem>

class QMenu;

namespace stipple {

class Document;
class EventsPane;
class ProjectFile;
class ResultPane;
struct Workspace;

/// Takes what is on screen elsewhere: as figures, films, tables, a report or a command.
class Exporter : public QObject {
    Q_OBJECT

public:
    Exporter(Workspace& workspace, const ProjectFile& projectFile, const EventsPane& events,
             ResultPane& results);

    void addExportsTo(QMenu& menu);
    void copyFigure();
    void copyCommand();
    /// The name ends in .html or .pdf, and there must be a result.
    void saveReport(const std::filesystem::path& path);

signals:
    void copied(const QString& message);

private:
    /// Empty if the pattern is neither in files nor in the saved project.
    std::string command() const;
    bool hasResult() const;
    void askForResult(bool intensity);
    void askForPattern(bool window);

    Workspace& workspace_;
    Document& document_;
    const ProjectFile& projectFile_;
    const EventsPane& events_;
    ResultPane& results_;
};

} // namespace stipple
