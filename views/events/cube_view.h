#pragma once

#include "views/events/shown_events.h"
#include "views/scene/box_view.h"

namespace stipple {

/// The events as a cloud in the window's prism, with time upwards.
class CubeView : public BoxView {
    Q_OBJECT

public:
    explicit CubeView(QWidget* parent = nullptr);

    void setEvents(ShownEventsPtr events);

protected:
    std::optional<BoxFrame> build(const Inks& inks) override;
    void setWidths(double pixelScale) override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    void buildCloud(const BoxFrame& frame, const Inks& inks);
    void buildPrism(const BoxFrame& frame, const Inks& inks);

    void buildFamilies(const BoxFrame& frame, const Inks& inks);

    ShownEventsPtr events_;
    std::vector<QVector3D> points_;
    Shape floor_{renderer()};
    Shape walls_{renderer()};
    Shape outline_{renderer()};
    Shape slice_{renderer()};
    Shape parents_{renderer()};
    Shape links_{renderer()};
    Shape cloud_{renderer()};
    /// The events beyond those that can be drawn quickly; hidden while the view moves.
    Shape restOfCloud_{renderer()};
};

} // namespace stipple
