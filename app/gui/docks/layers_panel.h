#pragma once

#include <QWidget>

class QListWidget;
class QSlider;
class QToolButton;

namespace stipple {

class MapLayers;

/// The layers of the map from the top down, to be ticked, ordered, faded, added and removed.
class LayersPanel : public QWidget {
    Q_OBJECT

public:
    explicit LayersPanel(MapLayers& layers, QWidget* parent = nullptr);

    MapLayers& layers() const { return layers_; }

private:
    QWidget* makeTools();
    /// The row's index among all the layers, some of which are not listed.
    std::size_t itemAt(int row) const;
    void tick(int row, bool on);
    void move(int step);
    void askForTiles();
    void refresh();
    void showChosen();

    MapLayers& layers_;
    QListWidget* list_;
    QSlider* opacity_;
    QWidget* opacityRow_ = nullptr;
    QToolButton* up_;
    QToolButton* down_;
    QToolButton* remove_;
};

} // namespace stipple
