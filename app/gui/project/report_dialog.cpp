#include "app/gui/project/report_dialog.h"

#include "app/gui/files/checklist.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "core/io/readers/attribute.h"
#include "views/figure/text.h"

#include <QCheckBox>
#include <QLineEdit>
#include <QPushButton>

namespace stipple {

ReportDialog::ReportDialog(std::vector<ReportSection> offered, const Dataset& current, std::size_t unfinished,
                           QWidget* parent)
    : QDialog(parent), offered_(std::move(offered)), title_(named(new QLineEdit, "title")),
      findings_(new Checklist(tr("Findings"))),
      commands_(named(new QCheckBox(tr("With the commands that repeat each finding")), "commands")) {
    setWindowTitle(tr("Report"));
    const std::string filter = current.source.get("filter");
    title_->setText(
        qt(current.name + (filter.empty() ? "" : ", " + conditionText(split(filter, '\n').front()))));
    title_->setAccessibleName(tr("Title"));
    commands_->setToolTip(
        tooltip(tr("The commands include the exact settings and the full paths of your files.")));
    auto* missing = new Notice;
    QPushButton* save = fillDialog(
        *this, {plainLabel(tr("Title")), title_, plainLabel(tr("Findings")), findings_, missing, commands_,
                noteLabel(tr("The report opens with a summary and a map. Each finding then has a page, and "
                             "the methods come last."))});
    save->setText(tr("Save…"));
    missing->setMessage(unfinished == 0
                            ? QString()
                            : tr("Findings that have no result yet are not listed: %1.").arg(unfinished));
    QStringList names;
    std::vector<bool> ticks;
    for (const ReportSection& section : offered_) {
        ticks.push_back(section.dataset.get() == &current);
        names << (ticks.back() ? "" : qt(section.dataset->name) + ": ") +
                     qt(section.title + " – " + section.finding.outcome->gist.verdict);
    }
    connect(findings_, &Checklist::changed, this,
            [=, this] { save->setEnabled(!findings_->ticked().empty()); });
    findings_->setItems(names, ticks);
    resize(540, 420);
}

QString ReportDialog::title() const {
    return title_->text();
}

std::vector<ReportSection> ReportDialog::sections() const {
    std::vector<ReportSection> chosen;
    for (const int k : findings_->ticked()) {
        chosen.push_back(offered_[k]);
        chosen.back().command = commands_->isChecked() ? chosen.back().command : "";
    }
    return chosen;
}

} // namespace stipple
