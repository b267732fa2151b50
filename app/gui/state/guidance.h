#pragma once

#include "app/gui/state/job_lane.h"
#include "core/methods/intensity_picture.h"
#include "core/methods/second_order/bandwidth_advice.h"

namespace stipple {

/// The work in the background that helps to tune an analysis: binned pairs for the sliders, the slower
/// bandwidth selectors, and the picture of the intensity. Its failures are the estimate's too, and are left
/// to that to report.
class Guidance : public QObject {
    Q_OBJECT

public:
    Guidance();

    /// For another pattern.
    void reset();
    /// For another statistic.
    void forgetAdvice();
    void cancel();
    /// At each change of the settings.
    void drawIntensity(const Analysis& analysis);
    /// Once the exact result is there, or a good preview of it.
    void prepare(const Analysis& analysis);

    bool previewsReady() const { return previewsReady_; }
    bool busy() const { return preparing_.busy() || advising_.busy() || drawing_.busy(); }
    const BandwidthAdvice& advice() const { return advice_; }
    /// Null if there is nothing to draw.
    const std::shared_ptr<const IntensityPicture>& picture() const { return picture_; }

signals:
    void adviceChanged();
    void pictureChanged();

private:
    void setPicture(std::shared_ptr<const IntensityPicture> picture);

    bool previewsReady_ = false;
    BandwidthAdvice advice_;
    Settings pictureSettings_;
    std::shared_ptr<const IntensityPicture> picture_;
    JobLane preparing_;
    JobLane advising_;
    JobLane drawing_;
};

} // namespace stipple
