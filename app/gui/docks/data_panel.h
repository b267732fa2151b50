#pragma once

#include <QWidget>

class QBoxLayout;
class QFormLayout;
class QLabel;
class QListWidget;
class QPushButton;

namespace stipple {

class Document;
class FileOpener;
class ParameterForm;
struct Dataset;

/// The open patterns, and the current one's facts, window, period and health.
class DataPanel : public QWidget {
    Q_OBJECT

public:
    DataPanel(Document& document, FileOpener& opener, QWidget* parent = nullptr);

private:
    void refresh();
    void showFacts(const Dataset& dataset);
    void showNotes(const Dataset& dataset);

    Document& document_;
    QListWidget* patterns_;
    QFormLayout* facts_;
    QPushButton* window_;
    ParameterForm* form_;
    QBoxLayout* notes_;
    QLabel* credit_;
};

} // namespace stipple
