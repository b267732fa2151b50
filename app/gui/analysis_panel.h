#pragma once

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;

namespace stipple {

class Document;
class Notice;
class ParameterForm;
struct Statistic;

/// The choice of statistic, its settings, and the warnings that they give rise to.
class AnalysisPanel : public QWidget {
    Q_OBJECT

public:
    explicit AnalysisPanel(Document& document, QWidget* parent = nullptr);

private:
    void refresh();
    void buildForm(const Statistic& statistic);

    Document& document_;
    QComboBox* chooser_;
    QLabel* help_;
    QBoxLayout* formSlot_;
    ParameterForm* form_ = nullptr;
    const Statistic* formFor_ = nullptr;
    ParameterForm* envelopeForm_;
    QWidget* envelopeSection_;
    Notice* warnings_;
};

} // namespace stipple
