#pragma once

#include "core/data/dataset.h"

#include <QWidget>

class QHBoxLayout;
class QLabel;

namespace stipple {

/// A preview of one way to read a file, made from a sample of its rows.
struct ReadingPreview {
    QString label;
    Settings changes;
    /// Null if there is a problem.
    std::shared_ptr<const Dataset> dataset;
    QString problem;
    /// Where on Earth the middle of it is, if anywhere.
    QString centre = {};

    /// To be called on a worker thread.
    static ReadingPreview of(Source source, const Remedy& answer, const Task& task);
};

/// A question on how a file is to be read, with each answer as a little map and timeline to click.
class ReadingCards : public QWidget {
    Q_OBJECT

public:
    explicit ReadingCards(QWidget* parent = nullptr);

    /// `firstIsInUse` is false if the file cannot be read at all until one is chosen.
    void ask(const QString& question, const std::vector<ReadingPreview>& answers, bool firstIsInUse);

signals:

    void chosen(const stipple::Settings& changes);

private:
    QLabel* question_;
    QHBoxLayout* cards_;
};

} // namespace stipple
