#pragma once

#include <QWidget>

namespace stipple {

struct Example;
struct Lesson;

/// What an empty application shows: where to drop files, the lessons and the examples.
class StartPage : public QWidget {
    Q_OBJECT

public:
    explicit StartPage(QWidget* parent = nullptr);

signals:
    void openWanted();
    void simulationWanted();
    void exampleChosen(const stipple::Example& example);
    void lessonChosen(const stipple::Lesson& lesson);

    void fileChosen(const QString& path);
    void recoveryWanted(const QString& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listEarlierWork();
    QWidget* makeDropTarget() const;
    QWidget* makeLessons();
    QWidget* makeCard(const Example& example);

    QWidget* recoveries_;
    QWidget* recent_;
};

} // namespace stipple
