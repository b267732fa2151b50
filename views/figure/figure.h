#pragma once

#include "views/figure/keys.h"

#include <QStringList>

#include <map>

namespace stipple {

/// What the user has changed about a figure that is being exported.
struct FigureEdits {
    /// The new wording of each label, by its original wording. A legend's entry whose new wording is empty is
    /// left out.
    std::map<QString, QString> words = {};
    bool legend = true;
    /// In place of the usual ones.
    std::optional<std::vector<double>> contourLevels = {};

    void apply(Scale& scale) const;
    void apply(Keys& keys) const;
    bool operator==(const FigureEdits&) const = default;
};

/// The labels of these scales and keys.
QStringList wordsOf(std::initializer_list<Scale> scales, const Keys& keys);

/// A widget that can also paint itself on a picture or a page, at its present size and without its read-out.
class Figure {
public:
    Figure() = default;
    virtual ~Figure() = default;
    Figure(const Figure&) = delete;
    Figure& operator=(const Figure&) = delete;

    /// Parts that are made of pixels get `scale` pixels for each of the widget's.
    virtual void paintOn(QPainter& painter, double scale) = 0;
    /// The labels that can be edited.
    virtual QStringList words() const = 0;
    /// Empty if it has no contours.
    virtual std::vector<Tick> contourLevels() const { return {}; }
    void setEdits(const FigureEdits& edits);

protected:
    const FigureEdits& edits() const { return edits_; }
    virtual void editsChanged() = 0;

private:
    FigureEdits edits_;
};

} // namespace stipple
