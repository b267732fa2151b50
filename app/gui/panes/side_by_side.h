#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/finding.h"
#include "core/data/dataset.h"
#include "views/map/map_layer.h"

#include <QWidget>

class QComboBox;

namespace stipple {

class Document;
struct EnvelopeState;
struct Workspace;

/// Several findings, or the chosen one for several patterns. Each stands under its map, and like figures
/// share their scales.
class SideBySide : public QWidget {
    Q_OBJECT

public:
    struct Column {
        std::shared_ptr<const Dataset> dataset;
        QString title;
        /// Has no outcome if there is a problem, or it is still to come.
        Finding finding = {};
        /// Its values, if it has any, on the scales that it shares.
        std::shared_ptr<Tabulation> result = {};
        MapGroundPtr ground = {};
        QString problem = {};
    };

    explicit SideBySide(Workspace& workspace, QWidget* parent = nullptr);

    const std::vector<Column>& columns() const { return columns_; }
    /// An empty name leaves the choice open.
    void showLayer(const std::string& name);
    /// Compares these cards of the current pattern.
    void compareCards(const std::vector<std::size_t>& indices);
    /// Compares up to four patterns, starting from this one if there are more.
    void comparePatterns(int first);
    /// The cards being compared; empty while patterns are compared.
    std::vector<std::size_t> cards() const;

signals:
    void leftBehind();

protected:
    void showEvent(QShowEvent* event) override;

private:
    std::vector<Column> wantedColumns() const;
    void compute();
    void display();

    Workspace& workspace_;
    Document& document_;
    /// Identifies the cards being compared.
    std::vector<std::shared_ptr<EnvelopeState>> cards_;
    int first_ = 0;
    std::vector<Column> columns_;
    QString layer_;
    QComboBox* layers_;
    QWidget* figures_;
    JobLane lane_;
};

} // namespace stipple
