#include "app/gui/docks/job_status.h"

#include "app/gui/state/document.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace stipple {

JobStatus::JobStatus(Document& document, QWidget* parent) : QWidget(parent) {
    auto* stage = new QLabel;
    auto* bar = new QProgressBar;
    bar->setAccessibleName(tr("Progress"));
    bar->setFixedSize(160, fontMetrics().height());
    bar->setTextVisible(false);
    auto* cancel = new QToolButton;
    cancel->setObjectName("cancel");
    cancel->setText(tr("Cancel"));
    cancel->setToolTip(tr("Stop the work (Esc)"));
    cancel->setShortcut(Qt::Key_Escape);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(stage);
    row->addWidget(bar);
    row->addWidget(cancel);
    QSizePolicy policy = sizePolicy();
    policy.setRetainSizeWhenHidden(true); // or the status bar would change height
    setSizePolicy(policy);
    hide();

    auto* patience = new QTimer(this);
    patience->setSingleShot(true);
    patience->setInterval(300);
    connect(patience, &QTimer::timeout, this, &QWidget::show);
    connect(cancel, &QToolButton::clicked, &document, &Document::cancel);
    connect(&document, &Document::progressed, this, [=](const QString& name, double done) {
        stage->setText(translated(name.toStdString()));
        bar->setRange(0, 100);
        bar->setValue(int(100 * done));
    });
    connect(&document, &Document::busyChanged, this, [=, this, &document] {
        // Each new job starts the wait again, so a run of quick previews shows nothing.
        document.busy() ? patience->start() : patience->stop();
        if (!document.busy()) {
            hide();
            stage->clear();
            bar->setRange(0, 0);
        }
    });
}

} // namespace stipple
