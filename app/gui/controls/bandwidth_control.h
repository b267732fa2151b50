#pragma once

#include "app/gui/controls/scale_slider.h"
#include "app/gui/controls/setting_control.h"

class QComboBox;

namespace stipple {

/// The strip under a slider that names its marks. A click on a name chooses that selector.
class MarkStrip : public QWidget {
    Q_OBJECT

public:
    MarkStrip(const ScaleSlider& slider, std::vector<Choice> selectors);

    struct Label {
        QString selector;
        QString text;
        double x;
        QRectF rect;
    };
    /// The marks' labels, laid out on two rows so that none overlap.
    std::vector<Label> labels() const;

signals:
    void chosen(const QString& selector);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    const ScaleSlider& slider_;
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
    ScaleSlider* slider_;
    MarkStrip* marks_;
};

} // namespace stipple
