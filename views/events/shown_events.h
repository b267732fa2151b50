#pragma once

#include "core/data/pattern_cache.h"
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
    /// Numbers that the sizes stand for, unless they stand for time or for nothing.
    std::shared_ptr<const Attribute> sizes = {};
    bool sizedByTime = false;
    ColourMap::Ramp ramp = ColourMap::Ramp::Viridis;
    /// All events have one colour, unless there is an attribute.
    bool plain = false;
    Symbol symbol = Symbol::Circle;
    /// Each category has its own symbol.
    bool symbolsByCategory = false;
    /// The map counts them in hexagons.
    bool hexagons = false;
    /// Where read-outs find an event's row.
    Provenance provenance = {};
};

/// A pattern as its views draw it.
class ShownEvents {
    Q_DECLARE_TR_FUNCTIONS(ShownEvents)

public:
    explicit ShownEvents(std::shared_ptr<const Pattern> pattern, EventStyle style = {});

    const Pattern& pattern() const { return *pattern_; }
    /// Null unless one is to be drawn behind the events.
    const ShownIntensity* intensity() const { return style_.intensity.get(); }

    const ShownIntensity* intensityInTime() const {
        return style_.intensity && !style_.intensity->sliceTime() ? style_.intensity.get() : nullptr;
    }

    bool hasAttribute() const { return style_.attribute != nullptr; }

    /// Its layer, or null.
    const MapLayer* field() const { return style_.intensity ? &style_.intensity->layer() : nullptr; }
    bool inHexagons() const { return style_.hexagons; }

    /// The parents of a simulated pattern that are in view. One that stands for all times is at the period's
    /// start.
    std::span<const Event> parents() const { return parents_; }
    /// From a parent to an offspring, for each two; thinned if there are many.
    std::span<const Event> links() const { return links_; }

    /// Evenly thinned if there are too many to draw. Those in the window and period come first.
    std::span<const Event> events() const { return events_; }
    bool isLeftOut(std::size_t k) const { return k >= inside_; }

    /// The rank in the pattern of the k-th drawn event, which must be in the window and period.
    std::uint32_t rankOf(std::size_t k) const {
        return std::uint32_t(k * pattern_->events().size() / inside_);
    }

    /// They span the window and period, and the left-out events that are near them.
    const Scale& x() const { return x_; }
    const Scale& y() const { return y_; }
    const Scale& time() const { return time_; }

    QColor colourOf(std::size_t k, const Inks& inks) const;
    /// In pixels, smaller the more events there are.
    double dotSize() const { return dotSize_; }
    /// What that is multiplied by for this event.
    double sizeOf(const Event& event) const;
    Symbol symbolOf(const Event& event) const;
    /// The indices of the drawn events, with larger dots after smaller ones.
    std::span<const std::uint32_t> drawingOrder() const { return order_; }
    /// A view with a time axis needs no bar for colours that stand for time.
    Keys keys(const Inks& inks, bool withTimeBar) const;
    QString describe(std::size_t k) const;

private:
    void addFamilies(const Realisation& families);
    void chooseColours();
    void chooseSizes();
    double sizeAt(double value) const;
    void addSizesTo(Keys& keys, const Inks& inks) const;
    QStringList rowOf(const Event& event) const;
    QColor categoryColour(std::size_t category, const Inks& inks) const;
    bool byTime() const {
        return !style_.attribute && !style_.intensity && !style_.plain && pattern_->hasTimes();
    }
    bool byCategory() const { return style_.attribute && !style_.attribute->categories.empty(); }

    std::shared_ptr<const Pattern> pattern_;
    EventStyle style_;
    std::vector<Event> events_;
    std::vector<Event> parents_;
    std::vector<Event> links_;
    std::size_t inside_;
    Scale x_;
    Scale y_;
    Scale time_;
    /// For light and for dark paper.
    std::vector<ColourMap> colours_;
    std::vector<std::uint32_t> order_;
    Interval sizeRange_;
    double sizePower_ = 1;
    double dotSize_ = 1;
};

using ShownEventsPtr = std::shared_ptr<const ShownEvents>;

} // namespace stipple
