#include "app/gui/state/guidance.h"

namespace stipple {

Guidance::Guidance() {
    connect(&drawing_, &JobLane::failed, this, [this] { setPicture(nullptr); });
}

void Guidance::reset() {
    cancel();
    forgetAdvice();
    setPicture(nullptr);
}

void Guidance::forgetAdvice() {
    preparing_.cancel();
    advising_.cancel();
    previewsReady_ = false;
    advice_ = {};
    emit adviceChanged();
}

void Guidance::cancel() {
    pictureSettings_.clear();
    for (JobLane* lane : {&preparing_, &advising_, &drawing_}) {
        lane->cancel();
    }
}

void Guidance::setPicture(std::shared_ptr<const IntensityPicture> picture) {
    if (picture != picture_) {
        picture_ = std::move(picture);
        emit pictureChanged();
    }
}

void Guidance::drawIntensity(const Analysis& analysis) {
    const Settings settings = pictureSettings(*analysis.method, analysis.settings);
    if (settings.empty()) {
        pictureSettings_.clear();
        drawing_.cancel();
        setPicture(nullptr);
    } else if (std::exchange(pictureSettings_, settings) != settings) {
        drawing_.startWhenFree(
            [this, cache = analysis.cache, settings](const Task& task) -> JobLane::Delivery {
                return [this, picture = std::make_shared<const IntensityPicture>(
                                  pictureIntensity(cache, settings, task))] { setPicture(picture); };
            });
    }
}

void Guidance::prepare(const Analysis& analysis) {
    const auto advise = [this, analysis](const Task& task) -> JobLane::Delivery {
        return [this, advice = adviseOnBandwidths(
                          *analysis.method, {*analysis.cache, analysis.settings, Precision::Exact, task})] {
            advice_ = advice;
            emit adviceChanged();
        };
    };
    preparing_.startWhenFree([this, analysis, advise](const Task& task) -> JobLane::Delivery {
        preparePreviews(*analysis.method, {*analysis.cache, analysis.settings, Precision::Preview, task});
        return [this, advise] {
            previewsReady_ = true;
            advising_.startWhenFree(advise);
        };
    });
}

} // namespace stipple
