#pragma once

#include "app/gui/controls/parameter_form.h"

#include <QWidget>

class QBoxLayout;
class QLabel;

namespace stipple {

class Colouring;
class Document;
struct Method;
struct Workspace;

/// What the controls of the chosen finding need to know.
FormContext formContextOf(const Document& document);

/// Connects the form, so that its controls change the settings of the chosen finding.
void connectToSettings(const ParameterForm& form, Document& document);

/// The settings of the chosen finding.
class AnalysisPanel : public QWidget {
    Q_OBJECT

public:
    explicit AnalysisPanel(Workspace& workspace, QWidget* parent = nullptr);

private:
    void refresh();
    void buildForm(const Method& method);

    Document& document_;
    const Colouring& colouring_;
    QLabel* title_;
    QLabel* help_;
    QBoxLayout* formSlot_;
    ParameterForm* form_ = nullptr;
    /// The method that the form was built for, and whether the pattern had times.
    std::pair<const Method*, bool> formFor_;
    ParameterForm* envelopeForm_;
    QWidget* envelopeSection_;
    ParameterForm* localForm_;
    QWidget* localSection_;
};

} // namespace stipple
