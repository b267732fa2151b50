#pragma once

#include <QWidget>

class QFormLayout;
class QLabel;
class QListWidget;
class QPushButton;

namespace stipple {

class Document;
class Notice;
class ParameterForm;

/// The open patterns, and the current one's window, period, facts and warnings.
class DataPanel : public QWidget {
    Q_OBJECT

public:
    explicit DataPanel(Document& document, QWidget* parent = nullptr);

signals:
    void windowFileWanted();

private:
    void buildWindowMenu();
    void askForBox();
    void change(const QString& name, const QString& value);
    void refresh();
    void showFacts();

    Document& document_;
    QListWidget* patterns_;
    QFormLayout* facts_;
    QPushButton* window_;
    ParameterForm* form_;
    Notice* warnings_;
    QLabel* credit_;
};

} // namespace stipple
