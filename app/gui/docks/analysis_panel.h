#pragma once

#include <QWidget>

class QBoxLayout;
class QLabel;

namespace stipple {

class Document;
class Notice;
class ParameterForm;
class MethodChooser;
struct Method;

/// The choice of statistic, its settings, and the warnings that they give rise to.
class AnalysisPanel : public QWidget {
    Q_OBJECT

public:
    explicit AnalysisPanel(Document& document, QWidget* parent = nullptr);

private:
    void refresh();
    void buildForm(const Method& method);

    Document& document_;
    MethodChooser* chooser_;
    QLabel* help_;
    QBoxLayout* formSlot_;
    ParameterForm* form_ = nullptr;
    const Method* formFor_ = nullptr;
    ParameterForm* envelopeForm_;
    QWidget* envelopeSection_;
    Notice* warnings_;
    ParameterForm* localForm_;
    QWidget* localSection_;
    /// Whether that pattern had times, and was on the sphere.
    std::optional<std::pair<bool, bool>> offeredFor_;
};

} // namespace stipple
