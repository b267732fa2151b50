#pragma once

#include "app/gui/files/import_preview.h"
#include "app/gui/state/job_lane.h"

#include <QDialog>

class QCheckBox;
class QLabel;
class QTableView;

namespace stipple {

class ColumnChooser;
class MapView;
class Notice;
class ParameterForm;

/// Previews how a file will be read, and lets the user change every guess before it is opened.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    ImportDialog(Source source, QWidget* parent);

    /// Null while it is being worked out, or if there is a problem.
    std::shared_ptr<const Dataset> dataset() const { return reading_.busy() ? nullptr : preview_->dataset; }

private:
    QWidget* makeSettings();
    void change(const Settings& changes);
    void read();
    void showPreview();
    void showRows();

    Source source_;
    std::shared_ptr<const ImportPreview> preview_ = std::make_shared<const ImportPreview>();
    ColumnChooser* columns_;
    ParameterForm* form_;
    QPushButton* window_;
    ImportModel* model_;
    QTableView* rows_;
    MapView* map_;
    QLabel* summary_;
    QCheckBox* skippedOnly_;
    Notice* problem_;
    Notice* warnings_;
    ReadingCards* cards_;
    /// The latest change was a click on one of the cards.
    bool answered_ = false;
    QPushButton* open_ = nullptr;
    JobLane reading_;
};

} // namespace stipple
