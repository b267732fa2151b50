#include "app/gui/files/import_preview.h"

#include "core/base/error.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QApplication>

#include <numeric>

namespace stipple {

namespace {

/// The question about how to read the file. It has no answers if there is nothing to ask.
DataNote questionOf(const ImportPreview& preview) {
    if (preview.dataset) {
        const auto question = std::ranges::find_if(preview.dataset->notes, &DataNote::isQuestion);
        return question == preview.dataset->notes.end() ? DataNote() : *question;
    }
    DataNote question;
    if (preview.cure == "date-order" || preview.cure == "decimal-mark") {
        question.text = preview.cure == "date-order" ? "In which order are the dates written?"
                                                     : "Which is the decimal mark?";
        for (const Choice& choice : inputParameter(preview.cure).choices) {
            question.remedies.push_back({choice.label, {{preview.cure, choice.name}}});
        }
    }
    return question;
}

} // namespace

ImportPreview ImportPreview::of(Source source, const Task& task) {
    ImportPreview preview;
    preview.source = std::move(source);
    try {
        preview.source.readFiles(task);
        preview.columns = columnsOf(preview.source);
        preview.dataset = std::make_shared<const Dataset>(loadDataset(preview.source, task));
        preview.columns = preview.dataset->rows.columns; // the window may have turned them
        const std::vector<RowProblem>& problems = preview.dataset->rows.problems;
        for (std::size_t row = 0; row < problems.size(); ++row) {
            if (problems[row] != RowProblem::None) {
                preview.skippedRows.push_back(row);
            }
        }
    } catch (const Error& error) {
        preview.problem = error.what();
        preview.cure = error.setting();
    }
    const DataNote question = questionOf(preview);
    preview.question = translated(question.text.substr(0, question.text.find('?') + 1));
    Source known = preview.source;
    // A sample of the rows might not show the order that all of them do.
    if (preview.dataset && preview.dataset->rows.times.order) {
        known.settings.emplace(
            "date-order",
            inputParameter("date-order").choices[std::size_t(*preview.dataset->rows.times.order)].name);
    }
    for (const Remedy& answer : question.remedies) {
        preview.answers.push_back(ReadingPreview::of(known, answer, task));
    }
    // Some of a setting's choices cannot read this file at all, and are not offered.
    std::erase_if(preview.answers,
                  [&](const ReadingPreview& answer) { return !preview.dataset && !answer.dataset; });
    return preview;
}

void ImportModel::setPreview(std::shared_ptr<const ImportPreview> preview, bool skippedOnly) {
    beginResetModel();
    preview_ = std::move(preview);
    skippedOnly_ = skippedOnly;
    order_.resize(preview_->source.table ? preview_->source.table->columns.size() : 0);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_partition(order_, [&](std::size_t column) { return !roleOf(column).isEmpty(); });
    endResetModel();
}

std::optional<std::size_t> ImportModel::columnAt(int column) const {
    column -= preview_->skippedRows.empty() ? 0 : 1;
    return column < 0 ? std::nullopt : std::optional(order_[column]);
}

QString ImportModel::roleOf(std::size_t column) const {
    const Columns& columns = preview_->columns;
    if (column == columns.x || column == columns.y) {
        return column == columns.x ? "x" : "y";
    }
    return std::ranges::count(columns.time, column) > 0 ? tr("time") : QString();
}

int ImportModel::rowCount(const QModelIndex& parent) const {
    if (order_.empty() || parent.isValid()) {
        return 0;
    }
    return int(skippedOnly_ ? preview_->skippedRows.size() : preview_->source.table->rows());
}

int ImportModel::columnCount(const QModelIndex& parent) const {
    return order_.empty() || parent.isValid() ? 0
                                              : int(order_.size()) + (preview_->skippedRows.empty() ? 0 : 1);
}

QVariant ImportModel::data(const QModelIndex& index, int role) const {
    const Table& table = *preview_->source.table;
    const std::size_t row = rowAt(index.row());
    const std::optional<std::size_t> column = columnAt(index.column());
    if (role == Qt::DisplayRole) {
        return column ? QString::fromUtf8(table.columns[*column][row].substr(0, 200)).simplified()
                      : qt(preview_->dataset->rows.whySkipped(table, row));
    }
    if (role == Qt::BackgroundRole) {
        const Inks inks(QApplication::palette());
        if (std::ranges::binary_search(preview_->skippedRows, row)) {
            return blend(inks.paper, inks.above, 0.14);
        }
        return column && !roleOf(*column).isEmpty() ? blend(inks.paper, inks.accent, 0.12) : inks.paper;
    }
    return {};
}

QVariant ImportModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole ||
        section >= (orientation == Qt::Vertical ? rowCount({}) : columnCount({}))) {
        return {};
    }
    const Table& table = *preview_->source.table;
    if (orientation == Qt::Vertical) {
        return table.lines[rowAt(section)];
    }
    const std::optional<std::size_t> column = columnAt(section);
    if (!column) {
        return tr("Skipped because");
    }
    // A header takes "&" for the mark of a shortcut.
    const QString name = qt(table.columnLabel(*column)).left(60).replace('&', "&&");
    return roleOf(*column).isEmpty() ? name : roleOf(*column) + ": " + name;
}

} // namespace stipple
