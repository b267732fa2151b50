#include "app/gui/controls/period_control.h"

#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "views/figure/text.h"

#include <QDateTimeEdit>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

namespace stipple {

PeriodControl::PeriodControl(QWidget* parent) : QWidget(parent) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(3);
    grid->setColumnStretch(1, 1);
    for (const std::size_t end : {0, 1}) {
        QDateTimeEdit* date = dates_.at(end) =
            named(new QDateTimeEdit, end == 0 ? "first date" : "last date");
        QLineEdit* number = numbers_.at(end) = named(new QLineEdit, end == 0 ? "first time" : "last time");
        date->setTimeSpec(Qt::UTC);
        date->setMinimumDate({100, 1, 1});
        date->setCalendarPopup(true);
        date->setKeyboardTracking(false);
        date->setAccessibleName(end == 0 ? tr("Start of the period") : tr("End of the period"));
        number->setAccessibleName(date->accessibleName());
        grid->addWidget(new QLabel(end == 0 ? tr("From") : tr("To")), int(end), 0);
        grid->addWidget(stack(new QWidget, {date, number}), int(end), 1);
        connect(date, &QDateTimeEdit::dateTimeChanged, this, [=, this] { takeDate(end); });
        whenEdited(*number, [this](const QString& /*text*/) {
            emit edited(numbers_[0]->text() + "," + numbers_[1]->text());
        });
    }
}

void PeriodControl::display(std::shared_ptr<const Dataset> dataset) {
    dataset_ = std::move(dataset);
    const Pattern& pattern = dataset_->pattern();
    const std::optional<Calendar>& calendar = pattern.units().calendar;
    withClock_ = calendar && calendar->hasClock &&
                 dataset_->times.length() * calendar->secondsPerUnit < 7 * secondsPerDay;
    for (const std::size_t end : {0, 1}) {
        const double time = end == 0 ? pattern.period().low : pattern.period().high;
        QDateTimeEdit& date = *dates_.at(end);
        date.setVisible(calendar.has_value());
        numbers_.at(end)->setVisible(!calendar);
        numbers_.at(end)->setText(qt(exactText(time)));
        numbers_.at(end)->setCursorPosition(0);
        if (calendar) {
            const QSignalBlocker quiet(date);
            date.setDisplayFormat(withClock_ ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd");
            date.setDateTime(
                QDateTime::fromMSecsSinceEpoch(std::llround(1000 * calendar->stampAt(time)), Qt::UTC));
        }
    }
}

void PeriodControl::takeDate(std::size_t end) {
    const QDateTime shown = dates_.at(end)->dateTime();
    // The period includes the whole of its last day.
    const QDateTime moment =
        withClock_ ? shown
                   : QDateTime(shown.date(), end == 0 ? QTime(0, 0) : QTime(23, 59, 59, 999), Qt::UTC);
    Interval period = dataset_->pattern().period();
    (end == 0 ? period.low : period.high) =
        dataset_->pattern().units().calendar->timeOf(double(moment.toMSecsSinceEpoch()) / 1000);
    emit edited(qt(dataset_->periodText(period)));
}

} // namespace stipple
