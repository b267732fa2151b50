#include "app/gui/widgets/notes_badge.h"

#include "app/gui/widgets/icons.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QFrame>
#include <QPushButton>
#include <QScreen>

namespace stipple {

NotesBadge::NotesBadge(QWidget* parent) : QToolButton(parent) {
    setIcon(iconNamed("exclamation-triangle-fill", 0xd09400));
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    setToolTip(tr("Show the notes and warnings."));
    connect(this, &QToolButton::clicked, this, &NotesBadge::showNotes);
    hide();
}

void NotesBadge::setNotes(std::vector<DataNote> notes) {
    notes_ = std::move(notes);
    const auto questions = std::ranges::count_if(notes_, &DataNote::isQuestion);
    setText(questions > 0        ? (questions == 1 ? tr("1 question") : tr("%1 questions").arg(questions))
            : notes_.size() == 1 ? tr("1 note")
                                 : tr("%1 notes").arg(notes_.size()));
    setVisible(!notes_.empty());
}

void NotesBadge::setWarnings(const std::vector<std::string>& warnings) {
    std::vector<DataNote> notes;
    std::ranges::transform(warnings, std::back_inserter(notes),
                           [](const std::string& text) { return DataNote{text}; });
    setNotes(std::move(notes));
}

void NotesBadge::showNotes() {
    auto* popup = new QFrame(this, Qt::Popup);
    popup->setAttribute(Qt::WA_DeleteOnClose);
    popup->setFrameShape(QFrame::StyledPanel);
    auto* list = new QWidget;
    auto* column = new QVBoxLayout(list);
    for (const DataNote& note : notes_) {
        auto* notice = new Notice;
        column->addWidget(notice);
        notice->setMessage(qt(note.text));
        for (const Remedy& remedy : note.remedies) {
            // An answer's text includes the user's own column names, which may be long, and a button does not
            // wrap.
            auto* button = new QPushButton(note.isQuestion ? buttonText(qt(remedy.label)).replace(". ", "\n")
                                                           : translated(remedy.label));
            button->setObjectName("remedy " + qt(remedy.changes.begin()->first));
            column->addWidget(button, 0, Qt::AlignLeft);
            connect(button, &QPushButton::clicked, this, [=, this] {
                popup->close();
                emit remedyChosen(remedy.changes);
            });
        }
    }
    stack(popup, {scrolling(list)});
    const QRect room = screen()->availableGeometry();
    const int wide = 68 * fontMetrics().averageCharWidth();
    QRect place(mapToGlobal(rect().bottomLeft()),
                QSize(wide, std::min(list->heightForWidth(wide - 4) + 6, 2 * room.height() / 3)));
    place.moveRight(std::min(place.right(), room.right()));
    if (place.bottom() > room.bottom()) {
        place.moveBottom(std::max(mapToGlobal(QPoint()).y(), room.top() + place.height()));
    }
    popup->setGeometry(place);
    popup->show();
}

} // namespace stipple
