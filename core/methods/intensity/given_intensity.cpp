#include "core/methods/intensity/given_intensity.h"

#include "core/base/error.h"
#include "core/base/formula.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/columns/column_guess.h"
#include "core/io/text/number_column.h"
#include "core/methods/intensity/field_intensity.h"
#include "core/methods/intensity/intensity_parameters.h"

namespace stipple {
namespace {

class ConstantIntensity : public IntensityModel {
public:
    ConstantIntensity(const Pattern& pattern, double value) : pattern_(pattern), value_(value) {}

    std::string key() const override { return exactText(value_); }

    std::vector<double> atEvents(Margin margin) const override {
        return filled(pattern_.events().size(), margin);
    }
    std::vector<double> at(std::span<const Event> sites) const override {
        return filled(sites.size(), Margin::Neither);
    }
    std::vector<double> inSpace(std::span<const Point> places) const override {
        return filled(places.size(), Margin::Space);
    }
    std::vector<double> inTime(std::span<const double> times) const override {
        return filled(times.size(), Margin::Time);
    }
    double leastOver(std::span<const Point> /*places*/, std::span<const double> /*times*/) const override {
        return value_;
    }
    void describe(Outcome& /*outcome*/, bool /*allMarks*/) const override {}

private:
    std::vector<double> filled(std::size_t count, Margin margin) const {
        const double other = margin == Margin::Space ? pattern_.period().length() : pattern_.area();
        std::vector<double> values(count, margin == Margin::Neither ? value_ : value_ * other);
        return values;
    }

    const Pattern& pattern_;
    double value_;
};

class ColumnIntensity : public IntensityModel {
public:
    ColumnIntensity(const Request& request, const std::string& column)
        : request_(request), table_(request.cache.provenance().table) {
        if (!table_) {
            throw DataError("This pattern has no columns to take an intensity from.", "intensity");
        }
        column_ = requireColumn(*table_, column, "intensity");
        const IntensityParameters& parameters = intensityParameters();
        const std::string holds =
            request.cache.pattern().hasTimes() ? parameters.columnHolds.choiceIn(request.settings) : "whole";
        holds_ = holds == "space" ? Margin::Space : holds == "time" ? Margin::Time : Margin::Neither;
        if (const std::string other = parameters.timeColumn.valueIn(request.settings);
            holds_ == Margin::Space && !other.empty()) {
            timeColumn_ = requireColumn(*table_, other, parameters.timeColumn.name);
        }
    }

    std::string key() const override {
        return "column " + std::to_string(column_) + " " + std::to_string(int(holds_)) + " " +
               (timeColumn_ ? std::to_string(*timeColumn_) : "") +
               (scalesToCount(request_.settings) ? " scaled" : "");
    }

    std::vector<double> atEvents(Margin margin) const override {
        const Pattern& pattern = request_.cache.pattern();
        if (holds_ == Margin::Neither) {
            if (margin != Margin::Neither && pattern.hasTimes()) {
                throw SettingError("intensity",
                                   "This needs the intensity in space alone or in time alone, and the column "
                                   "is taken to hold the whole intensity. If it holds one of those, say so "
                                   "with intensity-column-holds, or for a planar statistic open the events "
                                   "without their times. Otherwise use kernel, a formula or a raster.");
            }
            return valuesIn(column_, pattern.volume());
        }
        if (margin == Margin::Space) {
            return valuesIn(holds_ == Margin::Space ? std::optional(column_) : std::nullopt, pattern.area());
        }
        if (margin == Margin::Time) {
            return valuesIn(holds_ == Margin::Time ? column_ : timeColumn_, pattern.period().length());
        }
        std::vector<double> values = atEvents(Margin::Space);
        std::ranges::transform(values, atEvents(Margin::Time), values.begin(),
                               [&](double inSpace, double inTime) {
                                   return inSpace > 0 ? inSpace * inTime / double(values.size()) : inSpace;
                               });
        return values;
    }

    std::vector<double> at(std::span<const Event> /*sites*/) const override { refuseOtherSites(); }
    std::vector<double> inSpace(std::span<const Point> /*places*/) const override { refuseOtherSites(); }
    std::vector<double> inTime(std::span<const double> /*times*/) const override { refuseOtherSites(); }
    double leastOver(std::span<const Point> /*places*/, std::span<const double> /*times*/) const override {
        return HUGE_VAL;
    }
    void describe(Outcome& /*outcome*/, bool /*allMarks*/) const override {}

private:
    /// For an intensity over a region of this size. Without a column it is even.
    std::vector<double> valuesIn(std::optional<std::size_t> column, double size) const {
        const std::span<const Event> events = request_.cache.pattern().events();
        const std::vector<double> numbers = column ? readNumbers(*table_, *column) : std::vector<double>();
        std::vector<double> values;
        double estimated = 0; // Σ 1/λ estimates the size without bias
        for (const Event& event : events) {
            values.push_back(column ? numbers[event.row] : double(events.size()) / size);
            estimated += values.back() > 0 ? 1 / values.back() : 0;
        }
        if (scalesToCount(request_.settings)) {
            std::ranges::for_each(values, [&](double& value) { value *= estimated / size; });
        }
        return values;
    }

    [[noreturn]] static void refuseOtherSites() {
        throw SettingError("intensity", "This needs the intensity between the events, and a column gives it "
                                        "only at the events. Use kernel, a formula or a raster.");
    }

    const Request& request_;
    std::shared_ptr<const Table> table_;
    std::size_t column_ = 0;
    Margin holds_ = Margin::Neither;
    std::optional<std::size_t> timeColumn_;
};

} // namespace

std::unique_ptr<IntensityModel> constantIntensity(const Request& request, double value) {
    return std::make_unique<ConstantIntensity>(request.cache.pattern(), value);
}

std::unique_ptr<IntensityModel> columnIntensity(const Request& request, const std::string& column) {
    return std::make_unique<ColumnIntensity>(request, column);
}

std::unique_ptr<IntensityModel> formulaIntensity(const Request& request, const std::string& formula) {
    const auto function = [formula, period = request.cache.pattern().period()]() -> Field::Function {
        return [period, parsed = std::make_shared<Formula>(
                            formula, std::vector<std::string>{"x", "y", "t", "t0", "t1"}, "intensity")](
                   Point place, double time) {
            return (*parsed)(std::array{place.x, place.y, time, period.low, period.high});
        };
    };
    function();
    return fieldIntensity(request, {"formula " + formula, function});
}

} // namespace stipple
