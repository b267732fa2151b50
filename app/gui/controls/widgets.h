#pragma once

// Small widgets that several panels use.

#include "core/io/input_file.h"

#include <QLabel>

#include <string>
#include <vector>

class QComboBox;
class QDialog;
class QLineEdit;
class QPushButton;
class QSlider;
class QSpinBox;
class QToolBar;
class QToolButton;

namespace stipple {

/// Wraps, and shows its text as it is: a file or column name is never taken for markup.
QLabel* plainLabel(const QString& text = {});

/// A plain label in a quieter colour.
QLabel* noteLabel(const QString& text = {});

QLabel* headingLabel(const QString& text, double scale = 1);

/// Sets all type, headings too, to this multiple of its usual size.
void scaleType(double factor);

/// A tooltip that wraps, with the text kept as text.
QString tooltip(const QString& text);

/// For a button or menu item, where "&" would mark a shortcut.
inline QString buttonText(QString text) {
    return text.replace('&', "&&");
}

/// For a window's title, where "[*]" would vanish.
inline QString titleText(QString text) {
    return text.replace("[*]", "[*][*]");
}

/// One that a long item does not widen.
QComboBox* narrowCombo(const QString& accessibleName = {});

QToolButton* toolButton(const QString& name, const QString& text, const QString& help);

QSpinBox* numberBox(const char* name, int least, int most, int value, int step);

/// A button with an empty menu, which a long text does not widen.
QPushButton* menuButton();

template <class Widget>
Widget* named(Widget* widget, const char* name) {
    widget->setObjectName(name);
    return widget;
}

/// Lays the widgets out in `owner` from top to bottom, without gaps, and returns it.
QWidget* stack(QWidget* owner, std::initializer_list<QWidget*> widgets);

/// Lays the widgets out above OK and Cancel, and returns the OK button.
QPushButton* fillDialog(QDialog& dialog, std::initializer_list<QWidget*> widgets);

/// Over its parent, and deleted when it is closed.
void openDialog(QDialog* dialog);

/// Fixes its height at so many lines of whatever font it has.
void keepLinesHigh(QWidget& widget, int lines, int margin);

/// One whose buttons the Tab key reaches.
QToolBar* keyboardToolBar();

/// Calls back with the trimmed text when the user has changed it and is done.
void whenEdited(QLineEdit& box, const std::function<void(const QString&)>& edited);

/// Where a horizontal slider's handle would be at that position.
QRect handleAt(const QSlider& slider, int position);

InputFile fileAt(const QString& path);
std::optional<InputFile> askForFile(QWidget* parent, const QString& title);

/// Empty if the user thinks again. `endings` are such as ".csv", and a name without one of them gets that of
/// the chosen filter.
std::filesystem::path askWhereToSave(QWidget* parent, const QString& title, const QString& name,
                                     const std::vector<std::string>& endings);

/// A button that shows and hides `content`, which starts hidden.
QWidget* foldedAway(const QString& title, QWidget* content);

/// The content in a pane that scrolls up and down only.
QWidget* scrolling(QWidget* content);

/// Plain text on a tinted ground; hidden while there is none.
class Notice : public QLabel {
    Q_OBJECT

public:
    enum class Tone { Warning, Problem };

    explicit Notice(Tone tone = Tone::Warning, QWidget* parent = nullptr);

    void setMessage(const QString& message);
    void setMessages(const std::vector<std::string>& messages);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QColor tint_;
};

} // namespace stipple
