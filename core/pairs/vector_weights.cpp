// Highway compiles this file once for each instruction set. The columns of a batch have room for whole
// vectors, and what lies past its count is finite and is a valid rank.

#include "core/pairs/vector_weights.h"

#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/pairs/vector_weights.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;

bool setWeightsOnTarget(Partners& batch, Interval range, std::span<const double> table) {
    const Doubles d;
    const hn::Rebind<float, Doubles> floats;
    const hn::Rebind<std::int32_t, Doubles> shortIntegers;
    const hn::RebindToSigned<Doubles> integers;
    const auto intervals = double(table.size() - 1);
    const auto start = hn::Set(d, range.low);
    const auto scale = hn::Set(d, intervals * intervals / range.length());
    const auto last = hn::Set(d, intervals - 1);
    auto total = hn::Zero(d);
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto squared = hn::Max((hn::Load(d, &batch.distances[k]) - start) * scale, hn::Zero(d));
        // Single precision is far finer than the table, and its root is much quicker.
        const auto position = hn::PromoteTo(d, hn::Sqrt(hn::DemoteTo(floats, squared)));
        const auto node = hn::Min(hn::Floor(position), last);
        const auto index = hn::PromoteTo(integers, hn::DemoteTo(shortIntegers, node));
        const auto below = hn::GatherIndex(d, table.data(), index);
        const auto above = hn::GatherIndex(d, table.data() + 1, index);
        const auto weight = hn::MulAdd(position - node, above - below, below);
        hn::Store(weight, d, &batch.weights[k]);
        total = total + weight;
    }
    return !hn::AllFalse(d, hn::IsNaN(total));
}

using Floats = hn::Rebind<float, Doubles>;

/// Half the angle of the circle that lies beyond a side at this depth, acos(depth/radius), by formula 4.4.46
/// of Abramowitz and Stegun.
HWY_INLINE hn::Vec<Floats> angleBeyond(hn::Vec<Floats> depth, hn::Vec<Floats> radius) {
    const Floats f;
    const auto crosses = radius > depth;
    if (hn::AllFalse(f, crosses)) {
        return hn::Zero(f);
    }
    const auto cosine = depth / radius;
    auto series = hn::Set(f, -0.0012624911F);
    for (const float term : {0.0066700901F, -0.0170881256F, 0.0308918810F, -0.0501743046F, 0.0889789874F,
                             -0.2145988016F, 1.5707963050F}) {
        series = hn::MulAdd(series, cosine, hn::Set(f, term));
    }
    return hn::IfThenElseZero(crosses, series * hn::Sqrt(hn::Set(f, 1.0F) - cosine));
}

/// Ripley's weight for a circle that meets two sides at most. Their arcs overlap once it holds the corner.
HWY_INLINE hn::Vec<Doubles> weightInCorner(hn::Vec<Floats> across, hn::Vec<Floats> along,
                                           hn::Vec<Floats> radius) {
    const Floats f;
    const auto turn = hn::Set(f, 2 * std::numbers::pi_v<float>);
    const auto halves = angleBeyond(across, radius) + angleBeyond(along, radius);
    return hn::PromoteTo(Doubles(),
                         turn / (turn - halves - hn::Min(halves, hn::Set(f, std::numbers::pi_v<float> / 2))));
}

void weighInBoxOnTarget(Partners& batch, const BoxEdges& edges) {
    const Doubles d;
    const auto unit = hn::Set(d, 1 / edges.window.shorterSide());
    const auto depthIn = [&](Interval side, hn::Vec<Doubles> place) HWY_ATTR {
        const auto depth = hn::Min(place - hn::Set(d, side.low), hn::Set(d, side.high) - place);
        return hn::Max(depth, hn::Zero(d));
    };
    const auto narrowed = [&](hn::Vec<Doubles> length)
                              HWY_ATTR { return hn::DemoteTo(Floats(), length * unit); };
    const Box window = edges.window;
    const Interval period = edges.period;
    const auto x = hn::Set(d, batch.origin.place.x);
    const auto y = hn::Set(d, batch.origin.place.y);
    const auto time = hn::Set(d, batch.origin.time);
    const auto across = narrowed(depthIn(window.x, x));
    const auto along = narrowed(depthIn(window.y, y));
    const auto duration = depthIn(period, time);
    hn::StoreU(hn::Zero(d), d, &batch.distances[batch.count]);
    hn::StoreU(hn::Zero(d), d, &batch.scratch[batch.count]);
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto dx = hn::Load(d, &batch.distances[k]);
        const auto dy = hn::Load(d, &batch.scratch[k]);
        const auto delay = hn::Load(d, &batch.delays[k]);
        const auto distance = hn::Sqrt(hn::MulAdd(dx, dx, dy * dy));
        const auto radius = narrowed(distance);
        const auto there = weightInCorner(across, along, radius);
        const auto back =
            weightInCorner(narrowed(depthIn(window.x, x + dx)), narrowed(depthIn(window.y, y + dy)), radius);
        hn::Store(distance, d, &batch.distances[k]);
        hn::Store(there + hn::IfThenElseZero(delay > duration, there) + back +
                      hn::IfThenElseZero(delay > depthIn(period, time + delay), back),
                  d, &batch.weights[k]);
    }
}

