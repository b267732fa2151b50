#include "app/gui/docks/layers_panel.h"

#include "app/gui/state/map_layers.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/icons.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "app/gui/widgets/preferences.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

namespace stipple {

LayersPanel::LayersPanel(MapLayers& layers, QWidget* parent)
    : QWidget(parent), layers_(layers), list_(named(new QListWidget, "layers")),
      opacity_(named(new QSlider(Qt::Horizontal), "opacity")),
      up_(iconButton("raise layer", "arrow-up", tr("Move the layer up"))),
      down_(iconButton("lower layer", "arrow-down", tr("Move the layer down"))),
      remove_(iconButton("remove layer", "dash-lg", tr("Remove the layer"))) {
    list_->setAccessibleName(tr("Layers of the map"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setTextElideMode(Qt::ElideMiddle);
    opacityRow_ = new QWidget;
    auto* row = new QHBoxLayout(opacityRow_);
    row->setContentsMargins(2, 2, 2, 0);
    row->addWidget(new QLabel(tr("Opacity")));
    row->addWidget(opacity_);
    stack(this, {makeTools(), list_, opacityRow_});
    connect(&layers_, &MapLayers::itemsChanged, this, &LayersPanel::refresh);
    connect(list_, &QListWidget::currentRowChanged, this, &LayersPanel::showChosen);
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        tick(list_->row(item), item->checkState() == Qt::Checked);
    });
    refresh();
}

QWidget* LayersPanel::makeTools() {
    QToolButton* add =
        iconButton("add layer", "plus-lg", tr("Add a vector file, a raster or MBTiles to the map"));
    opacity_->setAccessibleName(tr("Opacity of the layer"));

    opacity_->setRange(0, 100);
    turnOnlyWithFocus(*opacity_);
    auto* tools = new QWidget;
    auto* row = new QHBoxLayout(tools);
    row->setContentsMargins(2, 0, 0, 2);
    row->setSpacing(0);
    row->addWidget(headingLabel(tr("Map layers")), 1);
    for (QWidget* tool : std::initializer_list<QWidget*>{add, remove_, up_, down_}) {
        row->addWidget(tool);
    }
    connect(add, &QToolButton::clicked, this, [this] {
        if (const std::optional<InputFile> file = askForFile(this, tr("Add a Layer"))) {
            layers_.addFile(*file);
        }
    });
    connect(remove_, &QToolButton::clicked, this, [this] {
        std::vector<MapLayers::Item> items = layers_.items();
        items.erase(items.begin() + std::ptrdiff_t(itemAt(list_->currentRow())));
        layers_.setItems(items);
    });
    connect(up_, &QToolButton::clicked, this, [this] { move(-1); });
    connect(down_, &QToolButton::clicked, this, [this] { move(1); });
    connect(opacity_, &QSlider::valueChanged, this, [this](int percent) {
        std::vector<MapLayers::Item> items = layers_.items();
        items[itemAt(list_->currentRow())].opacity = percent / 100.0;
        layers_.setItems(items);
    });
    return tools;
}

std::size_t LayersPanel::itemAt(int row) const {
    return list_->item(row)->data(Qt::UserRole).toUInt();
}

void LayersPanel::tick(int row, bool on) {
    std::vector<MapLayers::Item> items = layers_.items();
    MapLayers::Item& item = items[itemAt(row)];
    item.shown = on;
    layers_.setItems(items);
    if (on && item.kind == MapLayers::Kind::Tiles) {
        askForTiles();
    }
}

void LayersPanel::move(int step) {
    const int row = list_->currentRow();
    std::vector<MapLayers::Item> items = layers_.items();
    std::swap(items[itemAt(row)], items[itemAt(row + step)]);
    list_->setCurrentRow(row + step);
    layers_.setItems(items);
}

void LayersPanel::askForTiles() {
    auto* dialog = named(new QDialog(this), "street tiles");
    dialog->setWindowTitle(tr("Street Tiles"));
    auto* warning = new Notice;
    auto* address = named(
        new QLineEdit(
            preferences().value("tile address", "https://tile.openstreetmap.org/{z}/{x}/{y}.png").toString()),
        "address");
    auto* credit =
        named(new QLineEdit(preferences().value("tile credit", "© OpenStreetMap contributors").toString()),
              "credit");
    auto* problem = new Notice(Notice::Tone::Problem);
    address->setAccessibleName(tr("Address of the tiles"));
    credit->setAccessibleName(tr("Credit"));
    QPushButton* accept =
        fillDialog(*dialog, {warning, plainLabel(tr("Address of the tiles")), address, problem,
                             plainLabel(tr("Credit, which is written on the map")), credit,
                             noteLabel(tr("Tiles are cached on this computer. They are switched off when you "
                                          "open another file. Check the server's terms of use."))});
    warning->setMessage(
        tr("Street tiles come over the internet. Their server learns which area you are viewing, down to the "
           "street if you zoom in. "
           "No events are sent, but if their places are confidential, zooming in on one can give it away."));
    accept->setText(tr("Turn On"));
    const auto check = [=] {
        const QString why = StreetTiles::whyUnusable(address->text().trimmed());
        problem->setMessage(why.isEmpty() && credit->text().trimmed().isEmpty()
                                ? tr("Give the credit that the server asks for.")
                                : why);
        accept->setEnabled(problem->text().isEmpty());
    };
    connect(address, &QLineEdit::textChanged, dialog, check);
    connect(credit, &QLineEdit::textChanged, dialog, check);
    check();
    connect(dialog, &QDialog::accepted, this, [=, this] {
        preferences().setValue("tile address", address->text().trimmed());
        preferences().setValue("tile credit", credit->text().trimmed());
        layers_.showStreetTiles(address->text().trimmed(), credit->text().trimmed());
    });
    dialog->resize(520, dialog->heightForWidth(520));
    openDialog(dialog);
}

void LayersPanel::refresh() {
    const QSignalBlocker quiet(list_);
    int row = 0;
    for (const MapLayers::Item& layer : layers_.items()) {
        if (layers_.applies(layer)) {
            QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
            item->setText(layer.name());
            item->setSizeHint({0, fontMetrics().height() + 4});
            item->setData(Qt::UserRole, uint(&layer - layers_.items().data()));
            item->setCheckState(layer.shown ? Qt::Checked : Qt::Unchecked);
            ++row;
        }
    }
    while (list_->count() > row) {
        delete list_->takeItem(row);
    }
    list_->setCurrentRow(std::max(list_->currentRow(), 0));
    list_->setVisible(row > 0);
    list_->setFixedHeight(std::clamp(row, 1, 6) * std::max(list_->sizeHintForRow(0), 1) +
                          2 * list_->frameWidth());
    showChosen();
}

void LayersPanel::showChosen() {
    const int row = list_->currentRow();
    const QSignalBlocker quiet(opacity_);
    opacityRow_->setVisible(list_->count() > 0);
    opacityRow_->setEnabled(row >= 0);
    opacity_->setValue(row < 0 ? 100 : qRound(100 * layers_.items()[itemAt(row)].opacity));
    up_->setEnabled(row > 0);
    down_->setEnabled(row >= 0 && row + 1 < list_->count());
    remove_->setEnabled(row >= 0 && layers_.items()[itemAt(row)].kind == MapLayers::Kind::File);
}

} // namespace stipple
