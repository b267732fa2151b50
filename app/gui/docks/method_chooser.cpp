#include "app/gui/docks/method_chooser.h"

#include "core/methods/catalogue.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QAbstractItemView>
#include <QPainter>
#include <QStandardItemModel>
#include <QStyledItemDelegate>

namespace stipple {
namespace {

constexpr int helpRole = Qt::AccessibleDescriptionRole;

/// A heading in bold, or a label with its explanation beside it.
class ExplainedItem : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const QString help = index.data(helpRole).toString();
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        const Inks inks(option.palette);
        const QColor ink =
            selected ? option.palette.color(QPalette::Active, QPalette::HighlightedText) : inks.text;
        const int letter = option.fontMetrics.averageCharWidth();
        QFont font = option.font;
        font.setBold(help.isEmpty());
        painter->save();
        painter->fillRect(option.rect, selected ? option.palette.color(QPalette::Active, QPalette::Highlight)
                                       : help.isEmpty() ? inks.window
                                                        : inks.paper);
        painter->setFont(font);
        painter->setPen(ink);
        painter->drawText(option.rect.adjusted(help.isEmpty() ? letter : 3 * letter, 0, 0, 0),
                          Qt::AlignVCenter, index.data().toString());
        const QRect rest = option.rect.adjusted(31 * letter, 0, -letter, 0);
        painter->setPen(selected ? ink : inks.axis);
        painter->drawText(rest, Qt::AlignVCenter,
                          option.fontMetrics.elidedText(help, Qt::ElideRight, rest.width()));
        painter->restore();
    }

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return {0, option.fontMetrics.height() + 4};
    }
};

} // namespace

MethodChooser::MethodChooser(QWidget* parent) : QComboBox(parent) {
    setAccessibleName(tr("Statistic"));
    setToolTip(tr("What to estimate, test or fit"));
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setItemDelegate(new ExplainedItem(this));
}

void MethodChooser::offerFor(const Pattern& pattern) {
    auto* items = new QStandardItemModel(this);
    std::string_view question;
    for (const Method* method : methods()) {
        if (!pattern.suits(method->domain) || !method->colouring.empty()) {
            continue;
        }
        if (std::exchange(question, method->heading.name) != method->heading.name) {
            auto* heading = new QStandardItem(translated(std::string(method->heading.label)));
            heading->setFlags(Qt::NoItemFlags);
            items->appendRow(heading);
        }
        auto* item = new QStandardItem(translated(method->label));
        item->setData(qt(method->name), Qt::UserRole);
        item->setData(translated(method->help), helpRole);
        items->appendRow(item);
    }
    setModel(items);
    setMaxVisibleItems(count());
}

void MethodChooser::showPopup() {
    view()->setMinimumWidth(std::min(125 * fontMetrics().averageCharWidth(), window()->width() - 20));
    QComboBox::showPopup();
}

} // namespace stipple
