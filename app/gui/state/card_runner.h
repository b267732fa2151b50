#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/finding.h"

namespace stipple {

class Document;

/// Answers the cards that are not on show, one after another, whenever the document has nothing else to do.
class CardRunner : public QObject {
    Q_OBJECT

public:
    explicit CardRunner(Document& document);

    /// Why the card has no answer; empty unless it was tried and failed.
    QString problemWith(const Analysis& analysis) const;

private:
    void startNext();

    Document& document_;
    Analysis running_;
    std::vector<std::pair<Analysis, QString>> failures_;
    /// The user has cancelled, and changed nothing since.
    bool paused_ = false;
    JobLane lane_;
};

} // namespace stipple
