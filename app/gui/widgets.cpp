#include "app/gui/widgets.h"

#include "core/base/text.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QPainter>
#include <QScrollArea>
#include <QToolButton>

namespace stipple {
namespace {

void makePlain(QLabel& label) {
    label.setTextFormat(Qt::PlainText);
    label.setWordWrap(true);
    label.setMinimumWidth(1); // or one long word would widen its dock
}

} // namespace

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    makePlain(*label);
    label->setText(text);
    return label;
}

QLabel* noteLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QLabel* headingLabel(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * scale);
    label->setFont(font);
    return label;
}

QString tooltip(const QString& text) {
    return text.isEmpty() ? text : "<p>" + text.toHtmlEscaped() + "</p>";
}

QWidget* foldedAway(const QString& title, QWidget* content) {
    auto* button = new QToolButton;
    button->setText(title);
    button->setCheckable(true);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setArrowType(Qt::RightArrow);
    button->setIconSize({10, 10});
    QObject::connect(button, &QToolButton::toggled, content, [=](bool open) {
        button->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
        content->setVisible(open);
    });
    auto* section = new QWidget;
    auto* column = new QVBoxLayout(section);
    column->setContentsMargins({});
    column->addWidget(button);
    column->addWidget(content);
    content->hide();
    return section;
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setMinimumWidth(content->fontMetrics().averageCharWidth() * 30);
    return area;
}

Notice::Notice(QColor tint, QWidget* parent) : QLabel(parent), tint_(tint) {
    makePlain(*this);
    setContentsMargins(10, 6, 6, 6);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    hide();
}

void Notice::setMessage(const QString& message) {
    setText(message);
    setVisible(!message.isEmpty());
}

void Notice::setMessages(const std::vector<std::string>& messages) {
    setMessage(qt(joined(messages, "\n\n")));
}

void Notice::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    painter.fillRect(rect(), translucent(tint_, 0.16));
    painter.fillRect(0, 0, 3, height(), tint_);
    painter.end();
    QLabel::paintEvent(event);
}

} // namespace stipple
