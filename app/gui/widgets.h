#pragma once

// Small widgets that several panels use.

#include <QLabel>

#include <string>
#include <vector>

namespace stipple {

/// Wraps, and shows its text as it is: a file or column name is never taken for markup.
QLabel* plainLabel(const QString& text = {});

/// A plain label in a quieter colour.
QLabel* noteLabel(const QString& text = {});

QLabel* headingLabel(const QString& text, double scale = 1);

/// A tooltip that wraps, with the text kept as text.
QString tooltip(const QString& text);

/// A button that shows and hides `content`, which starts hidden.
QWidget* foldedAway(const QString& title, QWidget* content);

/// The content in a pane that scrolls up and down only.
QWidget* scrolling(QWidget* content);

/// Plain text on a tinted ground; hidden while there is none.
class Notice : public QLabel {
    Q_OBJECT

public:
    explicit Notice(QColor tint = QColor(0xe0a100), QWidget* parent = nullptr);

    void setMessage(const QString& message);
    void setMessages(const std::vector<std::string>& messages);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QColor tint_;
};

} // namespace stipple
