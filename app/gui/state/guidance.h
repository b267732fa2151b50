#pragma once

#include "app/gui/state/job_lane.h"
#include "core/methods/intensity_picture.h"
#include "core/methods/second_order/bandwidth_advice.h"

namespace stipple {

/// The background work that helps to tune an analysis: binned pairs for the sliders, the slower bandwidth
/// selectors, and the picture of the intensity. It reports no failures, since the estimate meets and reports
/// the same ones.
class Guidance : public QObject {
    Q_OBJECT

public:
    Guidance();

    /// To be called when the pattern changes.
    void reset();
    /// To be called when the statistic changes.
    void forgetAdvice();
    void cancel();
    /// To be called at each change of the settings.
    void drawIntensity(const Analysis& analysis);
    /// To be called once the exact result, or a good preview of it, has arrived.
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
