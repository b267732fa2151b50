#include "app/gui/controls/bandwidth_control.h"

#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "views/figure/keys.h"
#include "views/figure/text.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QMouseEvent>

#include <cmath>

namespace stipple {
namespace {

constexpr int markHeight = 7;

} // namespace

MarkStrip::MarkStrip(const ScaleSlider& slider, std::vector<Choice> selectors)
    : slider_(slider), selectors_(std::move(selectors)) {
    setRelativeSize(*this, 0.85, false);
    keepLinesHigh(*this, 2, markHeight);
    setCursor(Qt::PointingHandCursor);
}

std::vector<MarkStrip::Label> MarkStrip::labels() const {
    const QFontMetricsF metrics(font());
    std::vector<Label> labels;
    for (const SliderScale::Mark& mark : slider_.scale().marks) {
        const QString text = translated(std::ranges::find(selectors_, mark.selector, &Choice::name)->label);
        labels.push_back({qt(mark.selector),
                          text,
                          slider_.xOf(mark.value),
                          {0, 0, metrics.horizontalAdvance(text) + 6, metrics.height()}});
    }
    std::ranges::stable_sort(labels, {}, &Label::x);
    // Labels alternate between two rows. Each is pushed clear of the previous one in its row, and then back
    // from the right edge.
    for (std::size_t k = 0; k < labels.size(); ++k) {
        QRectF& rect = labels[k].rect;
        rect.moveTo(std::max(labels[k].x - rect.width() / 2, k < 2 ? 0 : labels[k - 2].rect.right()),
                    markHeight + double(k % 2) * metrics.height());
    }
    for (std::size_t k = labels.size(); k-- > 0;) {
        labels[k].rect.moveRight(
            std::min(labels[k].rect.right(), k + 2 < labels.size() ? labels[k + 2].rect.left() : width()));
    }
    return labels;
}

void MarkStrip::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor ink = palette().color(QPalette::WindowText);
    const std::vector<Label> all = labels();
    for (const Label& label : all) {
        const QPointF tip(label.x, 0);
        painter.setPen(translucent(ink, 0.45));
        painter.drawLine(
            tip, {std::clamp(label.x, label.rect.left() + 4, label.rect.right() - 4), label.rect.top() + 2});
        painter.setPen(Qt::NoPen);
        painter.setBrush(ink);
        painter.drawPolygon(
            QPolygonF{{tip, tip + QPointF(3.5, markHeight - 1), tip + QPointF(-3.5, markHeight - 1)}});
    }
    for (const Label& label : all) {
        painter.fillRect(label.rect.adjusted(2, 2, -2, -1), palette().window());
        painter.setPen(translucent(ink, 0.8));
        painter.drawText(label.rect, Qt::AlignCenter, label.text);
    }
}

void MarkStrip::mousePressEvent(QMouseEvent* event) {
    for (const Label& label : labels()) {
        if (label.rect.contains(event->position()) ||
            QRectF(label.x - 4, 0, 8, markHeight).contains(event->position())) {
            emit chosen(label.selector);
            return;
        }
    }
}

BandwidthControl::BandwidthControl(const Parameter& parameter)
    : parameter_(parameter), box_(valueBox(translated(parameter.label))),
      selector_(narrowCombo(tr("How the bandwidth is chosen"))), slider_(new ScaleSlider),
      marks_(new MarkStrip(*slider_, parameter.choices)) {
    slider_->setAccessibleName(translated(parameter.label));
    selector_->setToolTip(tooltip(tr("Let a rule choose the bandwidth. Each is marked ▲ under the slider.")));
    selector_->setPlaceholderText(tr("By hand"));
    for (const Choice& choice : parameter.choices) {
        selector_->addItem(translated(choice.label), qt(choice.name));
    }
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(0);
    grid->addWidget(box_, 0, 0);
    grid->addWidget(selector_, 0, 1);
    grid->setRowMinimumHeight(1, 4);
    grid->addWidget(slider_, 2, 0, 1, 2);
    grid->addWidget(marks_, 3, 0, 1, 2);
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(1, 3);

    connect(slider_, &QSlider::valueChanged, this, [this] {
        box_->setText(qt(exactText(slider_->amount())));
        emit dragged(box_->text());
    });
    connect(slider_, &QSlider::sliderReleased, this, [this] {
        if (selector_->currentIndex() < 0) { // a click that moved nothing keeps the selector
            emit edited(box_->text());
        }
    });
    connect(selector_, &QComboBox::activated, this,
            [this] { emit edited(selector_->currentData().toString()); });
    connect(marks_, &MarkStrip::chosen, this, &SettingControl::edited);
}

void BandwidthControl::display(const SettingState& state) {
    const std::string value = state.given.empty() ? parameter_.fallback : state.given;
    selector_->setCurrentIndex(selector_->findData(qt(value)));
    slider_->setEnabled(state.scale != nullptr);
    SliderScale shown = state.scale ? *state.scale : SliderScale{};
    const auto mark = std::ranges::find(shown.marks, value, &SliderScale::Mark::selector);
    const bool marked = mark != shown.marks.end();
    shown.used = marked ? mark->value : parseNumber(value).value_or(shown.used);
    slider_->setScale(shown);
    marks_->update();
    if (!slider_->isSliderDown()) {
        showText(*box_, selector_->currentIndex() < 0 ? value : marked ? roundedText(shown.used, 4) : "");
    }
}

} // namespace stipple
