#pragma once

// Buttons, lists and boxes as the panels use them.

#include <QRect>
#include <QString>

#include <functional>

class QComboBox;
class QLineEdit;
class QListWidget;
class QPushButton;
class QSlider;
class QSpinBox;
class QToolBar;
class QToolButton;
class QWidget;

namespace stipple {

/// A combo box that long items do not widen.
QComboBox* narrowCombo(const QString& accessibleName = {});

QToolButton* toolButton(const QString& name, const QString& text, const QString& help);

QSpinBox* numberBox(const char* name, int least, int most, int value, int step);

/// A button with an empty menu, which a long text does not widen.
QPushButton* menuButton();

/// A toolbar whose buttons the Tab key reaches.
QToolBar* keyboardToolBar();

/// A click anywhere on a row then ticks it, and not just one on its little box.
void tickByRow(QListWidget& list);

/// Calls back with the trimmed text when the user has changed it and is done.
void whenEdited(QLineEdit& box, const std::function<void(const QString&)>& edited);

/// The wheel then moves it only while it has the focus, since scrolling a dock past it must not.
void turnOnlyWithFocus(QWidget& slider);

/// Where a horizontal slider's handle would be at that position.
QRect handleAt(const QSlider& slider, int position);

} // namespace stipple