void measureArcsOnTarget(Partners& batch, std::span<const double> heights, double radius, Interval range) {
    const Doubles d;
    const hn::Rebind<std::int32_t, Doubles> shortIntegers;
    const hn::RebindToSigned<Doubles> integers;
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto rank = hn::PromoteTo(integers, hn::Load(shortIntegers, &batch.ranks[k]));
        const auto rise = hn::GatherIndex(d, heights.data(), rank) - hn::Set(d, heights[batch.origin.rank]);
        const auto flat = hn::Load(d, &batch.distances[k]);
        const auto sine = hn::Sqrt(hn::MulAdd(flat, flat, rise * rise)) * hn::Set(d, 0.5 / radius);
        const auto arc = hn::Asin(d, hn::Min(sine, hn::Set(d, 1.0))) * hn::Set(d, 2 * radius);
        const auto wanted = hn::And(arc >= hn::Set(d, range.low), arc < hn::Set(d, range.high));
        hn::Store(arc, d, &batch.distances[k]);
        hn::Store(hn::IfThenElseZero(wanted, hn::Load(d, &batch.weights[k])), d, &batch.weights[k]);
    }
}

void doubleWeightsOnTarget(Partners& batch, double lag) {
    const Doubles d;
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto weight = hn::Load(d, &batch.weights[k]);
        const auto beyond = hn::Abs(hn::Load(d, &batch.delays[k])) > hn::Set(d, lag);
        hn::Store(weight + hn::IfThenElseZero(beyond, weight), d, &batch.weights[k]);
    }
}

void multiplyWeightsOnTarget(Partners& batch, std::span<const double> byRank, double originFactor) {
    const Doubles d;
    const hn::Rebind<std::int32_t, Doubles> shortIntegers;
    const hn::RebindToSigned<Doubles> integers;
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto rank = hn::PromoteTo(integers, hn::Load(shortIntegers, &batch.ranks[k]));
        const auto factor = hn::GatherIndex(d, byRank.data(), rank) * hn::Set(d, originFactor);
        hn::Store(hn::Load(d, &batch.weights[k]) * factor, d, &batch.weights[k]);
    }
}

double gaussianSumOnTarget(const Partners& batch, double sigma) {
    const Doubles d;
    const auto scale = hn::Set(d, -0.5 / (sigma * sigma));
    auto sum = hn::Zero(d);
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        const auto distance = hn::Load(d, &batch.distances[k]);
        const auto term = hn::Load(d, &batch.weights[k]) * hn::Exp(d, distance * distance * scale);
        sum = sum + hn::IfThenElseZero(hn::FirstN(d, std::min(batch.count - k, hn::Lanes(d))), term);
    }
    return hn::GetLane(hn::SumOfLanes(d, sum));
}

} // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(setWeightsOnTarget);
HWY_EXPORT(weighInBoxOnTarget);
HWY_EXPORT(measureArcsOnTarget);
HWY_EXPORT(doubleWeightsOnTarget);
HWY_EXPORT(multiplyWeightsOnTarget);
HWY_EXPORT(gaussianSumOnTarget);

bool setWeightsByTable(Partners& batch, Interval range, std::span<const double> table) {
    return HWY_DYNAMIC_DISPATCH(setWeightsOnTarget)(batch, range, table);
}

void weighInBox(Partners& batch, const BoxEdges& edges) {
    HWY_DYNAMIC_DISPATCH(weighInBoxOnTarget)(batch, edges);
}

void measureArcs(Partners& batch, std::span<const double> heights, double radius, Interval range) {
    HWY_DYNAMIC_DISPATCH(measureArcsOnTarget)(batch, heights, radius, range);
}

void doubleWeightsBeyond(Partners& batch, double lag) {
    HWY_DYNAMIC_DISPATCH(doubleWeightsOnTarget)(batch, lag);
}

void multiplyWeights(Partners& batch, std::span<const double> byRank, double originFactor) {
    HWY_DYNAMIC_DISPATCH(multiplyWeightsOnTarget)(batch, byRank, originFactor);
}

double gaussianSum(const Partners& batch, double sigma) {
    return HWY_DYNAMIC_DISPATCH(gaussianSumOnTarget)(batch, sigma);
}

} // namespace stipple
#endif
