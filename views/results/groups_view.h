#pragma once

#include "core/analysis/parts.h"

#include <QWidget>

#include <memory>

namespace stipple {

/// The mean surface of each group of events, all on one scale.
class GroupsView : public QWidget {
    Q_OBJECT

public:
    explicit GroupsView(QWidget* parent = nullptr);

    /// Null for none.
    void setGroups(const std::shared_ptr<const EventGroups>& part);

signals:
    void membersChosen(const stipple::Ranks& members);
};

} // namespace stipple
