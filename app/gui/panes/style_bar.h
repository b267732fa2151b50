#pragma once

#include "app/gui/state/job_lane.h"
#include "core/base/parameter.h"
#include "views/events/shown_events.h"

#include <QWidget>

class QActionGroup;
class QComboBox;
class QLabel;
class QMenu;

namespace stipple {

struct Table;
struct Workspace;

/// How the events are drawn: their colours, sizes and symbols, and their styles about the slab.
class StyleBar : public QWidget {
    Q_OBJECT

public:
    explicit StyleBar(Workspace& workspace, QWidget* parent = nullptr);

    /// The chosen style, without an intensity or families.
    EventStyle eventStyle() const;
    /// The first colouring is by time, unless the colour bar is needed for something else.
    void setColoursByTime(bool byTime);

    /// The state, as it is saved in a project.
    Settings state() const;
    void restore(const Settings& state);

signals:
    void changed();

private:
    QMenu* makeMenu();
    /// Adds a choice among options, each with its name in projects and its label. Projects save the choice
    /// under `key`.
    void addChoice(QMenu& menu, const std::string& key,
                   const std::vector<std::pair<std::string_view, QString>>& options, std::size_t first = 0);
    std::size_t chosen(const std::string& key) const;
    void applyChoices();
    void offerColumns();
    void chooseColours();
    void chooseSizes();
    void showReading();

    Workspace& workspace_;
    QComboBox* colourBy_;
    QComboBox* sizeBy_;
    QLabel* reading_;
    QWidget* readingArea_;
    std::map<std::string, QActionGroup*> choices_;
    /// The table whose columns are on offer.
    std::weak_ptr<const Table> table_;
    /// The values of a column of that table, once they have been read.
    std::shared_ptr<const Attribute> sizes_;
    /// For each table that was shown earlier, the items that were chosen in the two lists.
    std::map<std::weak_ptr<const Table>, std::pair<int, int>, std::owner_less<>> chosenBefore_;
    JobLane sizing_;
};

} // namespace stipple
