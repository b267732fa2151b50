#pragma once

#include "core/geometry/pattern.h"
#include "views/figure/keys.h"

#include <QCoreApplication>

namespace stipple {

/// A pattern as its views draw it.
class ShownEvents {
    Q_DECLARE_TR_FUNCTIONS(ShownEvents)

public:
    explicit ShownEvents(std::shared_ptr<const Pattern> pattern);

    const Pattern& pattern() const { return *pattern_; }

    /// Evenly thinned if there are too many to draw. Those in the window and period come first.
    std::span<const Event> events() const { return events_; }
    bool isLeftOut(std::size_t k) const { return k >= inside_; }

    /// They span the window and period, and the left-out events that are near them.
    const Scale& x() const { return x_; }
    const Scale& y() const { return y_; }
    const Scale& time() const { return time_; }

    QColor colourOf(std::size_t k, const Inks& inks) const {
        return isLeftOut(k) ? inks.leftOut : byTime_(events_[k].time);
    }
    /// In pixels, smaller the more events there are.
    double dotSize() const;
    Keys keys(const Inks& inks, bool withColourBar) const;
    QString describe(std::size_t k) const;

private:
    std::shared_ptr<const Pattern> pattern_;
    std::vector<Event> events_;
    std::size_t inside_;
    Scale x_;
    Scale y_;
    Scale time_;
    ColourMap byTime_;
};

using ShownEventsPtr = std::shared_ptr<const ShownEvents>;

} // namespace stipple
