#pragma once

#include "core/geometry/pattern.h"
#include "views/figure/gestures.h"

class QPushButton;

namespace stipple {

class Document;
class EventView;

/// The tools that select events in any view, and what can be done with a selection.
class SelectionBar : public QWidget {
    Q_OBJECT

public:
    explicit SelectionBar(Document& document, QWidget* parent = nullptr);

    /// Adds a tool after the bar's own two.
    void addTool(QWidget* tool);
    /// Lets the user select events in a view by clicking and with the tools. `widget` and `view` are the same
    /// object.
    Gestures& serve(QWidget& widget, const EventView& view);

private:
    void select(Ranks ranks, bool adding, bool toggling);
    void invert();
    void refresh();

    Document& document_;
    std::vector<Gestures*> gestures_;
    QPushButton* actions_;
    QAction* surface_;
};

} // namespace stipple
