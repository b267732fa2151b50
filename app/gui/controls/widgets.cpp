#include "app/gui/controls/widgets.h"

#include "core/base/text.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>
#include <QSpinBox>
#include <QStyleOptionSlider>
#include <QToolBar>
#include <QToolButton>

namespace stipple {
namespace {

constexpr const char* headingScale = "headingScale";

void sizeHeading(QWidget& label) {
    QFont font = QApplication::font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * label.property(headingScale).toDouble());
    label.setFont(font);
}

void makePlain(QLabel& label) {
    label.setTextFormat(Qt::PlainText);
    label.setWordWrap(true);
    label.setMinimumWidth(1); // or one long word would widen its dock
}

/// Calls back at each event of one type that its parent gets.
class Watcher : public QObject {
public:
    Watcher(QWidget& widget, QEvent::Type type, std::function<void()> react)
        : QObject(&widget), type_(type), react_(std::move(react)) {
        widget.installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == type_) {
            react_();
        }
        return false;
    }

private:
    QEvent::Type type_;
    std::function<void()> react_;
};

} // namespace

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    makePlain(*label);
    label->setText(text);
    return label;
}

QLabel* noteLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QLabel* headingLabel(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    label->setProperty(headingScale, scale);
    sizeHeading(*label);
    return label;
}

void scaleType(double factor) {
    static const QFont usual = QApplication::font();
    QFont font = usual;
    font.setPointSizeF(factor * usual.pointSizeF());
    QApplication::setFont(font);
    for (QWidget* widget : QApplication::allWidgets()) {
        if (widget->property(headingScale).isValid()) {
            sizeHeading(*widget);
        }
    }
}

QString tooltip(const QString& text) {
    return text.isEmpty() ? text : "<p>" + text.toHtmlEscaped() + "</p>";
}

QComboBox* narrowCombo(const QString& accessibleName) {
    auto* combo = new QComboBox;
    combo->setAccessibleName(accessibleName);
    combo->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    combo->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    return combo;
}

QToolButton* toolButton(const QString& name, const QString& text, const QString& help) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setText(text);
    button->setToolTip(tooltip(help));
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

QSpinBox* numberBox(const char* name, int least, int most, int value, int step) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(least, most);
    box->setValue(value);
    box->setSingleStep(step);
    return box;
}

QPushButton* menuButton() {
    auto* button = new QPushButton;
    button->setMenu(new QMenu(button));
    button->setAutoDefault(false);
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    return button;
}

QWidget* stack(QWidget* owner, std::initializer_list<QWidget*> widgets) {
    auto* column = new QVBoxLayout(owner);
    column->setContentsMargins({});
    column->setSpacing(0);
    for (QWidget* widget : widgets) {
        column->addWidget(widget, widget->sizePolicy().expandingDirections().testFlag(Qt::Vertical) ? 1 : 0);
    }
    return owner;
}

QPushButton* fillDialog(QDialog& dialog, std::initializer_list<QWidget*> widgets) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* column = new QVBoxLayout(&dialog);
    for (QWidget* widget : widgets) {
        column->addWidget(widget);
    }
    column->addWidget(buttons);
    dialog.resize(380, 400);
    return buttons->button(QDialogButtonBox::Ok);
}

void openDialog(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

void keepLinesHigh(QWidget& widget, int lines, int margin) {
    const auto fit = [=, &widget] {
        widget.setFixedHeight(lines * widget.fontMetrics().lineSpacing() + margin);
    };
    fit();
    new Watcher(widget, QEvent::FontChange, fit);
}

QToolBar* keyboardToolBar() {
    auto* bar = new QToolBar;
    new Watcher(*bar, QEvent::Show, [bar] {
        for (QToolButton* button : bar->findChildren<QToolButton*>()) {
            button->setFocusPolicy(Qt::TabFocus);
            button->setAccessibleName(button->defaultAction() ? QString() : QToolBar::tr("More tools"));
        }
    });
    return bar;
}

void whenEdited(QLineEdit& box, const std::function<void(const QString&)>& edited) {
    QObject::connect(&box, &QLineEdit::editingFinished, &box, [&box, edited] {
        if (box.isModified()) {
            box.setModified(false);
            edited(box.text().trimmed());
        }
    });
}

QRect handleAt(const QSlider& slider, int position) {
    QStyleOptionSlider option;
    option.initFrom(&slider);
    option.orientation = Qt::Horizontal;
    option.minimum = slider.minimum();
    option.maximum = slider.maximum();
    option.sliderPosition = position;
    return slider.style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, &slider);
}

