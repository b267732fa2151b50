#pragma once

#include <QTabWidget>

namespace stipple {

class Document;

/// The views of the current pattern.
class EventsPane : public QTabWidget {
    Q_OBJECT

public:
    explicit EventsPane(Document& document, QWidget* parent = nullptr);
};

} // namespace stipple
