#pragma once

// Labels and notices, which show a user's text as text.

#include <QLabel>

#include <string>
#include <vector>

namespace stipple {

/// Wraps, and shows its text as it is: a file or column name is never taken for markup.
QLabel* plainLabel(const QString& text = {});

/// A plain label in a quieter colour.
QLabel* noteLabel(const QString& text = {});

/// Keeps the widget's font at this multiple of the application's size, whatever scaleType() does.
void setRelativeSize(QWidget& widget, double factor, bool bold);

QLabel* headingLabel(const QString& text, double scale = 1);

/// Sets all fonts, those of headings too, to this multiple of their usual size.
void scaleType(double factor);

/// A tooltip that wraps, and never takes the text for markup.
QString tooltip(const QString& text);

/// Escapes text for a button or menu item, where "&" would mark a shortcut.
inline QString buttonText(QString text) {
    return text.replace('&', "&&");
}

/// Escapes text for a window's title, where "[*]" would vanish.
inline QString titleText(QString text) {
    return text.replace("[*]", "[*][*]");
}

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
