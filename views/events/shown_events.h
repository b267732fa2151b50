#pragma once

#include "core/geometry/pattern.h"
#include "core/io/readers/attribute.h"
#include "views/events/shown_intensity.h"
#include "views/figure/keys.h"

#include <QCoreApplication>

namespace stipple {

struct Realisation;

/// What a pattern is drawn with; any of it may be missing.
struct EventStyle {
    /// Without one, colours stand for time, unless an intensity needs the colour bar.
    std::shared_ptr<const Attribute> attribute = {};
    /// In place of the usual colours of its categories.
    std::vector<QColor Inks::*> inks = {};
    std::shared_ptr<const ShownIntensity> intensity = {};
    const Realisation* families = nullptr;
    /// From the lowest up. The intensity is drawn over them.
    std::vector<MapLayer> layers = {};
    bool sizedByTime = false;
};

/// A pattern as its views draw it.
class ShownEvents {
    Q_DECLARE_TR_FUNCTIONS(ShownEvents)

public:
    explicit ShownEvents(std::shared_ptr<const Pattern> pattern, EventStyle style = {});

    const Pattern& pattern() const { return *pattern_; }
    /// Null unless one is to be drawn behind the events.
    const ShownIntensity* intensity() const { return intensity_.get(); }

    const ShownIntensity* intensityInTime() const {
        return intensity_ && !intensity_->sliceTime() ? intensity_.get() : nullptr;
    }

    bool hasAttribute() const { return attribute_ != nullptr; }

    /// All that is drawn under the events, the intensity too, from the lowest up.
    std::span<const MapLayer> layers() const { return layers_; }

    /// The parents of a simulated pattern that are in view. One that stands for all times is at the period's
    /// start.
    std::span<const Event> parents() const { return parents_; }
    /// From a parent to an offspring, for each two; thinned if there are many.
    std::span<const Event> links() const { return links_; }

    /// Evenly thinned if there are too many to draw. Those in the window and period come first.
    std::span<const Event> events() const { return events_; }
    bool isLeftOut(std::size_t k) const { return k >= inside_; }

    /// Of one that is not left out, in the pattern.
    std::uint32_t rankOf(std::size_t k) const {
        return std::uint32_t(k * pattern_->events().size() / inside_);
    }

    /// They span the window and period, and the left-out events that are near them.
    const Scale& x() const { return x_; }
    const Scale& y() const { return y_; }
    const Scale& time() const { return time_; }

    QColor colourOf(std::size_t k, const Inks& inks) const;
    /// In pixels, smaller the more events there are.
    double dotSize() const;
    /// What that is multiplied by at this time.
    double sizeAt(double time) const { return sizedByTime_ ? 0.45 + 1.1 * time_.range.share(time) : 1; }
    /// A view with a time axis needs no bar for colours that stand for time.
    Keys keys(const Inks& inks, bool withTimeBar) const;
    QString describe(std::size_t k) const;

private:
    void addFamilies(const Realisation& families);
    QColor categoryColour(std::size_t category, const Inks& inks) const;
    bool byTime() const { return !attribute_ && !intensity_ && pattern_->hasTimes(); }
    bool byCategory() const { return attribute_ && !attribute_->categories.empty(); }

    std::shared_ptr<const Pattern> pattern_;
    std::shared_ptr<const Attribute> attribute_;
    std::shared_ptr<const ShownIntensity> intensity_;
    std::vector<QColor Inks::*> inks_;
    std::vector<MapLayer> layers_;
    bool sizedByTime_;
    std::vector<Event> events_;
    std::vector<Event> parents_;
    std::vector<Event> links_;
    std::size_t inside_;
    Scale x_;
    Scale y_;
    Scale time_;
    ColourMap colours_;
};

using ShownEventsPtr = std::shared_ptr<const ShownEvents>;

} // namespace stipple
