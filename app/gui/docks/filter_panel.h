#pragma once

#include "app/gui/state/job_lane.h"
#include "core/io/readers/attribute.h"

#include <QWidget>

#include <array>
#include <map>

class QBoxLayout;
class QComboBox;
class QLabel;
class QLineEdit;
class QListWidget;
class QPushButton;

namespace stipple {

class Document;
class PeriodControl;
class RangeSlider;

/// Narrows the current pattern by period, by categories and by ranges of numbers. Its study area stays.
class FilterPanel : public QWidget {
    Q_OBJECT

public:
    explicit FilterPanel(Document& document, QWidget* parent = nullptr);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeValues();
    QWidget* makeRange();
    std::size_t column() const;
    void follow();
    void offerColumns();
    void readColumn();
    void showColumn();
    void showConditions();
    /// An empty condition lets all of the column's values through.
    void setCondition(std::size_t column, const std::string& condition);
    void takeTicks();
    void takeRange();

    Document& document_;
    std::shared_ptr<const Table> table_;
    /// The conditions, by column. While the pattern is reloading it does not yet reflect them.
    std::multimap<std::size_t, std::string> conditions_;
    /// Describes the column on show, without holding its values.
    Attribute attribute_;
    QLabel* count_;
    PeriodControl* period_;
    QComboBox* columns_;
    QLineEdit* search_;
    QListWidget* values_;
    RangeSlider* slider_;
    std::array<QLineEdit*, 2> ends_{};
    QWidget* valuesPage_;
    QWidget* rangePage_;
    QBoxLayout* active_;
    QPushButton* clear_;
    JobLane reading_;
};

} // namespace stipple
