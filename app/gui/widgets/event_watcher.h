#pragma once

#include <QEvent>
#include <QWidget>

#include <functional>

namespace stipple {

/// Calls back at each event of one type that its parent gets.
class EventWatcher : public QObject {
public:
    EventWatcher(QWidget& widget, QEvent::Type type, std::function<void()> react)
        : QObject(&widget), type_(type), react_(std::move(react)) {
        widget.installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == type_) {
            react_();
        }
        return false;
    }

private:
    QEvent::Type type_;
    std::function<void()> react_;
};

} // namespace stipple
