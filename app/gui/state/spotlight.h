#pragma once

#include "app/gui/state/job_lane.h"
#include "core/base/parameter.h"
#include "views/events/marks.h"

namespace stipple {

class Document;
struct Finding;

/// The pairs behind a cell of a finding that has them. The selection may be null.
Highlight highlightOf(const Finding& finding, std::size_t cell, const std::shared_ptr<const Ranks>& selection,
                      const Task& task);

/// Links the result to the events: it follows the selection and the cell that is pointed at, and says what to
/// highlight.
class Spotlight : public QObject {
    Q_OBJECT

public:
    explicit Spotlight(Document& document);

    /// Cells are of the document's result, counted row by row.
    void pointAt(std::optional<std::size_t> cell);
    /// Keeps the cell's lags highlighted after the pointer has left, in later results too. The same cell
    /// again, or none, releases them.
    void hold(std::optional<std::size_t> cell);
    std::optional<std::size_t> heldCell() const;
    /// NaN unless a distance, or a time lag, is held.
    double heldLag(Dimension dimension) const;

    /// Chooses one of the result's clusters, and selects its events.
    void chooseCluster(std::size_t number);
    /// The quantity of the result's maps that the cube is to show.
    void setLayer(const std::string& layer);

    const std::shared_ptr<const Highlight>& highlight() const { return highlight_; }
    bool busy() const { return lane_.busy(); }

signals:
    void highlightChanged();
    void heldChanged();
    void clusterChosen(const stipple::Clusters::Cluster& cluster);

private:
    void followResult();
    void refresh();
    void show(Highlight highlight);

    Document& document_;
    std::optional<std::size_t> pointed_;
    std::map<std::string, double> held_;
    std::shared_ptr<const Highlight> highlight_ = std::make_shared<const Highlight>();
    std::optional<std::size_t> cluster_;
    std::string layer_;
    bool showsFamilies_ = false;
    JobLane lane_;
};

} // namespace stipple
