#pragma once

#include "app/gui/state/document.h"
#include "core/teaching/lesson.h"

namespace stipple {

struct Workspace;

/// Those in resources/lessons, in the order of their files.
const std::vector<Lesson>& builtInLessons();

/// Sets the application up for each step of a lesson. The user's own patterns stay open beside the lesson's.
class LessonPlayer : public QObject {
    Q_OBJECT

public:
    explicit LessonPlayer(Workspace& workspace);

    void start(Lesson lesson);
    void open(const InputFile& file);
    /// Going to the same step again undoes the user's changes.
    void goTo(std::size_t step);
    /// Closes the lesson's patterns.
    void end();
    /// After the last step the lesson ends.
    void next();
    void previous();

    /// Null while there is none.
    const Lesson* lesson() const { return lesson_.get(); }
    std::size_t step() const { return step_; }
    /// Whether nothing is open but what the step set up.
    bool isUntouched() const;

signals:
    void changed();
    /// The step's result has come, and the views can be arranged for it.
    void arrived(const stipple::LessonStep& step, const stipple::Finding& pinned);

private:
    void load(const std::shared_ptr<const Lesson>& lesson, std::size_t step);
    void setUp(const std::vector<ProjectFinding>& patterns);
    void arrange();
    Document::State withoutOwn() const;

    Workspace& workspace_;
    Document& document_;
    std::shared_ptr<const Lesson> lesson_;
    std::size_t step_ = 0;
    /// Identifies the patterns that the lesson has opened. Undo can bring back those of earlier steps.
    std::set<std::shared_ptr<const int>> own_;
    /// To be shown once the first step has arrived, which clears all earlier messages.
    QString warnings_;
    Document::State asSetUp_;
    Finding pinned_;
    bool arranging_ = false;
};

} // namespace stipple
