#include "core/export/number_table.h"

#include "core/data/event_order.h"

#include <numeric>

namespace stipple {

namespace {

/// Writes the column as dates, if the pattern's times stand for dates.
void writeAsDates(NumberColumn& column, const Pattern& pattern) {
    const std::optional<Calendar>& calendar = pattern.units().calendar;
    for (std::size_t k = 0; calendar && k < column.values.size(); ++k) {
        column.texts.push_back(k > 0 && column.values[k] == column.values[k - 1]
                                   ? column.texts.back()
                                   : isoText(std::round(calendar->stampAt(column.values[k])), true));
    }
}

} // namespace

const NumberColumn* NumberTable::find(std::string_view name) const {
    const auto found = std::ranges::find(columns, name, &NumberColumn::name);
    return found == columns.end() ? nullptr : &*found;
}

NumberTable tableOf(const Tabulation& values, bool diagnostics) {
    NumberTable table{{}, values.axes.size()};
    for (std::size_t axis = 0; axis < values.axes.size(); ++axis) {
        const Axis& along = values.axes[axis];
        std::vector<double> positions(values.estimate().values().size());
        for (std::size_t cell = 0; cell < positions.size(); ++cell) {
            positions[cell] = values.positionOf(cell, axis);
        }
        table.columns.push_back({along.name, along.label, along.unit, std::move(positions), along.calendar});
    }
    for (const Layer& layer : values.layers) {
        if (diagnostics || layer.role != Layer::Role::Diagnostic) {
            table.columns.push_back({layer.name,
                                     layer.label,
                                     layer.unit,
                                     {layer.values.values().begin(), layer.values.values().end()}});
        }
    }
    return table;
}

NumberTable tableOf(const NullDistribution& test) {
    std::vector<double> numbers(test.simulated.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    return {{{"permutation", "Permutation", "", numbers}, {"estimate", test.label, "", test.simulated}}, 1};
}

NumberTable tableOf(const EventColumns& events, const Pattern& pattern) {
    const std::vector<std::size_t> order = inOrderOfRows(pattern, events.ranks);
    const auto inOrder = [&](const auto& valueOf) {
        std::vector<double> values(order.size());
        std::ranges::transform(order, values.begin(), valueOf);
        return values;
    };
    NumberTable table{{{"event", "Event", "",
                        inOrder([&](std::size_t k) { return pattern.events()[events.ranks[k]].row + 1; })}},
                      1};
    for (const EventColumns::Column& column : events.columns) {
        table.columns.push_back(
            {column.name, column.label, "", inOrder([&](std::size_t k) { return column.values[k]; })});
    }
    return table;
}

NumberTable tableOf(const EventGroups& groups) {
    NumberTable all;
    for (std::size_t group = 0; group < groups.groups.size(); ++group) {
        NumberTable own = tableOf(groups.groups[group].mean);
        own.columns.insert(own.columns.begin(),
                           {"group", "Group", "", std::vector(own.rows(), double(group + 1))});
        if (group == 0) {
            all = {own.columns, own.keys + 1};
            continue;
        }
        for (std::size_t column = 0; column < own.columns.size(); ++column) {
            std::ranges::copy(own.columns[column].values, std::back_inserter(all.columns[column].values));
        }
    }
    return all;
}

NumberTable tableOf(const Verdicts& verdicts) {
    NumberTable table{{{"question", "Question", "", {}}, {"p_value", "p-value", "", {}}}, 1};
    for (const Verdicts::Item& item : verdicts.items) {
        const auto p = std::ranges::find(item.figures, table.columns[1].name, &Figures::value_type::first);
        table.columns[0].values.push_back(double(table.rows() + 1));
        table.columns[1].values.push_back(p == item.figures.end() ? undefined : p->second);
    }
    return table;
}

NumberTable tableOf(const std::vector<ModelFit::Term>& terms) {
    using Term = ModelFit::Term;
    NumberTable table{{{"term", "Term", "", std::vector(terms.size(), undefined)}}, 1};
    std::ranges::transform(terms, std::back_inserter(table.columns[0].texts), &Term::name);
    for (const auto& [name, label, figure] : {std::tuple{"estimate", "Estimate", &Term::estimate},
                                              {"standard_error", "Standard error", &Term::standardError},
                                              {"lower", "95% from", &Term::lower},
                                              {"upper", "95% to", &Term::upper},
                                              {"robust_error", "Error if clustered", &Term::robustError}}) {
        std::ranges::transform(
            terms, std::back_inserter(table.columns.emplace_back(NumberColumn{name, label, "", {}}).values),
            figure);
    }
    return table;
}

NumberTable tableOf(const Clusters& clusters, const Pattern& pattern) {
    using Cluster = Clusters::Cluster;
    NumberTable table{{}, 1};
    const auto add = [&](const char* name, const char* label, const auto& valueOf) -> NumberColumn& {
        NumberColumn& column = table.columns.emplace_back(NumberColumn{name, label, "", {}});
        std::ranges::for_each(clusters.items, [&](const Cluster& cluster) {
            column.values.push_back(std::invoke(valueOf, cluster));
        });
        return column;
    };
    add("cluster", "Cluster",
        [&](const Cluster& cluster) { return double(&cluster - clusters.items.data() + 1); });
    add("x", "x", [](const Cluster& cluster) { return cluster.centreInFile.x; });
    add("y", "y", [](const Cluster& cluster) { return cluster.centreInFile.y; });
    add("radius", "Radius", &Cluster::radius).unit = pattern.units().length;
    writeAsDates(
        add("start", "Start",
            [&](const Cluster& cluster) { return pattern.hasTimes() ? cluster.times.low : undefined; }),
        pattern);
    writeAsDates(
        add("end", "End",
            [&](const Cluster& cluster) { return pattern.hasTimes() ? cluster.lastTime : undefined; }),
        pattern);
    add("observed", "Observed", &Cluster::observed);
    add("expected", "Expected", &Cluster::expected);
    add("statistic", "Log likelihood ratio", &Cluster::statistic);
    add("p_value", "p-value", &Cluster::pValue);
    add("ratio", "Observed over expected",
        [](const Cluster& cluster) { return cluster.observed / cluster.expected; });
    std::ranges::transform(
        clusters.items,
        std::back_inserter(add("where", "Where", [](const Cluster& /*cluster*/) { return undefined; }).texts),
        &Cluster::where);
    return table;
}

NumberTable tableOf(const FieldSeries& series, const Pattern& pattern, std::optional<std::size_t> onlySlice) {
    const std::size_t keys = series.times.empty() ? 2 : 3;
    NumberTable table{{{"x", "x", "", {}}, {"y", "y", "", {}}, {"t", "Time", pattern.units().time, {}}},
                      keys};
    table.columns.resize(keys);
    std::ranges::transform(series.slices.front().layers, std::back_inserter(table.columns),
                           [](const Layer& layer) {
                               return NumberColumn{layer.name, layer.label, layer.unit, {}};
                           });
    const auto addRow = [&](const Event& at, const auto& valueOf) {
        const std::array where{at.place.x, at.place.y, at.time};
        for (std::size_t k = 0; k < table.columns.size(); ++k) {
            table.columns[k].values.push_back(k < keys ? where.at(k) : valueOf(k - keys));
        }
    };
    for (std::size_t site = 0; site < series.sites.size(); ++site) {
        addRow(series.sites[site], [&](std::size_t layer) { return series.atSites[layer][site]; });
    }
    for (std::size_t slice = 0; series.sites.empty() && slice < series.slices.size(); ++slice) {
        for (std::size_t cell = 0; slice == onlySlice.value_or(slice) && cell < series.placesInFile.size();
             ++cell) {
            if (!std::isnan(series.placesInFile[cell].x)) {
                addRow({series.placesInFile[cell], series.times.empty() ? 0 : series.times[slice]},
                       [&](std::size_t layer) {
                           return series.slices[slice].layers[layer].values.values()[cell];
                       });
            }
        }
    }
    if (keys == 3) {
        writeAsDates(table.columns[2], pattern);
    }
    return table;
}

NumberTable tableOf(const Part& part, const Pattern& pattern, bool diagnostics) {
    return std::visit(ForEachKind{[&](const Tabulation& values) { return tableOf(values, diagnostics); },
                                  [](const NullDistribution& test) { return tableOf(test); },
                                  [&](const ModelFit& fit) {
                                      return fit.coefficients.empty()
                                                 ? tableOf(fit.terms)
                                                 : tableOf(fit.curves.front(), diagnostics);
                                  },
                                  [&](const EventColumns& events) { return tableOf(events, pattern); },
                                  [](const EventGroups& groups) { return tableOf(groups); },
                                  [](const Verdicts& verdicts) { return tableOf(verdicts); },
                                  [&](const Clusters& clusters) { return tableOf(clusters, pattern); },
                                  [&](const FieldSeries& series) { return tableOf(series, pattern); }},
                      part);
}

} // namespace stipple
