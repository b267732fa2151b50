#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/outcome.h"
#include "core/data/dataset.h"

#include <QWidget>

class QComboBox;

namespace stipple {

class Document;

/// The current statistic of several open patterns on one scale, each under its map.
class SideBySide : public QWidget {
    Q_OBJECT

public:
    struct Column {
        std::shared_ptr<const Dataset> dataset;
        /// Null if there is a problem.
        std::shared_ptr<Tabulation> result = {};
        QString problem = {};
    };

    explicit SideBySide(Document& document, QWidget* parent = nullptr);

    const std::vector<Column>& columns() const { return columns_; }
    void showLayer(const std::string& name);
    /// Leaves out the patterns before this one, until it is next shown.
    void startAt(int index);

signals:
    void leftBehind();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void compute();
    void display();

    Document& document_;
    std::vector<Column> columns_;
    QString layer_;
    int first_ = 0;
    QComboBox* layers_;
    QWidget* figures_;
    JobLane lane_;
};

} // namespace stipple
