#pragma once

#include "core/data/dataset.h"

#include <QWidget>

#include <array>

class QDateTimeEdit;
class QLineEdit;

namespace stipple {

/// The start and end of a pattern's period, with date pickers if its times are dates.
class PeriodControl : public QWidget {
    Q_OBJECT

public:
    explicit PeriodControl(QWidget* parent = nullptr);

    void display(std::shared_ptr<const Dataset> dataset);

signals:
    /// The period is written as the setting "time-range" takes it.
    void edited(const QString& period);

private:
    void takeDate(std::size_t end);

    std::shared_ptr<const Dataset> dataset_;
    std::array<QDateTimeEdit*, 2> dates_{};
    std::array<QLineEdit*, 2> numbers_{};
    bool withClock_ = false;
};

} // namespace stipple
