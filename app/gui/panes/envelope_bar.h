#pragma once

#include "core/methods/simulation/null_model.h"

#include <QWidget>

class QComboBox;
class QPushButton;

namespace stipple {

class Document;

/// Asks whether the result is real: the null as a question, the kind of envelope, and buttons to run and
/// stop.
class EnvelopeBar : public QWidget {
    Q_OBJECT

public:
    explicit EnvelopeBar(Document& document, QWidget* parent = nullptr);

private:
    struct Null {
        QString label;
        std::string name;
        std::optional<SavedModel> model = {};

        bool operator==(const Null&) const = default;
    };

    std::vector<Null> nullsOnOffer() const;
    void chooseNull(int index);
    void choosePreset(int index);
    void press();
    void refresh();

    Document& document_;
    std::vector<Null> nulls_;
    QComboBox* null_;
    QComboBox* preset_;
    QPushButton* run_;
    QPushButton* remove_;
};

} // namespace stipple
