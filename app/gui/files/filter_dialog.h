#pragma once

#include "app/gui/state/job_lane.h"
#include "core/io/readers/attribute.h"

#include <QDialog>

class QComboBox;
class QLineEdit;

namespace stipple {

class Checklist;

/// Asks which values of a column to keep.
class FilterDialog : public QDialog {
    Q_OBJECT

public:
    FilterDialog(std::shared_ptr<const Table> table, int column, QWidget* parent);

    /// As rowsMeeting() takes it.
    std::string condition() const;
    /// For the new pattern's name.
    std::string label() const;

private:
    void readColumn();
    void showColumn();
    void checkComplete();

    std::shared_ptr<const Table> table_;
    Attribute attribute_;
    QComboBox* column_;
    Checklist* values_;
    QWidget* range_;
    QLineEdit* low_;
    QLineEdit* high_;
    QPushButton* ok_ = nullptr;
    JobLane reading_;
};

} // namespace stipple
