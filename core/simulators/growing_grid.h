#pragma once

#include "core/base/memory.h"
#include "core/geometry/shapes.h"

#include <hwy/cache_control.h>

#include <array>
#include <atomic>
#include <cstdint>

namespace stipple {

/// Points that are added one at a time, and found again by place. A line is a box without height.
class GrowingGrid {
public:
    GrowingGrid(const Box& bounds, double reach, std::size_t expected)
        : bounds_(bounds), reach_(reach),
          side_(std::max({2 * reach,
                          std::sqrt(2 * bounds.x.length() * bounds.y.length() / double(expected + 1)),
                          2 * bounds.longerSide() / double(expected + 1)})),
          columns_(step(bounds.x, bounds.x.high) + 1),
          cells_(largeVector<Block>(columns_ * (step(bounds.y, bounds.y.high) + 1))) {
        reserveLarge(places_, expected);
    }

    std::size_t size() const { return places_.size(); }
    Point operator[](std::size_t k) const { return places_[k]; }

    void add(Point place) {
        Block& block = cells_[step(bounds_.y, place.y) * columns_ + step(bounds_.x, place.x)];
        if (block.numbers.back() != 0) {
            overflow_.push_back(block);
            block = {.older = std::uint32_t(overflow_.size())};
        }
        places_.push_back(place);
        block.places = {place, block.places[0], block.places[1]};
        block.numbers = {std::uint32_t(places_.size()), block.numbers[0], block.numbers[1]};
    }

    /// Asks for the cells near a place that will be looked up soon. In a large grid, waiting for memory would
    /// otherwise take most of the time.
    void prefetch(Point place) const {
        forEachCell(place, [&](std::size_t cell) {
            hwy::Prefetch(&cells_[cell]);
            std::atomic_signal_fence(std::memory_order_seq_cst); // or GCC drops the loop as having no effect
            return true;
        });
    }

    /// Calls visit(number, offset) for the points from number `first` on that are within reach, and for some
    /// that nearly are, until it returns false.
    template <class Visit>
    void forEachNear(Point place, std::size_t first, const Visit& visit) const {
        forEachCell(place, [&](std::size_t cell) {
            for (const Block* block = &cells_[cell];; block = &overflow_[block->older - 1]) {
                for (std::size_t k = 0; k < block->numbers.size() && block->numbers[k] > first; ++k) {
                    if (!visit(block->numbers[k] - 1, block->places[k] - place)) {
                        return false;
                    }
                }
                if (block->older == 0 || block->numbers[0] <= first) {
                    return true;
                }
            }
        });
    }

private:
    /// A cell's newest points, the latest first, in one line of the cache. Numbers count from 1, so that 0 is
    /// none.
    struct alignas(64) Block {
        std::array<Point, 3> places{};
        std::array<std::uint32_t, 3> numbers{};
        std::uint32_t older = 0;
    };

    std::size_t step(const Interval& range, double value) const {
        return std::size_t((std::clamp(value, range.low, range.high) - range.low) / side_);
    }

    /// Those within reach, until visit(cell) returns false.
    template <class Visit>
    void forEachCell(Point place, const Visit& visit) const {
        const std::size_t firstColumn = step(bounds_.x, place.x - reach_);
        const std::size_t lastColumn = step(bounds_.x, place.x + reach_);
        const std::size_t lastRow = step(bounds_.y, place.y + reach_);
        for (std::size_t row = step(bounds_.y, place.y - reach_); row <= lastRow; ++row) {
            for (std::size_t column = firstColumn; column <= lastColumn; ++column) {
                if (!visit(row * columns_ + column)) {
                    return;
                }
            }
        }
    }

    Box bounds_;
    double reach_;
    double side_;
    std::size_t columns_;
    std::vector<Block> cells_;
    std::vector<Block> overflow_;
    std::vector<Point> places_;
};

} // namespace stipple
