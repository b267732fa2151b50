#pragma once

#include "app/gui/state/job_lane.h"
#include "core/methods/film.h"
#include "views/events/marks.h"

#include <QElapsedTimer>
#include <QTimer>

namespace stipple {

class Document;

/// Plays one animation, at a position from 0 to 1. Views ask it what to show; the document's settings stay as
/// they are.
class Animator : public QObject {
    Q_OBJECT

public:
    enum class Kind { Slab, MovingPeriod, SpaceSweep, TimeSweep, Orbit };

    /// The length of an animation at normal speed.
    static constexpr double seconds = 10;

    explicit Animator(Document& document);

    Kind kind() const { return kind_; }
    void setKind(Kind kind);
    /// Why the animation cannot be played with the current result; empty if it can.
    QString whyUnavailable(Kind kind) const;

    /// Whether the views show it, playing or paused.
    bool active() const { return active_; }
    bool playing() const { return clock_.isActive(); }
    /// False while the frames of a result are being made.
    bool ready() const { return !showsResults() || film_ != nullptr; }
    void play();
    void pause();
    /// Ends the animation, so that the views show the document again.
    void stop();
    /// Steps by a slab's width, by a frame or by ten degrees.
    void step(int direction);
    void setLooping(bool looping) { looping_ = looping; }
    double speed() const { return speed_; }
    void setSpeed(double speed) { speed_ = speed; }

    double position() const { return position_; }
    void setPosition(double position);
    /// The slab, or for other animations the position as a time.
    Interval times() const;
    void setTimes(Interval times);
    const std::array<Slab::Style, 3>& styles() const { return styles_; }
    void setStyle(std::size_t phase, Slab::Style style);

    // Each of these is empty unless the animation has such a thing.
    std::optional<Slab> slab() const;
    std::optional<double> spin() const;
    const Film::Frame* frame() const;
    QString caption() const;

signals:
    void changed();

private:
    bool showsResults() const { return kind_ != Kind::Slab && kind_ != Kind::Orbit; }
    Interval period() const;
    void activate();
    void makeFilm();
    void advance();

    Document& document_;
    Kind kind_ = Kind::Slab;
    bool active_ = false;
    bool looping_ = true;
    double speed_ = 1;
    double position_ = 0;
    /// As shares of the period: of the slab, and of the moving period.
    std::array<double, 2> widths_{0.05, 0.4};
    std::array<Slab::Style, 3> styles_ = Slab().styles;
    std::shared_ptr<const Film> film_;
    QTimer clock_;
    QElapsedTimer sinceTick_;
    JobLane lane_;
};

} // namespace stipple
