#include "app/gui/docks/job_status.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/inputs.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QDeadlineTimer>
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
    cancel->setToolTip(tr("Stop computing (Esc). Saving and exporting go on."));
    cancel->setShortcut(Qt::Key_Escape);
    QToolButton* stopWriting = toolButton("stop writing", tr("Stop Writing"),
                                          tr("Cancel the saves and exports that are under way."));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(stage);
    row->addWidget(bar);
    row->addWidget(stopWriting);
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
    connect(stopWriting, &QToolButton::clicked, &document.writes(), &WriteQueue::stop);
    connect(
        &document, &Document::progressed, this,
        [=, this, next = QDeadlineTimer(0)](const QString& name, double done, const QString& left) mutable {
            // Without a graphics card, any change costs a copy of the whole window.
            if (isVisible() && !next.hasExpired()) {
                return;
            }
            next.setRemainingTime(400);
            stage->setText(translated(name.toStdString()) + (left.isEmpty() ? left : ", " + left));
            bar->setUpdatesEnabled(false); // or it would have the window drawn before it returns
            bar->setValue(int(100 * done));
            bar->setUpdatesEnabled(true);
        });
    connect(&document, &Document::busyChanged, this, [=, this, &document] {
        // Each new job restarts the delay, so a run of quick previews shows no progress bar.
        document.busy() ? patience->start() : patience->stop();
        stopWriting->setVisible(document.writes().busy());
        cancel->setEnabled(document.computing());
        if (!document.busy()) {
            hide();
            stage->clear();
            bar->reset();
        }
    });
}

} // namespace stipple
