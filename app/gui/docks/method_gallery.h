#pragma once

#include "app/gui/state/job_lane.h"

#include <QDialog>

class QLabel;
class QLineEdit;
class QGridLayout;

namespace stipple {

class MethodTile;
class Pattern;
struct Method;

/// The analyses that suit a pattern, under the questions that they answer, each with a picture and a line.
class MethodGallery : public QDialog {
    Q_OBJECT

public:
    MethodGallery(const Pattern& pattern, QWidget* parent);

signals:
    void methodChosen(const stipple::Method& method);

private:
    struct Section {
        QLabel* heading;
        std::vector<MethodTile*> tiles;
    };

    void addTile(const Method& method, const QString& heading);
    /// Lays out the methods that mention all of the words.
    void search(const QString& words);
    void drawPictures();

    QLineEdit* search_;
    QGridLayout* grid_;
    QLabel* nothing_;
    std::vector<Section> sections_;
    /// The first match, which Enter chooses.
    MethodTile* first_ = nullptr;
    JobLane drawing_;
};

} // namespace stipple
