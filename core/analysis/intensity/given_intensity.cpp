#include "core/analysis/intensity/given_intensity.h"

#include "core/analysis/georeference.h"
#include "core/analysis/intensity/intensity_parameters.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/formula.h"
#include "core/base/parallel.h"
#include "core/base/quadrature.h"
#include "core/base/text.h"
#include "core/geometry/window_integrals.h"
#include "core/io/gis/raster.h"
#include "core/io/text/number_column.h"

#include <numeric>

namespace stipple {
namespace {

bool scalesToCount(const Request& request) {
    return intensityParameters().scaling.choiceIn(request.settings) == "count";
}

/// A function of place and time, whose margins are found by quadrature.
struct Field {
    using Function = std::function<double(Point, double)>;

    std::string key;
    /// Makes a copy for one thread.
    std::function<Function()> function;
    /// Moves places into the function's coordinates.
    std::function<void(std::span<Point>)> convert = [](std::span<Point> /*places*/) {};
    /// It is smooth within each of so many equal parts of the period.
    int panels = 32;
};

class FieldIntensity : public IntensityModel {
public:
    FieldIntensity(const Request& request, Field field) : request_(request), field_(std::move(field)) {
        if (scalesToCount(request)) {
            const double total = *request.study.memo().get(field_.key + " integral", [&] {
                const WindowRule rule = windowRule(pattern().window());
                return std::inner_product(rule.weights.begin(), rule.weights.end(),
                                          FieldIntensity::inSpace(rule.places).begin(), 0.0);
            });
            if (!(total > 0 && std::isfinite(total))) {
                throw DataError("The intensity cannot be scaled, because its integral over the window and "
                                "period is not a positive number. Check that it covers the window.",
                                "intensity");
            }
            scale_ = double(pattern().events().size()) / total;
        }
    }

    std::string key() const override { return field_.key + " × " + exactText(scale_); }

    std::vector<double> atEvents(Margin margin) const override {
        const std::span<const Event> events = pattern().events();
        if (margin != Margin::Neither) {
            return margin == Margin::Space ? inSpace(placesOf(events)) : inTime(timesOf(events));
        }
        const std::vector<Point> places = converted(placesOf(events));
        return tabulate(events.size(), [&](const Field::Function& at, std::size_t k) {
            return at(places[k], events[k].time);
        });
    }

    std::vector<double> inSpace(std::span<const Point> places) const override {
        const std::vector<Point> sites = converted(places);
        return tabulate(sites.size(), [&](const Field::Function& at, std::size_t k) {
            double sum = 0;
            forEachNode(pattern().period().low, pattern().period().high, field_.panels,
                        [&](double time, double weight) { sum += weight * at(sites[k], time); });
            return sum;
        });
    }

    std::vector<double> inTime(std::span<const double> times) const override {
        const WindowRule rule = windowRule(pattern().window());
        const std::vector<Point> sites = converted(rule.places);
        return tabulate(times.size(), [&](const Field::Function& at, std::size_t k) {
            double sum = 0;
            for (std::size_t node = 0; node < sites.size(); ++node) {
                sum += rule.weights[node] * at(sites[node], times[k]);
            }
            return sum;
        });
    }

    double leastOver(std::span<const Point> places, std::span<const double> times) const override {
        const std::vector<Point> sites = converted(places);
        return rangeOf(tabulate(sites.size() * times.size(),
                                [&](const Field::Function& at, std::size_t k) {
                                    return at(sites[k / times.size()], times[k % times.size()]);
                                }))
            .low;
    }

    void describe(Result& /*result*/, bool /*allMarks*/) const override {}

private:
    const Pattern& pattern() const { return request_.study.pattern(); }

    std::vector<Point> converted(std::span<const Point> places) const {
        std::vector<Point> sites(places.begin(), places.end());
        field_.convert(sites);
        return sites;
    }

    std::vector<double>
    tabulate(std::size_t count,
             const std::function<double(const Field::Function&, std::size_t)>& value) const {
        std::vector<double> values(count);
        constexpr std::size_t parts = 16; // each parses a formula anew
        forEachRange(parts, [&](std::size_t begin, std::size_t end) {
            const Field::Function function = field_.function();
            for (std::size_t k = count * begin / parts; k < count * end / parts; ++k) {
                request_.task.check();
                values[k] = scale_ * value(function, k);
            }
        });
        return values;
    }

    const Request& request_;
    Field field_;
    double scale_ = 1;
};

class ConstantIntensity : public IntensityModel {
public:
    ConstantIntensity(const Pattern& pattern, double value) : pattern_(pattern), value_(value) {}

