#pragma once

#include "core/analysis/gist.h"

#include <QStyledItemDelegate>

class QListWidget;

namespace stipple {

/// Draws a finding or a cluster as a card: its title, which is the item's text, its verdict, its effect and
/// scale, and a note.
class CardDelegate : public QStyledItemDelegate {
public:
    static constexpr int verdictRole = Qt::UserRole;
    static constexpr int effectRole = Qt::UserRole + 1;
    static constexpr int noteRole = Qt::UserRole + 2;
    /// A Gist::Evidence.
    static constexpr int evidenceRole = Qt::UserRole + 3;

    /// True for a card that is to be greyed out.
    static constexpr int greyedRole = Qt::UserRole + 4;

    using QStyledItemDelegate::QStyledItemDelegate;

    /// Makes the list draw its items as cards.
    static void serve(QListWidget& list);
    /// Adds or removes items at the end, so that the others keep their state.
    static void setCount(QListWidget& list, int count);

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;
    void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                              const QModelIndex& index) const override;
};

/// The effect with its scale, as a card has them.
QString effectLine(const Gist& gist);

} // namespace stipple
