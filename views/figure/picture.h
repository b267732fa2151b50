#pragma once

#include <QImage>
#include <QWidget>

namespace stipple {

/// The figures side by side, as they now are but laid out for this size, over a line of text if there is one.
QImage pictureOf(const QList<QWidget*>& figures, QSize size, const QString& caption = {});

} // namespace stipple
