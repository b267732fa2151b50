#pragma once

// Ways to put widgets together.

#include <QWidget>

namespace stipple {

template <class Widget>
Widget* named(Widget* widget, const char* name) {
    widget->setObjectName(name);
    return widget;
}

/// Lays the widgets out in `owner` from top to bottom, without gaps, and returns it.
QWidget* stack(QWidget* owner, std::initializer_list<QWidget*> widgets);

/// Fixes its height at so many lines of whatever font it has.
void keepLinesHigh(QWidget& widget, int lines, int margin);

/// A button that shows and hides `content`, which starts hidden.
QWidget* foldedAway(const QString& title, QWidget* content);

/// The content in a pane that scrolls up and down only.
QWidget* scrolling(QWidget* content);

} // namespace stipple
