#pragma once

#include "app/gui/controls/setting_control.h"

#include <QSlider>

class QComboBox;

namespace stipple {

/// A logarithmic slider over a scale of bandwidths.
class BandwidthSlider : public QSlider {
    Q_OBJECT

public:
    explicit BandwidthSlider(QWidget* parent = nullptr);

    void setScale(const SliderScale& scale);
    const SliderScale& scale() const { return scale_; }
    /// To three digits, or snapped to rounded times.
    double bandwidth() const;
    QRect handleRect() const;
    /// Where the handle's middle is for this bandwidth.
    double xOf(double bandwidth) const;

protected:
    void wheelEvent(QWheelEvent* event) override;

private:
    int positionOf(double bandwidth) const;

    SliderScale scale_;
};

/// The strip under a slider that names its marks. A click on a name chooses that selector.
class MarkStrip : public QWidget {
    Q_OBJECT

public:
    MarkStrip(const BandwidthSlider& slider, std::vector<Choice> selectors);

    struct Label {
        QString selector;
        QString text;
        double x;
        QRectF rect;
    };
    /// On two rows, and apart from each other.
    std::vector<Label> labels() const;

signals:
    void chosen(const QString& selector);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    const BandwidthSlider& slider_;
    std::vector<Choice> selectors_;
};

/// A bandwidth's slider and number box, and the selectors that can set it.
class BandwidthControl : public SettingControl {
    Q_OBJECT

public:
    explicit BandwidthControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    Parameter parameter_;
    QLineEdit* box_;
    QComboBox* selector_;
    BandwidthSlider* slider_;
    MarkStrip* marks_;
};

} // namespace stipple
