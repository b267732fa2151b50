#pragma once

#include <QWidget>

namespace stipple {

class Document;

/// Progress and a Cancel button, for jobs that take long enough to be noticed.
class JobStatus : public QWidget {
    Q_OBJECT

public:
    explicit JobStatus(Document& document, QWidget* parent = nullptr);
};

} // namespace stipple
