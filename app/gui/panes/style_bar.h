#pragma once

#include "views/events/shown_events.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QMenu;

namespace stipple {

struct InputFile;
struct Table;
struct Workspace;

/// How the events are drawn: their colours and sizes, their styles about the slab, and what lies behind them.
class StyleBar : public QWidget {
    Q_OBJECT

public:
    explicit StyleBar(Workspace& workspace, QWidget* parent = nullptr);

    /// Without an intensity or families.
    EventStyle eventStyle() const;
    /// The first colouring is by time, unless the colour bar is needed for something else.
    void setColoursByTime(bool byTime);
    void loadBackdrop(const InputFile& file);

    /// As a project keeps it.
    Settings state() const;
    void restore(const Settings& state);

signals:
    void changed();

private:
    QMenu* makeMenu();
    void offerColumns();
    void choose();
    void showReading();

    Workspace& workspace_;
    QComboBox* colourBy_;
    QLabel* reading_;
    QWidget* readingArea_;
    QAction* sizedByTime_ = nullptr;
    /// The table whose columns are on offer.
    std::weak_ptr<const Table> table_;
    QImage backdrop_;
    Box backdropBounds_;
    std::string backdropFile_;
    /// For each phase of the slab, one for each style.
    std::array<QList<QAction*>, 3> slabStyles_;
};

} // namespace stipple
