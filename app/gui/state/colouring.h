#pragma once

#include "app/gui/state/finding_runner.h"
#include "views/events/shown_events.h"

namespace stipple {

class Document;
class Spotlight;

/// Keeps the colours of the events up to date: by a column of theirs, or by what a method finds about each.
class Colouring : public QObject {
    Q_OBJECT

public:
    Colouring(Document& document, const Spotlight& spotlight);

    /// The parameters of the colouring methods that the user can set in a form.
    static std::vector<Parameter> parameters();

    void colourByTime() { choose({}); }
    void colourByColumn(std::size_t column) { choose({nullptr, column}); }
    /// One of colouringMethods().
    void colourBy(const Method& method) { choose({&method, {}}); }

    /// Null unless the colours are to come from one.
    const Method* method() const { return wanted_.method; }

    /// Only the attribute and its colours are set, and only once they are ready.
    const EventStyle& style() const { return style_; }

    /// What the colours show. It has no outcome unless they come from a method.
    const Finding& finding() const { return shown_; }

    bool busy() const { return answers_.busy() || painting_.busy(); }

signals:
    void changed();
    void busyChanged();

private:
    struct Wish {
        const Method* method = nullptr;
        std::optional<std::size_t> column = {};
    };

    /// All that the colours depend on. Without a method or a column they are those of time.
    struct Basis {
        Analysis analysis = {};
        std::optional<std::size_t> column = {};
        /// The document is working the answer out.
        bool awaited = false;

        bool operator==(const Basis&) const = default;
    };

    void choose(Wish wish);
    Basis currentBasis() const;
    void refresh();
    void paint();
    void show(EventStyle style, Finding finding);

    Document& document_;
    const Spotlight& spotlight_;
    Wish wanted_;
    Basis started_;
    EventStyle style_;
    Finding shown_;
    FindingRunner answers_;
    /// Turns a column or an answer into colours.
    JobLane painting_;
};

} // namespace stipple
