#pragma once

// Ways to put widgets together.

#include <QWidget>

#include <optional>
#include <string>
#include <vector>

namespace stipple {

template <class Widget>
Widget* named(Widget* widget, const char* name) {
    widget->setObjectName(name);
    return widget;
}

/// Lays the widgets out in `owner` from top to bottom, without gaps, and returns it.
QWidget* stack(QWidget* owner, std::initializer_list<QWidget*> widgets);

/// Wraps a bar that a lesson's step can name, by one of `lessonBars`, so that a presentation can leave it
/// out.
QWidget* lessonBar(const char* name, QWidget* bar);

/// Shows only the named bars, or all of them if there is no list.
void showLessonBars(const QWidget& window, const std::optional<std::vector<std::string>>& names);

/// Fixes the widget's height at this many lines of its font.
void keepLinesHigh(QWidget& widget, int lines, int margin);

/// A button that shows and hides `content`, which starts hidden.
QWidget* foldedAway(const QString& title, QWidget* content);

/// The content in a pane that scrolls up and down only.
QWidget* scrolling(QWidget* content);

} // namespace stipple
