#pragma once

#include <QWidget>

class QPushButton;
class QTextBrowser;

namespace stipple {

class LessonPlayer;

/// The words of a lesson's step, and the way to the others.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    explicit LessonPanel(LessonPlayer& player, QWidget* parent = nullptr);

protected:
    void changeEvent(QEvent* event) override;

private:
    void refresh();

    LessonPlayer& player_;
    QTextBrowser* text_;
    QPushButton* back_;
    QPushButton* next_;
};

} // namespace stipple
