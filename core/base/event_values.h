#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

namespace stipple {

/// A number for each event in order of time, or one that stands for all. Copying and scaling take no time,
/// however many events there are.
class EventValues {
public:
    explicit EventValues(double common = 1) : scale_(common) {}
    explicit EventValues(std::vector<double> values) : hasZeros_(std::ranges::count(values, 0) > 0) {
        if (std::ranges::adjacent_find(values, std::not_equal_to{}) != values.end()) {
            values_ = std::make_shared<const std::vector<double>>(std::move(values));
        } else if (!values.empty()) {
            scale_ = values.front();
        }
    }

    double operator[](std::size_t rank) const { return values_ ? scale_ * (*values_)[rank] : scale_; }
    bool varies() const { return values_ != nullptr; }
    bool hasZeros() const { return hasZeros_; }

    /// For vector code: where they vary, each is scale() times one of these.
    std::span<const double> unscaled() const { return *values_; }
    double scale() const { return scale_; }

    EventValues times(double factor) const {
        EventValues scaled = *this;
        scaled.scale_ *= factor;
        return scaled;
    }

    EventValues of(std::span<const std::size_t> ranks) const {
        EventValues some = *this;
        if (varies()) {
            std::vector<double> kept(ranks.size());
            std::ranges::transform(ranks, kept.begin(), [&](std::size_t rank) { return (*values_)[rank]; });
            some.values_ = std::make_shared<const std::vector<double>>(std::move(kept));
        }
        return some;
    }

private:
    std::shared_ptr<const std::vector<double>> values_;
    double scale_ = 1;
    bool hasZeros_ = false;
};

} // namespace stipple