    std::string key() const override { return exactText(value_); }

    std::vector<double> atEvents(Margin margin) const override {
        return filled(pattern_.events().size(), margin);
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
    void describe(Result& /*result*/, bool /*allMarks*/) const override {}

private:
    std::vector<double> filled(std::size_t count, Margin margin) const {
        const double other = margin == Margin::Space ? pattern_.period().length() : pattern_.window().area();
        std::vector<double> values(count, margin == Margin::Neither ? value_ : value_ * other);
        return values;
    }

    const Pattern& pattern_;
    double value_;
};

class ColumnIntensity : public IntensityModel {
public:
    ColumnIntensity(const Request& request, const std::string& column)
        : request_(request), table_(request.study.provenance().table) {
        if (!table_) {
            throw DataError("This pattern has no columns to take an intensity from.", "intensity");
        }
        column_ = requireColumn(*table_, column, "intensity");
    }

    std::string key() const override {
        return "column " + std::to_string(column_) + (scalesToCount(request_) ? " scaled" : "");
    }

    std::vector<double> atEvents(Margin margin) const override {
        if (margin != Margin::Neither) {
            refuseMargins();
        }
        const Pattern& pattern = request_.study.pattern();
        const std::vector<double> numbers = readNumbers(*table_, column_);
        std::vector<double> values;
        double volume = 0; // Σ 1/λ estimates it without bias
        for (const Event& event : pattern.events()) {
            values.push_back(numbers[event.row]);
            volume += values.back() > 0 ? 1 / values.back() : 0;
        }
        if (scalesToCount(request_)) {
            std::ranges::for_each(values, [&](double& value) { value *= volume / pattern.volume(); });
        }
        return values;
    }

    std::vector<double> inSpace(std::span<const Point> /*places*/) const override { refuseMargins(); }
    std::vector<double> inTime(std::span<const double> /*times*/) const override { refuseMargins(); }
    double leastOver(std::span<const Point> /*places*/, std::span<const double> /*times*/) const override {
        return HUGE_VAL;
    }
    void describe(Result& /*result*/, bool /*allMarks*/) const override {}

private:
    [[noreturn]] static void refuseMargins() {
        throw SettingError("intensity",
                           "This statistic needs the intensity in space alone or in time alone, and a column "
                           "does not give that. Use kernel, a formula or a raster.");
    }

    const Request& request_;
    std::shared_ptr<const Table> table_;
    std::size_t column_ = 0;
};

} // namespace

std::unique_ptr<IntensityModel> constantIntensity(const Request& request, double value) {
    return std::make_unique<ConstantIntensity>(request.study.pattern(), value);
}

std::unique_ptr<IntensityModel> columnIntensity(const Request& request, const std::string& column) {
    return std::make_unique<ColumnIntensity>(request, column);
}

std::unique_ptr<IntensityModel> formulaIntensity(const Request& request, const std::string& formula) {
    const auto function = [formula, period = request.study.pattern().period()]() -> Field::Function {
        return [period, parsed = std::make_shared<Formula>(
                            formula, std::vector<std::string>{"x", "y", "t", "t0", "t1"}, "intensity")](
                   Point place, double time) {
            return (*parsed)(std::array{place.x, place.y, time, period.low, period.high});
        };
    };
    function();
    return std::make_unique<FieldIntensity>(request, Field{"formula " + formula, function});
}

std::unique_ptr<IntensityModel> rasterIntensity(const Request& request, const std::string& path) {
    std::error_code missing;
    const std::string key =
        "raster " + path + " " +
        std::to_string(std::filesystem::last_write_time(path, missing).time_since_epoch().count());
    const std::shared_ptr<const Raster> raster =
        request.study.memo().get(key, [&] { return Raster({path}, request.task); });
    const auto function = [raster, period = request.study.pattern().period()]() -> Field::Function {
        return [=](Point place, double time) {
            const double value =
                raster->at(place, std::min(std::size_t(period.share(time) * double(raster->bands())),
                                           raster->bands() - 1));
            return std::isnan(value) ? 0 : value;
        };
    };
    const auto convert = [&request, raster](std::span<Point> places) {
        if (const std::shared_ptr<const Georeference>& reference = request.study.provenance().georeference) {
            std::ranges::for_each(places, [&](Point& place) { place = 1 / reference->scale * place; });
            const std::optional<Crs> own = raster->crs().empty() ? std::nullopt : Crs::parse(raster->crs());
            transform(places, reference->plane, own.value_or(reference->source), request.task);
        }
    };
    return std::make_unique<FieldIntensity>(request, Field{key, function, convert, int(raster->bands())});
}

} // namespace stipple
