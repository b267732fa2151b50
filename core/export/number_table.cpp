#include "core/export/number_table.h"

#include "core/data/event_order.h"

#include <numeric>

namespace stipple {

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

NumberTable tableOf(const Part& part, const Pattern& pattern, bool diagnostics) {
    return std::visit(
        ForEachKind{[&](const Tabulation& values) { return tableOf(values, diagnostics); },
                    [](const NullDistribution& test) { return tableOf(test); },
                    [&](const ModelFit& fit) { return tableOf(fit.curves.front(), diagnostics); },
                    [&](const EventColumns& events) { return tableOf(events, pattern); },
                    [](const EventGroups& groups) { return tableOf(groups); },
                    [](const Verdicts& verdicts) { return tableOf(verdicts); }},
        part);
}

} // namespace stipple
