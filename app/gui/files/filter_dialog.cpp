#include "app/gui/files/filter_dialog.h"

#include "app/gui/files/checklist.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "core/base/text.h"
#include "core/io/text/record_reader.h"
#include "views/figure/text.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace stipple {

FilterDialog::FilterDialog(std::shared_ptr<const Table> table, int column, QWidget* parent)
    : QDialog(parent), table_(std::move(table)), column_(narrowCombo(tr("Column"))),
      values_(new Checklist(tr("Values to keep"))), range_(new QWidget), low_(new QLineEdit),
      high_(new QLineEdit) {
    setWindowTitle(tr("Crop by a Column"));
    for (std::size_t k = 0; k < table_->columns.size(); ++k) {
        column_->addItem(qt(table_->columnLabel(k)));
    }
    column_->setCurrentIndex(column);
    auto* form = new QFormLayout(range_);
    form->addRow(tr("From"), low_);
    form->addRow(tr("To"), high_);
    ok_ = fillDialog(*this, {plainLabel(tr("Make a new pattern of the events with these values:")), column_,
                             values_, range_});

    connect(column_, &QComboBox::activated, this, &FilterDialog::readColumn);
    connect(values_, &Checklist::changed, this, &FilterDialog::checkComplete);
    connect(low_, &QLineEdit::textChanged, this, &FilterDialog::checkComplete);
    connect(high_, &QLineEdit::textChanged, this, &FilterDialog::checkComplete);
    readColumn();
}

void FilterDialog::readColumn() {
    ok_->setEnabled(false);
    reading_.start(
        [this, table = table_, column = column_->currentIndex()](const Task&) -> JobLane::Delivery {
            Attribute attribute = readAttribute(*table, column);
            attribute.values = {};
            return [this, attribute] {
                attribute_ = attribute;
                showColumn();
            };
        });
}

void FilterDialog::showColumn() {
    QStringList items;
    for (std::size_t k = 0; k < attribute_.categories.size(); ++k) {
        items << tr("%1 (%2)").arg(qt(attribute_.categories[k]),
                                   QLocale().toString(qulonglong(attribute_.counts[k])));
    }
    const bool numbers = !attribute_.range.empty();
    values_->setVisible(!numbers);
    range_->setVisible(numbers);
    low_->setText(qt(exactText(attribute_.range.low)));
    high_->setText(qt(exactText(attribute_.range.high)));
    values_->setItems(items, std::vector<bool>(items.size()));
}

void FilterDialog::checkComplete() {
    const auto isEnd = [](const QLineEdit* box) {
        return box->text().isEmpty() || parseNumber(box->text().toStdString());
    };
    ok_->setEnabled(!reading_.busy() &&
                    (attribute_.range.empty() ? !values_->ticked().empty() : isEnd(low_) && isEnd(high_)));
}

std::string FilterDialog::condition() const {
    std::vector<std::string> values;
    for (const int k : values_->ticked()) {
        values.push_back(quotedCell(attribute_.categories[k]));
    }
    return table_->referenceTo(column_->currentIndex()) + "=" +
           (attribute_.range.empty() ? joined(values, ",")
                                     : (low_->text() + ".." + high_->text()).toStdString());
}

std::string FilterDialog::label() const {
    const std::vector<int> ticked = values_->ticked();
    if (!attribute_.range.empty()) {
        return attribute_.name + " " + (low_->text() + "–" + high_->text()).toStdString();
    }
    return attribute_.categories[ticked.front()] + (ticked.size() > 1 ? ", …" : "");
}

} // namespace stipple
