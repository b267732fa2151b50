#include "app/gui/panes/verdicts_page.h"

#include "app/gui/widgets/labels.h"
#include "views/figure/text.h"

#include <QBoxLayout>

namespace stipple {

VerdictsPage::VerdictsPage(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("The questions and their answers"));
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(12, 2, 12, 8);
    column->setSpacing(2);
    column->setAlignment(Qt::AlignTop);
}

void VerdictsPage::setVerdicts(const Verdicts* verdicts) {
    qDeleteAll(findChildren<QLabel*>());
    if (verdicts == nullptr) {
        return;
    }
    for (const Verdicts::Item& item : verdicts->items) {
        const bool isCheck = !item.checkOf.empty();
        QLabel* question = headingLabel(translated(item.question), isCheck ? 1 : 1.1);
        QLabel* answer = plainLabel(qt(item.reading));
        question->setContentsMargins(isCheck ? 18 : 0, isCheck ? 4 : 10, 0, 0);
        answer->setContentsMargins(isCheck ? 18 : 0, 0, 0, 0);
        answer->setTextInteractionFlags(Qt::TextSelectableByMouse);
        layout()->addWidget(question);
        layout()->addWidget(answer);
    }
}

} // namespace stipple
