#pragma once

#include "core/analysis/result.h"

#include <QSlider>

class QLabel;
class QLineEdit;
class QToolButton;

namespace stipple {

/// A logarithmic slider with marks at the bandwidths that selectors suggest.
class BandwidthSlider : public QSlider {
    Q_OBJECT

public:
    explicit BandwidthSlider(QWidget* parent = nullptr);

    void setScale(const BandwidthScale& scale);
    /// To three digits, or snapped to rounded times.
    double bandwidth() const;
    QRect handleRect() const;
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    int positionOf(double bandwidth) const;
    QRect handleAt(int position) const;

    BandwidthScale scale_;
};

/// A bandwidth's slider and number box, and the way back to its default.
class BandwidthControl : public QWidget {
    Q_OBJECT

public:
    explicit BandwidthControl(const Parameter& parameter, QWidget* parent = nullptr);

    /// `given` is the setting as it stands. The scale is null until there is a result.
    void display(const std::string& given, const BandwidthScale* scale, const QString& unit);

signals:
    void dragged(const QString& value);
    void edited(const QString& value);

private:
    Parameter parameter_;
    QLabel* label_;
    QLineEdit* box_;
    QToolButton* reset_;
    BandwidthSlider* slider_;
};

} // namespace stipple
