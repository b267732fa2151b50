#include "app/gui/widgets/card_delegate.h"

#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QAbstractItemView>
#include <QLineEdit>
#include <QListWidget>
#include <QPainter>
#include <QRegularExpression>

namespace stipple {
namespace {

constexpr int cardPadding = 6;
constexpr int cardIndent = 22;

struct CardLine {
    QString text;
    QFont font;
    bool quiet;
    QRect rect = {};
};

/// The positions of the lines, from the top left of a card of this width.
std::vector<CardLine> linesOf(const QModelIndex& index, const QFont& font, int width) {
    QFont bold = font;
    bold.setBold(true);
    QFont small = font;
    small.setPointSizeF(0.92 * font.pointSizeF());
    QFont italic = small;
    italic.setItalic(true);
    std::vector<CardLine> lines{{index.data().toString(), bold, false},
                                {index.data(CardDelegate::verdictRole).toString(), small, false},
                                {index.data(CardDelegate::effectRole).toString(), small, true},
                                {index.data(CardDelegate::noteRole).toString().simplified(), italic, true}};
    std::erase_if(lines, [](const CardLine& line) { return line.text.isEmpty(); });
    int top = cardPadding;
    for (CardLine& line : lines) {
        const QFontMetrics metrics(line.font);
        line.rect = {cardIndent, top, width - cardIndent - cardPadding, 0};
        line.text = metrics.elidedText(line.text, Qt::ElideRight, 5 * line.rect.width() / 2);
        line.rect.setHeight(metrics.boundingRect(line.rect, Qt::TextWordWrap, line.text).height());
        top += line.rect.height();
    }
    return lines;
}

} // namespace

void CardDelegate::serve(QListWidget& list) {
    list.setItemDelegate(new CardDelegate(&list));
    list.setFrameShape(QFrame::NoFrame);
    list.setResizeMode(QListWidget::Adjust);
    list.setWordWrap(true);
    list.setVerticalScrollMode(QListWidget::ScrollPerPixel);
    list.setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list.viewport()->setAutoFillBackground(false);
    list.setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
}

void CardDelegate::setCount(QListWidget& list, int count) {
    while (list.count() != count) {
        list.count() < count ? list.addItem(QString()) : delete list.takeItem(list.count() - 1);
    }
}

void CardDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                         const QModelIndex& index) const {
    const Inks inks(option.palette);
    const bool selected = option.state.testFlag(QStyle::State_Selected);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->translate(option.rect.topLeft());
    painter->setPen(selected ? QPen(inks.accent, option.state.testFlag(QStyle::State_HasFocus) ? 1.8 : 1)
                             : QPen(blend(inks.paper, inks.text, 0.16)));
    painter->setBrush(selected ? blend(inks.paper, inks.accent, 0.11) : inks.paper);
    painter->drawRoundedRect(QRectF(QPointF(), option.rect.size()).adjusted(1.5, 1.5, -1.5, -2.5), 5, 5);
    const auto evidence = Gist::Evidence(index.data(evidenceRole).toInt());
    const QColor mark =
        std::array{inks.leftOut, inks.below, inks.theory, inks.above}.at(std::size_t(evidence));
    painter->setPen(QPen(mark, 1.4));
    painter->setBrush(evidence == Gist::Evidence::Untested || evidence == Gist::Evidence::None ? QBrush()
                                                                                               : mark);
    painter->drawEllipse(QPointF(12.5, cardPadding + option.fontMetrics.height() / 2.0), 3.6, 3.6);
    for (const CardLine& line : linesOf(index, option.font, option.rect.width())) {
        painter->setFont(line.font);
        painter->setPen(index.data(greyedRole).toBool() ? blend(inks.paper, inks.text, 0.6)
                        : line.quiet                    ? blend(inks.paper, inks.text, 0.72)
                                                        : inks.text);
        painter->drawText(line.rect, Qt::TextWordWrap, line.text);
    }
    painter->restore();
}

QSize CardDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const int width = qobject_cast<const QAbstractItemView*>(option.widget)->viewport()->width();
    const std::vector<CardLine> lines = linesOf(index, option.font, width);
    return {width, (lines.empty() ? 0 : lines.back().rect.bottom()) + cardPadding + 3};
}

void CardDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    // A result that arrives changes the item, which must not undo what is being typed.
    if (!qobject_cast<QLineEdit*>(editor)->isModified()) {
        QStyledItemDelegate::setEditorData(editor, index);
    }
}

void CardDelegate::updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                                        const QModelIndex& /*index*/) const {
    editor->setGeometry(option.rect.left() + cardIndent - 3, option.rect.top() + cardPadding - 2,
                        option.rect.width() - cardIndent - 2, option.fontMetrics.height() + 4);
}

QString effectLine(const Gist& gist) {
    const QString line = gist.effect.empty() && !gist.scale.empty()
                             ? CardDelegate::tr("Examined %1").arg(qt(gist.scale))
                             : qt(gist.effect + (gist.scale.empty() ? "" : ", " + gist.scale));
    static const QRegularExpression beforeUnit(
        "(?<=\\d) (?!and|to|of)"); // a number stays on the line of its unit
    return QString(line).replace(beforeUnit, QChar(QChar::Nbsp));
}

} // namespace stipple
