#pragma once

#include "app/gui/document.h"

#include <QMainWindow>

class QStackedWidget;

namespace stipple {

class FileOpener;

/// Puts the panels and views around one document.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    FileOpener& opener() { return *opener_; }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeProblemBar();
    QDockWidget* addDock(const QString& title, QWidget* panel, Qt::DockWidgetArea area);
    void addFileMenu();
    void addPatternMenu();
    void addViewMenu();
    void showPage();

    Document document_;
    FileOpener* opener_;
    QStackedWidget* pages_;
    QList<QDockWidget*> docks_;
    QList<QAction*> needPattern_;
};

} // namespace stipple
