#pragma once

#include "views/events/marks.h"
#include "views/events/shown_events.h"

namespace stipple {

/// What all figures of a pattern share: one highlight, one slab, and a way from the screen to the events.
class EventView {
public:
    EventView() = default;
    virtual ~EventView() = default;
    EventView(const EventView&) = delete;
    EventView& operator=(const EventView&) = delete;

    /// A highlight of another pattern is dropped.
    void setEvents(ShownEventsPtr events);
    /// Null for none.
    void setGround(MapGroundPtr ground);
    void setHighlight(std::shared_ptr<const Highlight> highlight);
    void setSlab(const std::optional<Slab>& slab);

    /// Brings a circle and its surroundings into view, if this view can.
    virtual void zoomTo(Point /*centre*/, double /*radius*/) {}

    /// The events that a click at this position refers to.
    virtual Ranks eventsAt(QPointF position) const = 0;
    /// All the events in the region that the slab does not hide, whether or not they are drawn.
    virtual Ranks eventsWithin(const QPolygonF& region) const;

    const Highlight& highlight() const { return *highlight_; }
    const std::optional<Slab>& slab() const { return slab_; }

protected:
    virtual void eventsChanged() = 0;
    virtual void groundChanged() {}
    virtual void highlightChanged() = 0;
    /// `toggled` is set if the slab has just appeared or disappeared.
    virtual void slabChanged(bool toggled) = 0;
    virtual QPointF positionOf(const Event& event) const = 0;

    /// Null for none.
    const ShownEvents* events() const { return events_.get(); }
    const MapGround& ground() const { return *ground_; }
    bool shows(const Event& event) const { return !slab_ || slab_->shows(event.time); }
    /// The event that is drawn as the k-th, if that is in the window and period.
    Ranks drawnAs(std::optional<std::size_t> k) const;
    /// Describes the slab and the highlight.
    QString caption() const;

private:
    ShownEventsPtr events_;
    MapGroundPtr ground_ = std::make_shared<const MapGround>();
    std::shared_ptr<const Highlight> highlight_ = std::make_shared<const Highlight>();
    std::optional<Slab> slab_;
};

} // namespace stipple