InputFile fileAt(const QString& path) {
    return {QFileInfo(path).filesystemAbsoluteFilePath()};
}

std::optional<InputFile> askForFile(QWidget* parent, const QString& title) {
    const QString path = QFileDialog::getOpenFileName(parent, title);
    return path.isEmpty() ? std::nullopt : std::optional(fileAt(path));
}

std::filesystem::path askWhereToSave(QWidget* parent, const QString& title, const QString& name,
                                     const std::vector<std::string>& endings) {
    QStringList filters;
    std::ranges::for_each(endings, [&](const std::string& ending) {
        filters << QString("%1 (*%2)").arg(qt(ending).mid(1).toUpper(), qt(ending));
    });
    QFileDialog dialog(parent, title);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.setDefaultSuffix(qt(endings.front()));
    dialog.selectFile(name);
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&](const QString& filter) {
        dialog.setDefaultSuffix(qt(endings[filters.indexOf(filter)]));
    });
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    QString chosen = dialog.selectedFiles().front();
    // Qt takes the ".v2" of "study.v2" for an ending, and has asked about the wrong file.
    if (std::ranges::none_of(endings, [&](const std::string& ending) {
            return chosen.endsWith(qt(ending), Qt::CaseInsensitive);
        })) {
        chosen += "." + dialog.defaultSuffix();
        QMessageBox question(
            QMessageBox::Warning, title,
            QFileDialog::tr("%1 already exists. Replace it?").arg(QFileInfo(chosen).fileName()),
            QMessageBox::Yes | QMessageBox::No, parent);
        question.setTextFormat(Qt::PlainText);
        question.setDefaultButton(QMessageBox::No);
        if (QFileInfo::exists(chosen) && question.exec() != QMessageBox::Yes) {
            return {};
        }
    }
    return fileAt(chosen).path;
}

QWidget* foldedAway(const QString& title, QWidget* content) {
    auto* button = new QToolButton;
    button->setText(title);
    button->setCheckable(true);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setArrowType(Qt::RightArrow);
    button->setIconSize({10, 10});
    QObject::connect(button, &QToolButton::toggled, content, [=](bool open) {
        button->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
        content->setVisible(open);
    });
    auto* section = new QWidget;
    auto* column = new QVBoxLayout(section);
    column->setContentsMargins({});
    column->addWidget(button);
    column->addWidget(content);
    content->hide();
    return section;
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto fit = [area] { area->setMinimumWidth(area->fontMetrics().averageCharWidth() * 30); };
    fit();
    new Watcher(*area, QEvent::FontChange, fit);
    return area;
}

Notice::Notice(Tone tone, QWidget* parent)
    : QLabel(parent), tint_(tone == Tone::Problem ? 0xd03a2f : 0xe0a100) {
    makePlain(*this);
    setContentsMargins(10, 6, 6, 6);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    hide();
}

void Notice::setMessage(const QString& message) {
    setText(message);
    setVisible(!message.isEmpty());
}

void Notice::setMessages(const std::vector<std::string>& messages) {
    setMessage(qt(joined(messages, "\n\n")));
}

void Notice::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    painter.fillRect(rect(), translucent(tint_, 0.16));
    painter.fillRect(0, 0, 3, height(), tint_);
    painter.end();
    QLabel::paintEvent(event);
}

} // namespace stipple
