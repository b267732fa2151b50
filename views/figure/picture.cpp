#include "views/figure/picture.h"

#include "views/scene/box_view.h"

namespace stipple {

QImage pictureOf(const QList<QWidget*>& figures, QSize size, const QString& caption) {
    const QWidget& first = *figures.front();
    QImage picture(size, QImage::Format_RGB32);
    picture.fill(first.palette().color(QPalette::Active, QPalette::Base));
    const int height = size.height() - (caption.isEmpty() ? 0 : 3 * first.fontMetrics().height() / 2);
    const int width = size.width() / int(figures.size());
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    for (int k = 0; k < figures.size(); ++k) {
        // The screen never shows it at this size, since no event is handled before it has its own again.
        QWidget& figure = *figures[k];
        const QSize own = figure.size();
        const QSize least = figure.minimumSize().expandedTo(figure.minimumSizeHint());
        const double enlargement =
            std::max({1.0, double(least.width()) / width, double(least.height()) / height});
        figure.resize(QSize(width, height) * enlargement);
        if (auto* scene = qobject_cast<BoxView*>(&figure)) {
            scene->settle();
        }
        painter.drawPixmap(QRect(k * width, 0, width, height), figure.grab());
        figure.resize(own);
    }
    painter.setFont(first.font());
    painter.setPen(first.palette().color(QPalette::Active, QPalette::Text));
    painter.drawText(QRect(0, height, size.width(), size.height() - height), Qt::AlignCenter, caption);
    return picture;
}

} // namespace stipple
