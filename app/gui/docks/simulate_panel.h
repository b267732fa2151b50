#pragma once

#include "core/methods/models/model.h"

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;
class QPushButton;
class QSpinBox;

namespace stipple {

class Document;
class Notice;
class ParameterForm;
struct FormContext;

/// Starts simulated patterns, and changes the model, settings and seed of the current one.
class SimulatePanel : public QWidget {
    Q_OBJECT

public:
    explicit SimulatePanel(Document& document, QWidget* parent = nullptr);

    /// Adds a pattern in the window and period of the current one, or without one in the unit cube.
    void startNew(bool inUnitCube = false);

    void newSeed();

    // These serve controls of the model's settings outside this panel.
    const Recipe& wanted() const { return wanted_; }
    FormContext formContext() const;
    void edit(const QString& name, const QString& value);

signals:
    void studyWanted();

private:
    QWidget* makeWorkbench();
    void follow();
    void chooseModel(const Model& model);
    void choosePreset(int index);
    void rerun();
    void saveSettings();
    void display();

    Document& document_;
    /// The recipe that the controls show. The pattern differs from it during a simulation, and after a failed
    /// one.
    Recipe wanted_;
    QPushButton* here_;
    QWidget* workbench_ = nullptr;
    QComboBox* models_;
    QLabel* help_;
    QComboBox* presets_;
    QSpinBox* seed_;
    Notice* unapplied_;
    bool applied_ = true;
    QBoxLayout* formSlot_;
    ParameterForm* form_ = nullptr;
    const Model* formFor_ = nullptr;
};

} // namespace stipple
