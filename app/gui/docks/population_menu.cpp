#include "app/gui/docks/population_menu.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/dialogs.h"
#include "core/base/error.h"
#include "core/data/pattern_cache.h"
#include "core/io/readers/population_reader.h"
#include "core/io/table.h"
#include "core/io/text/coordinate_text.h"
#include "views/figure/text.h"

#include <QApplication>
#include <QInputDialog>
#include <QMenu>

namespace stipple {
namespace {

QString populationWords(const char* text) {
    return QCoreApplication::translate("PopulationMenu", text);
}

/// Asks which column holds the people. Returns nothing if the user cancels.
std::optional<std::string> columnOfPeople(QWidget* parent, const PopulationMap& map) {
    try {
        return populationColumn(map, "", "").name;
    } catch (const DataError&) {
        QStringList names;
        std::ranges::for_each(map.columns,
                              [&](const PopulationMap::Column& column) { names << qt(column.name); });
        bool chosen = false;
        const QString name = QInputDialog::getItem(
            parent, populationWords("Population"),
            populationWords("Which column holds the number of people?"), names, 0, false, &chosen);
        return chosen ? std::optional(name.toStdString()) : std::nullopt;
    }
}

void listOwnColumns(QMenu& menu, Document& document) {
    menu.clear();
    const Provenance& provenance = document.dataset()->cache->provenance();
    const Table& table = *provenance.table;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        if (std::ranges::count(provenance.coordinateColumns, column) == 0 &&
            table.columns[column].mostly(parseEitherNumber)) {
            menu.addAction(buttonText(qt(table.columnLabel(column))), &document,
                           [&document, name = table.referenceTo(column)] {
                               document.setInputs({{"population", ""}, {"population-column", name}});
                           });
        }
    }
    menu.setEnabled(!menu.isEmpty());
}

} // namespace

void askForPopulation(QWidget* parent, Document& document) {
    const std::optional<InputFile> file = askForFile(
        parent, populationWords("Open the Population: a Raster, or Polygons or Points with Counts"));
    if (!file) {
        return;
    }
    document.read([parent, &document, file](const Task& task) -> JobLane::Delivery {
        return [parent, &document, file,
                map = std::make_shared<const PopulationMap>(readPopulation(*file, task))] {
            if (const std::optional<std::string> column = columnOfPeople(parent, *map)) {
                document.revise([=](const Dataset& dataset) {
                    Source source = dataset.source;
                    source.set("population-column", *column);
                    source.population = file;
                    source.populationMap = map;
                    return source;
                });
            }
        };
    });
}

void addPopulationMenu(QMenu& menu, Document& document) {
    QMenu* own = menu.addMenu(populationWords("&Population at Risk"));
    own->addAction(populationWords("From a &File…"), &document,
                   [&] { askForPopulation(QApplication::activeWindow(), document); })
        ->setObjectName("open population");
    QMenu* columns = own->addMenu(populationWords("From a &Column of the Events"));
    QAction* remove = own->addAction(populationWords("&Remove"), &document, [&] {
        document.setInputs({{"population", ""}, {"population-column", ""}});
    });
    QObject::connect(own, &QMenu::aboutToShow, &document, [=, &document] {
        const Source& source = document.dataset()->source;
        remove->setEnabled(source.population || !source.get("population-column").empty());
        listOwnColumns(*columns, document);
    });
}

} // namespace stipple
