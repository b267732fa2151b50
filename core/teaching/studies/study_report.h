#pragma once

// What a simulation study or a reproduction has to show.

#include "core/analysis/outcome.h"

#include <filesystem>

namespace stipple {

/// One figure, with the table behind it.
struct Exhibit {
    /// The name of its file.
    std::string name;
    std::string title;
    std::string caption;
    Tabulation result;
};

/// A number from the literature beside ours. A claim in words is 1 if it holds and 0 if not.
struct ComparedFigure {
    std::string source;
    std::string scenario;
    std::string quantity;
    /// NaN where there is none.
    double published;
    double ours;
};

struct StudyReport {
    std::vector<Exhibit> exhibits;
    std::vector<ComparedFigure> figures = {};
    std::vector<std::string> warnings = {};
    /// If set, the normal quantile plot of a cell of the first exhibit, counted row by row.
    std::function<Exhibit(std::size_t)> quantilePlot = {};

    /// Throws SettingError if there is none of that name.
    const Exhibit& exhibit(std::string_view name) const;
    /// As CSV.
    std::string figuresText() const;
    /// A table for each exhibit, and one of the figures if there are any. Throws as requireWritable() does.
    void writeTo(const std::filesystem::path& folder,
                 const std::vector<std::filesystem::path>& inputs = {}) const;
};

/// Other values at the lags of a result.
Tabulation overLagsOf(const Tabulation& like, const std::string& label, const std::string& unit, Grid values);

struct NamedCurve {
    std::string name;
    std::string label;
    Grid values;
};

/// The first is the result's estimate, and the others are drawn with it.
Tabulation curvesOver(Axis axis, const std::string& label, const std::string& unit,
                      std::vector<NamedCurve> curves);

} // namespace stipple
