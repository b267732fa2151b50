#pragma once

#include "app/gui/state/finding_runner.h"

namespace stipple {

class Document;

/// Keeps the overview of the current pattern up to date, whatever else is being asked of it.
class OverviewRunner : public QObject {
    Q_OBJECT

public:
    explicit OverviewRunner(Document& document);

    /// Has no outcome if the pattern is shown without an overview, and a preview until interaction has been
    /// tested.
    const Finding& finding() const { return answers_.finding(); }
    bool isComplete() const { return finding().outcome && !finding().outcome->preview; }
    bool busy() const { return answers_.busy(); }

    /// Asks again if it was stopped or failed.
    void resume();

signals:
    void changed();

private:
    void follow();
    void accept();

    Document& document_;
    std::shared_ptr<const PatternCache> askedOf_;
    FindingRunner answers_;
};

} // namespace stipple
