#pragma once

#include "app/gui/state/job_lane.h"
#include "core/teaching/studies/study_report.h"

#include <QDialog>

class QProgressBar;
class QPushButton;

namespace stipple {

class Document;
class Gallery;
class Notice;
class ParameterForm;
struct Reproduction;

/// Runs a simulation study or a reproduction beside the main window, and shows what it found.
class StudyWindow : public QDialog {
    Q_OBJECT

public:
    /// Each run is of the model and statistic that the document then has.
    static StudyWindow* ofSimulations(Document& document, Settings options, QWidget* parent);
    static StudyWindow* ofReproduction(Document& document, const Reproduction& study, QWidget* parent);

    /// Opens at the exhibit of this name.
    void run(const std::string& exhibit = {});
    bool busy() const { return lane_.busy(); }

private:
    using Job = std::function<StudyReport(const Task&)>;

    /// `jobFor` is called on the interface thread, and its job on a worker.
    StudyWindow(Document& document, const QString& title, const QString& help,
                std::vector<Parameter> parameters, Settings options,
                std::function<Job(const Settings&)> jobFor, QWidget* parent);

    QWidget* makeControls(const QString& help);
    void setOption(const QString& name, const QString& value);
    void showFailure(const QString& setting, const QString& message);
    void showState();
    void saveTables();

    Document& document_;
    std::vector<Parameter> parameters_;
    Settings options_;
    std::function<Job(const Settings&)> jobFor_;
    Gallery* gallery_;
    ParameterForm* form_;
    QPushButton* run_;
    QProgressBar* progress_;
    Notice* problem_;
    Notice* warnings_;
    QWidget* saving_;
    JobLane lane_;
};

} // namespace stipple
