#include "views/results/groups_view.h"

#include "views/results/heat_map_view.h"

#include <QGridLayout>
#include <QToolButton>

namespace stipple {

GroupsView::GroupsView(QWidget* parent) : QWidget(parent) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 4, 0, 0);
    grid->setSpacing(0);
}

void GroupsView::setGroups(const std::shared_ptr<const EventGroups>& part) {
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    auto& grid = *qobject_cast<QGridLayout*>(layout());
    for (int group = 0; part && group < std::ssize(part->groups); ++group) {
        const EventGroups::Group& own = part->groups[group];
        auto* title = new QToolButton;
        title->setText(tr("Group %1: %L2 events").arg(group + 1).arg(own.members.size()));
        title->setProperty("labelsFigure", true);
        title->setToolTip(tr("Select its events"));
        auto* map = new HeatMapView;
        map->setMinimumHeight(200);
        map->setSurface(std::make_shared<const ShownSurface>(
            std::shared_ptr<const Tabulation>(part, &own.mean), "ratio"));
        grid.addWidget(title, group / 2 * 2, group % 2, Qt::AlignHCenter);
        grid.addWidget(map, group / 2 * 2 + 1, group % 2);
        connect(title, &QToolButton::clicked, this,
                [=, this] { emit membersChosen(part->groups[group].members); });
    }
}

} // namespace stipple
