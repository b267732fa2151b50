#pragma once

#include "core/export/report.h"

#include <QDialog>

class QCheckBox;
class QLineEdit;

namespace stipple {

class Checklist;

/// Asks for a report's title and its findings.
class ReportDialog : public QDialog {
    Q_OBJECT

public:
    /// The findings of the `current` pattern are ticked at first. `unfinished` counts the cards that have no
    /// answer.
    ReportDialog(std::vector<ReportSection> offered, const Dataset& current, std::size_t unfinished,
                 QWidget* parent);

    QString title() const;
    /// The ticked sections. They include their commands only if the user asked for those.
    std::vector<ReportSection> sections() const;

private:
    std::vector<ReportSection> offered_;
    QLineEdit* title_;
    Checklist* findings_;
    QCheckBox* commands_;
};

} // namespace stipple
