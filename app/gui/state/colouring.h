#pragma once

#include "app/gui/state/guidance.h"
#include "core/methods/local/findings.h"
#include "views/events/shown_events.h"

namespace stipple {

class Document;
class Spotlight;

/// Keeps the colours of the events up to date: by a column of theirs, or by what a local statistic finds.
class Colouring : public QObject {
    Q_OBJECT

public:
    enum class By { Time, LocalValue, LocalTest, Groups, Column };

    Colouring(Document& document, const Spotlight& spotlight);

    /// Those of the local test and of the groups.
    static std::vector<Parameter> parameters();

    By by() const { return wanted_.by; }
    std::size_t column() const { return wanted_.column; }
    void colourBy(By by, std::size_t column = 0);

    /// With only the attribute and its inks, and those missing until they are ready.
    const EventStyle& style() const { return style_; }
    /// Null unless the colours come from a local statistic.
    const std::shared_ptr<const EventFindings>& findings() const { return findings_; }
    bool busy() const { return lane_.busy(); }

signals:
    void changed();
    void busyChanged();

private:
    /// All that the colours depend on.
    struct Job {
        By by = By::Time;
        std::size_t column = 0;
        Settings settings;
        Analysis analysis = {};
        std::array<std::optional<double>, 2> lags;

        bool operator==(const Job&) const = default;
    };

    Job currentJob() const;
    void refresh();
    void show(EventStyle style, std::shared_ptr<const EventFindings> findings);

    Document& document_;
    const Spotlight& spotlight_;
    Job wanted_;
    Job started_;
    EventStyle style_;
    std::shared_ptr<const EventFindings> findings_;
    JobLane lane_;
};

} // namespace stipple
