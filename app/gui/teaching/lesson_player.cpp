#include "app/gui/teaching/lesson_player.h"

#include "app/gui/state/workspace.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <QDir>

namespace stipple {

const std::vector<Lesson>& builtInLessons() {
    static const std::vector<Lesson> all = [] {
        std::vector<Lesson> lessons;
        for (const QFileInfo& entry : QDir(":/lessons").entryInfoList(QDir::Files, QDir::Name)) {
            QFile file(entry.filePath());
            file.open(QIODevice::ReadOnly);
            lessons.push_back(readLesson(
                InputFile::inMemory(entry.fileName().toStdString(), file.readAll().toStdString())));
        }
        return lessons;
    }();
    return all;
}

LessonPlayer::LessonPlayer(Workspace& workspace) : workspace_(workspace), document_(workspace.document) {
    // The connection is queued, so that the panes have created their tabs for the result first.
    connect(&document_, &Document::resultChanged, this, &LessonPlayer::arrange, Qt::QueuedConnection);
    connect(&document_, &Document::datasetChanged, this, [this] {
        arranging_ = false;
        if (document_.count() == 0 && std::exchange(lesson_, nullptr)) {
            emit changed();
        }
    });
}

void LessonPlayer::start(Lesson lesson) {
    load(std::make_shared<const Lesson>(std::move(lesson)), 0);
}

void LessonPlayer::open(const InputFile& file) {
    document_.read([this, file](const Task& /*task*/) -> JobLane::Delivery {
        return [this, lesson = readLesson(file)] { start(lesson); };
    });
}

void LessonPlayer::goTo(std::size_t step) {
    load(lesson_, step);
}

void LessonPlayer::next() {
    if (lesson_) {
        step_ + 1 < lesson_->steps.size() ? goTo(step_ + 1) : end();
    }
}

void LessonPlayer::previous() {
    if (lesson_ && step_ > 0) {
        goTo(step_ - 1);
    }
}

void LessonPlayer::load(const std::shared_ptr<const Lesson>& lesson, std::size_t step) {
    document_.read([=, this](const Task& task) -> JobLane::Delivery {
        try {
            const std::vector<ProjectFinding> patterns = lesson->steps[step].load(task);
            return [=, this, pinned = lesson->steps[step].pinned(*patterns.front().dataset, task)] {
                pinned_ = pinned;
                lesson_ = lesson;
                step_ = step;
                setUp(patterns);
                emit changed();
                if (step == 0 && !lesson->warnings.empty()) {
                    warnings_ = QString::fromStdString(joined(lesson->warnings, "\n"));
                }
            };
        } catch (const Error& error) {
            return [=, this, why = QString(error.what())] {
                if (lesson == lesson_) { // the later steps can still be reached
                    step_ = step;
                    emit changed();
                }
                emit document_.problemChanged(
                    tr("Step %1 of the lesson could not be set up. %2").arg(step + 1).arg(why));
            };
        }
    });
}

Document::State LessonPlayer::withoutOwn() const {
    Document::State rest = document_.state();
    std::erase_if(rest.patterns,
                  [this](const OpenPattern& pattern) { return own_.contains(pattern.identity); });
    return rest;
}

void LessonPlayer::setUp(const std::vector<ProjectFinding>& patterns) {
    workspace_.animator.stop();
    Document::State state = withoutOwn();
    const std::size_t first = state.patterns.size();
    for (const ProjectFinding& pattern : patterns) {
        state.patterns.push_back({pattern.dataset, {Card::from(pattern)}});
        own_.insert(state.patterns.back().identity);
    }
    document_.restore(state, int(first));
    if (const std::shared_ptr<const Ranks>& selection = patterns.front().selection) {
        document_.setSelection(*selection);
    }
    if (lesson_->steps[step_].envelope) {
        document_.envelopes().compare(patterns.front().comparison);
    }
    if (first == 0) { // undoing would bring back the patterns of other steps, under this one's words
        workspace_.history.forget();
    }
    asSetUp_ = document_.state();
    arranging_ = true;
}

void LessonPlayer::arrange() {
    const std::shared_ptr<const Outcome>& result = document_.outcome();
    if (!result || !std::exchange(arranging_, false)) {
        return;
    }
    const LessonStep& step = lesson_->steps[step_];
    if (const auto* values = result->find<Tabulation>();
        values != nullptr && step.hold.size() == values->axes.size()) {
        workspace_.spotlight.hold(values->cellNearest(step.hold));
    }
    emit arrived(step, pinned_);
    if (!warnings_.isEmpty()) {
        emit document_.problemChanged(std::exchange(warnings_, {}));
    }
}

void LessonPlayer::end() {
    workspace_.animator.stop();
    lesson_.reset();
    document_.restore(withoutOwn(), document_.currentIndex());
    emit changed();
}

bool LessonPlayer::isUntouched() const {
    return lesson_ && document_.state() == asSetUp_ && withoutOwn().patterns.empty();
}

} // namespace stipple
