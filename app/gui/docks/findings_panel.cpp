#include "app/gui/docks/findings_panel.h"

#include "app/gui/state/workspace.h"
#include "app/gui/widgets/card_delegate.h"
#include "app/gui/widgets/icons.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QInputDialog>
#include <QListWidget>
#include <QScopedValueRollback>
#include <QToolButton>

namespace stipple {

FindingsPanel::FindingsPanel(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), document_(workspace.document),
      list_(named(new QListWidget, "findings")) {
    list_->setAccessibleName(tr("Findings"));
    list_->setStatusTip(
        tr("Click a finding to bring it back. Hold Ctrl to choose several, and compare them."));
    CardDelegate::serve(*list_);
    list_->setSelectionMode(QListWidget::ExtendedSelection);
    list_->setContextMenuPolicy(Qt::ActionsContextMenu);
    list_->setMinimumHeight(130);
    qobject_cast<QBoxLayout*>(stack(this, {makeTools(), list_})->layout())->setStretch(1, 1);

    connect(list_, &QListWidget::itemSelectionChanged, this, [this] {
        if (const std::vector<std::size_t> selected = selectedCards(); !refreshing_ && selected.size() == 1) {
            document_.chooseCard(selected.front());
            emit cardClicked();
        }
    });
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        const auto index = std::size_t(list_->row(item));
        if (!refreshing_ && item->text() != document_.pattern().cards[index].title()) {
            document_.describeCard(index, item->text().trimmed().toStdString(),
                                   document_.pattern().cards[index].note);
        }
    });
    for (const auto signal : {&Document::datasetChanged, &Document::cardsChanged, &Document::resultChanged,
                              &Document::busyChanged}) {
        connect(&document_, signal, this, &FindingsPanel::refresh);
    }
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &FindingsPanel::refresh);
}

QWidget* FindingsPanel::makeTools() {
    auto* tools = new QWidget;
    auto* row = new QHBoxLayout(tools);
    row->setContentsMargins(2, 0, 0, 2);
    row->setSpacing(0);
    row->addWidget(headingLabel(tr("Findings")), 1);
    const auto add = [&](const char* name, const char* icon, const QString& text,
                         const std::function<void()>& act) {
        QToolButton* button = iconButton(name, icon, text);
        QAction* action = list_->addAction(iconNamed(icon), text, this, [this, act] {
            // While several are compared, the card that was last on show need not be among them.
            if (const std::vector<std::size_t> selected = selectedCards();
                !selected.empty() && std::ranges::count(selected, document_.pattern().chosen) == 0) {
                document_.chooseCard(selected.front());
                selectCards(selected);
            }
            act();
        });
        action->setShortcutContext(Qt::WidgetShortcut);
        button->setDefaultAction(action);
        row->addWidget(button);
        return action;
    };
    add("rename", "pencil", tr("Rename"),
        [this] { list_->editItem(list_->item(int(document_.pattern().chosen))); });
    add("annotate", "chat-left-text", tr("Add a Note…"), [this] { askForNote(); });
    add("duplicate", "files", tr("Duplicate"), [this] { document_.duplicateCard(); });
    remove_ =
        add("remove finding", "trash", tr("Remove"), [this] { document_.removeCards(selectedCards()); });
    remove_->setShortcut(QKeySequence::Delete);
    list_->addAction(iconNamed("layout-split"), tr("Compare Side by Side"), this,
                     &FindingsPanel::comparisonWanted);
    return tools;
}

std::vector<std::size_t> FindingsPanel::selectedCards() const {
    std::vector<std::size_t> rows;
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->isSelected()) {
            rows.push_back(row);
        }
    }
    return rows;
}

void FindingsPanel::selectCards(const std::vector<std::size_t>& indices) {
    const QScopedValueRollback guard(refreshing_, true);
    for (int row = 0; row < list_->count(); ++row) {
        list_->item(row)->setSelected(std::ranges::count(indices, row) > 0);
    }
    list_->scrollToItem(list_->item(int(indices.back())));
}

void FindingsPanel::askForNote() {
    bool given = false;
    const Card card = document_.card();
    const QString note = QInputDialog::getMultiLineText(
        this, tr("Note"), tr("Your note is saved with the finding, and printed in reports."), qt(card.note),
        &given);
    if (given) {
        document_.describeCard(document_.pattern().chosen, card.name, note.trimmed().toStdString());
    }
}

void FindingsPanel::refresh() {
    const QScopedValueRollback guard(refreshing_, true);
    if (!document_.dataset()) {
        list_->clear();
        return;
    }
    const OpenPattern& pattern = document_.pattern();
    const bool moved =
        list_->count() != std::ssize(pattern.cards) || shown_.lock() != pattern.card().envelope;
    shown_ = pattern.card().envelope;
    CardDelegate::setCount(*list_, int(pattern.cards.size()));
    for (int row = 0; row < list_->count(); ++row) {
        const Card& card = pattern.cards[row];
        // The chosen card follows a slider's previews, and keeps its text until the next preview arrives.
        const bool live = &card == &pattern.card() && !document_.resultIsStale() &&
                          document_.shownFinding().method == card.method;
        const std::shared_ptr<const Outcome> outcome =
            live ? document_.shownOutcome() : document_.answerOf(pattern, card).outcome;
        const QString problem = workspace_.cards.problemWith(pattern.analysisOf(card));
        const Gist gist = outcome ? outcome->gist : Gist();
        QListWidgetItem& item = *list_->item(row);
        item.setFlags(item.flags() | Qt::ItemIsEditable);
        item.setText(card.title());
        item.setData(CardDelegate::verdictRole, outcome                 ? qt(gist.verdict)
                                                : !problem.isEmpty()    ? tr("No result")
                                                : document_.computing() ? tr("Computing…")
                                                                        : tr("Not computed"));
        item.setData(CardDelegate::effectRole, outcome ? effectLine(gist) : problem);
        item.setData(CardDelegate::noteRole, qt(card.note));
        item.setData(CardDelegate::evidenceRole, int(gist.evidence));
        item.setData(Qt::AccessibleDescriptionRole, outcome ? qt(outcome->reading) : problem);
        item.setToolTip(tooltip(outcome ? qt(outcome->reading) : problem));
    }
    if (moved || selectedCards().empty()) {
        list_->setCurrentRow(int(pattern.chosen), QItemSelectionModel::ClearAndSelect);
    }
    remove_->setEnabled(pattern.cards.size() > 1);
}

} // namespace stipple
