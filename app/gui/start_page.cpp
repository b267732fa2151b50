#include "app/gui/start_page.h"

#include "app/gui/preferences.h"
#include "app/gui/recovery.h"
#include "app/gui/widgets.h"
#include "core/analysis/examples.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QPainter>
#include <QPushButton>

namespace stipple {
namespace {

/// A rounded panel in the colour of paper.
class Card : public QWidget {
public:
    explicit Card(Qt::PenStyle border) : border_(border) {}

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(palette().mid(), border_ == Qt::SolidLine ? 1 : 1.5, border_));
        painter.setBrush(palette().base());
        painter.drawRoundedRect(QRectF(rect()).adjusted(1.5, 1.5, -1.5, -1.5), 8, 8);
    }

private:
    Qt::PenStyle border_;
};

} // namespace

StartPage::StartPage(QWidget* parent) : QWidget(parent), recoveries_(new QWidget), recent_(new QWidget) {
    for (QWidget* list : {recoveries_, recent_}) {
        (new QGridLayout(list))->setContentsMargins({});
    }
    auto* content = new QWidget;
    content->setMaximumWidth(fontMetrics().averageCharWidth() * 125);
    auto* column = new QVBoxLayout(content);
    column->setSpacing(10);
    column->addStretch(2);
    column->addWidget(headingLabel("Stipple", 2.6));
    column->addWidget(plainLabel(tr("Do these events cluster, and at what distances and delays?")));
    column->addSpacing(10);
    column->addWidget(recoveries_);
    column->addWidget(makeDropTarget());
    column->addWidget(recent_);
    column->addSpacing(10);
    column->addWidget(headingLabel(tr("Or start from an example"), 1.15));
    auto* cards = new QGridLayout;
    for (const Example& example : examples()) {
        const int number = int(&example - examples().data());
        cards->addWidget(makeCard(example), number / 3, number % 3);
        cards->setColumnStretch(number % 3, 1);
    }
    column->addLayout(cards);
    auto* simulate = new QPushButton(tr("Simulate a Pattern"));
    simulate->setObjectName("simulate");
    connect(simulate, &QPushButton::clicked, this, &StartPage::simulationWanted);
    auto* last = new QHBoxLayout;
    last->addWidget(simulate);
    last->addWidget(noteLabel(tr("Learn what a surface means from events whose truth you know.")), 1);
    column->addLayout(last);
    column->addStretch(3);

    auto* row = new QHBoxLayout(this);
    row->addStretch();
    row->addWidget(content, 1);
    row->addStretch();
}

void StartPage::showEvent(QShowEvent* /*event*/) {
    listEarlierWork();
}

void StartPage::listEarlierWork() {
    for (QWidget* list : {recoveries_, recent_}) {
        qDeleteAll(list->findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    }
    auto& lost = *qobject_cast<QGridLayout*>(recoveries_->layout());
    lost.setColumnStretch(0, 1);
    for (const RecoveryFile::Orphan& orphan : RecoveryFile::orphans()) {
        const int row = lost.rowCount();
        auto* notice = new Notice;
        notice->setMessage(tr("Stipple ended without saving your work of %1.")
                               .arg(QLocale().toString(orphan.saved, QLocale::ShortFormat)));
        auto* recover = named(new QPushButton(tr("Recover")), "recover");
        auto* discard = new QPushButton(tr("Discard"));
        lost.addWidget(notice, row, 0);
        lost.addWidget(recover, row, 1);
        lost.addWidget(discard, row, 2);
        connect(recover, &QPushButton::clicked, this, [=, this] { emit recoveryWanted(orphan.path); });
        connect(
            discard, &QPushButton::clicked, this,
            [=, this] {
                QFile::remove(orphan.path);
                listEarlierWork();
            },
            Qt::QueuedConnection);
    }
    auto& recent = *qobject_cast<QGridLayout*>(recent_->layout());
    for (const QString& path : recentFiles().mid(0, 4)) {
        const int column = recent.count();
        auto* button = new QPushButton(buttonText(fontMetrics().elidedText(
            QFileInfo(path).fileName(), Qt::ElideMiddle, 26 * fontMetrics().averageCharWidth())));
        button->setToolTip(tooltip(tr("Open %1 again").arg(path)));
        recent.addWidget(button, 0, column);
        connect(button, &QPushButton::clicked, this, [=, this] { emit fileChosen(path); });
    }
    recoveries_->setVisible(lost.count() > 0);
    recent_->setVisible(recent.count() > 0);
}

QWidget* StartPage::makeDropTarget() const {
    auto* card = new Card(Qt::DashLine);
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(24, 30, 24, 30);
    column->setSpacing(10);
    for (QLabel* label :
         {headingLabel(tr("Drop your events here"), 1.3),
          noteLabel(tr("A table, workbook or GIS file with places and times, and the boundary of the study "
                       "region if you have one. You can also paste cells."))}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    auto* button = new QPushButton(tr("Open Events or a Project…"));
    connect(button, &QPushButton::clicked, this, &StartPage::openWanted);
    column->addWidget(button, 0, Qt::AlignCenter);
    return card;
}

QWidget* StartPage::makeCard(const Example& example) {
    auto* card = new Card(Qt::SolidLine);
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(16, 14, 16, 14);
    column->addWidget(headingLabel(translated(example.title)));
    column->addWidget(plainLabel(translated(example.description)));
    column->addWidget(noteLabel(tr("Data: %1. Terms: %2.").arg(qt(example.credit), qt(example.terms))));
    column->addStretch();
    auto* button = new QPushButton(tr("Open"));
    button->setObjectName(qt(example.name));
    button->setAccessibleName(tr("Open %1").arg(translated(example.title)));
    connect(button, &QPushButton::clicked, this, [this, &example] { emit exampleChosen(example); });
    column->addWidget(button, 0, Qt::AlignLeft);
    return card;
}

} // namespace stipple
