#include "app/gui/controls/intensity_control.h"

#include "app/gui/controls/amount_control.h"
#include "app/gui/controls/option_controls.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "views/figure/text.h"

#include <QComboBox>
#include <QFileDialog>
#include <QLayout>
#include <QLineEdit>
#include <QPushButton>

namespace stipple {

IntensityControl::IntensityControl(const Parameter& parameter)
    : kinds_(narrowCombo(translated(parameter.label))), number_(new AmountControl(parameter)),
      text_(new QLineEdit), columns_(narrowCombo(tr("Column of intensities"))), file_(new QPushButton) {
    kinds_->setObjectName("kind");
    const bool forModel = parameter.kind == Parameter::Kind::Rate;
    for (const auto& [name, label] : {std::pair{"constant", tr("Constant")},
                                      {"kernel", tr("Fitted to the events")},
                                      {"population", tr("From the population")},
                                      {"column", tr("From a column")},
                                      {"raster", tr("From a raster")},
                                      {"fit", tr("From a fit")},
                                      {"formula", tr("From a formula")},
                                      {"number", tr("A number")}}) {
        if (!forModel ||
            (name != QString("constant") && name != QString("column") && name != QString("population"))) {
            kinds_->addItem(label, name);
        }
    }
    kinds_->setCurrentIndex(kinds_->count() - 1);
    connect(number_, &SettingControl::edited, this, &SettingControl::edited);
    connect(number_, &SettingControl::dragged, this, &SettingControl::dragged);
    columns_->setObjectName("column");
    columns_->setPlaceholderText(tr("Choose the column"));
    text_->setAccessibleName(tr("Formula"));
    text_->setObjectName("formula");
    text_->setPlaceholderText(tr("Such as 0.2*exp(-x/10)"));
    file_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    stack(this, {kinds_, number_, text_, columns_, file_})->layout()->setSpacing(2);

    connect(kinds_, &QComboBox::activated, this, &IntensityControl::chooseKind);
    connect(columns_, &QComboBox::textActivated, this,
            [this](const QString& column) { emit edited("column:" + column); });
    connect(file_, &QPushButton::clicked, this, &IntensityControl::askForFile);
    whenEdited(*text_,
               [this](const QString& text) { emit edited(text.isEmpty() ? text : "formula:" + text); });
}

QString IntensityControl::kind() const {
    return kinds_->currentData().toString();
}

void IntensityControl::chooseKind() {
    showDetail();
    if (kind() == "constant" || kind() == "kernel" || kind() == "population") {
        emit edited(kind());
    } else if (kind() == "raster" || kind() == "fit") {
        askForFile();
    } else {
        focusNextChild();
    }
}

void IntensityControl::showDetail() {
    const IntensitySource source = IntensitySource::of(shown_.value_or(""));
    const std::string detail = qt(source.kind) == kind() ? source.detail : "";
    number_->setVisible(kind() == "number");
    text_->setVisible(kind() == "formula");
    showText(*text_, detail);
    columns_->setVisible(kind() == "column");
    columns_->setCurrentIndex(columns_->findText(qt(detail)));
    file_->setVisible(kind() == "raster" || (kind() == "fit" && !detail.starts_with('{')));
    file_->setText(detail.empty() ? tr("Choose the File…") : buttonText(QFileInfo(qt(detail)).fileName()));
}

void IntensityControl::askForFile() {
    const QString path =
        kind() == "fit" ? QFileDialog::getOpenFileName(this, tr("Open the JSON of a Fit"), {},
                                                       tr("Fits (*.json);;All files (*)"))
                        : QFileDialog::getOpenFileName(this, tr("Open Raster of Intensity"), {},
                                                       tr("Rasters (*.tif *.tiff *.asc);;All files (*)"));
    if (!path.isEmpty()) {
        emit edited(kind() + ":" + path);
    }
}

void IntensityControl::display(const SettingState& state) {
    const std::string& value = state.value();
    const IntensitySource source = IntensitySource::of(value);
    showOptions(*columns_, state.options, source.kind == "column" ? source.detail : "");
    // A value of no known kind is shown under "A number", where the user can correct it.
    const int index = kinds_->findData(qt(source.kind));
    number_->display({index < 0 || source.kind == "number" ? value : "", "", state.scale});
    if (std::exchange(shown_, value) != value) {
        kinds_->setCurrentIndex(index < 0 ? kinds_->count() - 1 : index);
        showDetail();
    }
}

} // namespace stipple
