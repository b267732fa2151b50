#include "app/gui/state/animator.h"

#include "app/gui/state/document.h"
#include "core/base/text.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

Dimension sweptBy(Animator::Kind kind) {
    return kind == Animator::Kind::SpaceSweep ? Dimension::Length : Dimension::Time;
}

} // namespace

Animator::Animator(Document& document) : document_(document) {
    clock_.setInterval(30);
    document_.watch(lane_);
    connect(&clock_, &QTimer::timeout, this, &Animator::advance);
    connect(&lane_, &JobLane::failed, this, &Animator::stop);
    connect(&document_, &Document::datasetChanged, this, &Animator::stop);
    connect(&document_, &Document::cancelled, this, [this] { ready() ? pause() : stop(); });
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, [this] {
        if (active_ && showsResults() && document_.envelopes().running()) {
            stop();
        }
    });
    // A change of the analysis is to be seen at once, not hidden behind frames of the old one.
    for (const auto signal : {&Document::settingsChanged, &Document::resultChanged}) {
        connect(&document_, signal, this, [this] { showsResults() ? stop() : emit changed(); });
    }
}

Interval Animator::period() const {
    return document_.dataset()->pattern().period();
}

QString Animator::whyUnavailable(Kind kind) const {
    const Finding& finding = document_.finding();
    if (!document_.dataset() || !document_.dataset()->pattern().hasTimes()) {
        return tr("This pattern has no times.");
    }
    if (kind == Kind::Slab || kind == Kind::Orbit) {
        return {};
    }
    if (!finding.outcome || document_.resultIsStale()) {
        return tr("There is no result to animate.");
    }
    if (kind == Kind::MovingPeriod) {
        return canMovePeriod(finding) ? QString() : tr("This statistic cannot follow a moving period.");
    }
    return canSweep(finding, sweptBy(kind)) ? QString() : tr("This statistic has no such bandwidth.");
}

void Animator::setKind(Kind kind) {
    stop();
    kind_ = kind;
    emit changed();
}

void Animator::activate() {
    if (!active_ && whyUnavailable(kind_).isEmpty()) {
        active_ = true;
        makeFilm();
    }
}

void Animator::makeFilm() {
    film_.reset();
    if (showsResults()) {
        lane_.start([this, kind = kind_, finding = document_.finding(),
                     length = widths_[1] * period().length()](const Task& task) -> JobLane::Delivery {
            return [this, film = std::make_shared<const Film>(
                              kind == Kind::MovingPeriod ? movePeriod(finding, length, task)
                                                         : sweepBandwidth(finding, sweptBy(kind), task))] {
                film_ = film;
                emit changed();
            };
        });
    }
}

void Animator::play() {
    activate();
    if (active_) {
        position_ = position_ < 1 ? position_ : 0;
        sinceTick_.start();
        clock_.start();
    }
    emit changed();
}

void Animator::pause() {
    clock_.stop();
    emit changed();
}

void Animator::stop() {
    active_ = false;
    position_ = 0;
    film_.reset();
    lane_.cancel();
    pause();
}

void Animator::advance() {
    const double next = position_ + double(sinceTick_.restart()) / 1000 * speed_ / seconds;
    if (ready()) {
        // The last frame is shown once before the first comes again.
        setPosition(position_ < 1 ? next : 0);
        if (position_ == 1 && !looping_) {
            pause();
        }
    }
}

void Animator::step(int direction) {
    clock_.stop();
    const double frames = film_ ? double(std::max<std::size_t>(film_->frames.size() - 1, 1)) : HUGE_VAL;
    setPosition(position_ + direction * (kind_ == Kind::Slab    ? widths_[0]
                                         : kind_ == Kind::Orbit ? 1.0 / 36
                                                                : 1 / frames));
}

void Animator::setPosition(double position) {
    activate();
    position_ = std::clamp(position, 0.0, 1.0);
    emit changed();
}

Interval Animator::times() const {
    const Interval whole = period();
    if (kind_ == Kind::MovingPeriod) {
        const double start = position_ * (1 - widths_[1]);
        return frame() ? frame()->at : Interval{whole.at(start), whole.at(start + widths_[1])};
    }
    const double end = std::lerp(whole.low, whole.high, position_);
    return {kind_ == Kind::Slab ? end - widths_[0] * whole.length() : end, end};
}

void Animator::setTimes(Interval times) {
    const Interval whole = period();
    const double width = std::clamp(times.length() / whole.length(), 0.002, 1.0);
    if (kind_ != Kind::MovingPeriod) {
        widths_[0] = kind_ == Kind::Slab ? width : widths_[0];
        setPosition(whole.share(times.high));
        return;
    }
    if (std::abs(times.length() - this->times().length()) > 1e-6 * whole.length()) {
        widths_[1] = std::min(width, 0.95);
        active_ = false; // its frames are to be made again
    }
    setPosition(whole.share(times.low) / (1 - widths_[1]));
}

void Animator::setStyle(std::size_t phase, Slab::Style style) {
    styles_.at(phase) = style;
    emit changed();
}

std::optional<Slab> Animator::slab() const {
    if (!active_ || (kind_ != Kind::Slab && kind_ != Kind::MovingPeriod)) {
        return std::nullopt;
    }
    using enum Slab::Style;
    return kind_ == Kind::Slab ? Slab{times(), styles_} : Slab{times(), {Grey, Plain, Grey}};
}

std::optional<double> Animator::spin() const {
    return active_ && kind_ == Kind::Orbit ? std::optional(360 * position_) : std::nullopt;
}

const Film::Frame* Animator::frame() const {
    return film_ ? &film_->frames[std::size_t(std::lround(position_ * double(film_->frames.size() - 1)))]
                 : nullptr;
}

QString Animator::caption() const {
    if (!frame()) {
        return {};
    }
    const Units& units = document_.dataset()->pattern().units();
    const Interval at = frame()->at;
    const Scale time{{}, qt(units.time), period(), units.calendar};
    const QString text = kind_ == Kind::MovingPeriod
                             ? tr("%1 to %2").arg(time.describe(at.low), time.describe(at.high))
                         : kind_ == Kind::SpaceSweep ? "ε = " + qt(quantityText(at.low, units.length))
                                                     : "δ = " + qt(quantityText(at.low, units.time));
    return frame()->outcome ? text : tr("%1: no estimate").arg(text);
}

} // namespace stipple
