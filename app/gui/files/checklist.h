#pragma once

#include <QWidget>

class QListWidget;

namespace stipple {

/// Items to tick, with buttons for all and for none.
class Checklist : public QWidget {
    Q_OBJECT

public:
    explicit Checklist(const QString& name, QWidget* parent = nullptr);

    void setItems(const QStringList& items, const std::vector<bool>& ticks);
    std::vector<int> ticked() const;

signals:
    void changed();

private:
    QListWidget* list_;
};

} // namespace stipple
