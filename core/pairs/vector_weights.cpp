// Highway compiles this file once for each instruction set. The columns of a batch have room for whole
// vectors, and what lies past its count is finite and is a valid rank.

#include "core/pairs/vector_weights.h"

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
HWY_EXPORT(doubleWeightsOnTarget);
HWY_EXPORT(multiplyWeightsOnTarget);
HWY_EXPORT(gaussianSumOnTarget);

bool setWeightsByTable(Partners& batch, Interval range, std::span<const double> table) {
    return HWY_DYNAMIC_DISPATCH(setWeightsOnTarget)(batch, range, table);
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
