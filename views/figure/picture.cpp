#include "views/figure/picture.h"

#include "views/figure/figure.h"

#include <QBuffer>
#include <QLabel>
#include <QPainter>
#include <QPdfWriter>
#include <QScrollArea>
#include <QSvgGenerator>

namespace stipple {
namespace {

/// For a page of the window, paints the figures and their labels, and leaves the controls out.
void paintWidget(QPainter& painter, QWidget& widget, double scale) {
    painter.save();
    painter.setFont(widget.font());
    painter.setPen(widget.palette().color(QPalette::Active, QPalette::Text));
    if (auto* figure = dynamic_cast<Figure*>(&widget)) {
        figure->paintOn(painter, scale);
    } else if (qobject_cast<QLabel*>(&widget) != nullptr || widget.property("labelsFigure").toBool()) {
        painter.drawText(widget.contentsRect(), Qt::AlignVCenter | Qt::TextWordWrap,
                         widget.property("text").toString());
    } else if (widget.inherits("QAbstractItemView")) {
        painter.drawPixmap(widget.rect(), widget.grab());
    } else {
        for (QWidget* part : widget.findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
            if (part->isVisible()) {
                painter.translate(part->pos());
                paintWidget(painter, *part, scale);
                painter.translate(-part->pos());
            }
        }
    }
    painter.restore();
}

} // namespace

std::vector<Figure*> figuresIn(QWidget& widget) {
    std::vector<Figure*> figures;
    for (QWidget* each : QList{&widget} + widget.findChildren<QWidget*>()) {
        if (auto* figure = dynamic_cast<Figure*>(each);
            figure != nullptr && (each == &widget || each->isVisibleTo(&widget))) {
            figures.push_back(figure);
        }
    }
    return figures;
}

void Picture::paint(QPainter& painter, double scale) const {
    const QWidget& first = *figures.front();
    const bool recoloured =
        palette && palette->color(QPalette::Base) != first.palette().color(QPalette::Base);
    const auto recolour = [&](const QPalette& colours) {
        for (int k = 0; recoloured && k < figures.size(); ++k) {
            figures[k]->setPalette(colours);
        }
    };
    recolour(palette.value_or(QPalette()));
    painter.fillRect(QRect({}, size), first.palette().color(QPalette::Active, QPalette::Base));
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    QFont heading = first.font();
    heading.setBold(true);
    heading.setPointSizeF(1.15 * heading.pointSizeF());
    QRect titleRect = QFontMetrics(heading).boundingRect(QRect(8, 8, size.width() - 16, size.height() / 3),
                                                         Qt::TextWordWrap, title);
    const int top = title.isEmpty() ? 0 : std::min(titleRect.bottom(), size.height() / 3);
    titleRect.setWidth(size.width() - 16);
    const QSize each(size.width() / int(figures.size()),
                     size.height() - top - (caption.isEmpty() ? 0 : 3 * first.fontMetrics().height() / 2));
    for (int k = 0; k < figures.size(); ++k) {
        auto* area = qobject_cast<QScrollArea*>(figures[k]);
        QWidget& figure = area ? *area->widget() : *figures[k];
        // The figure is resized only for this painting. The screen never shows that, since no event is
        // handled before its size is restored.
        const QSize own = figure.size();
        const QSize least = figure.minimumSize().expandedTo(figure.minimumSizeHint());
        const double enlargement =
            std::max({1.0, double(least.width()) / each.width(), double(least.height()) / each.height()});
        figure.resize(each * enlargement);
        painter.save();
        painter.translate(k * each.width(), top);
        painter.scale(1 / enlargement, 1 / enlargement);
        std::ranges::for_each(figuresIn(figure), [this](Figure* part) { part->setEdits(edits); });
        paintWidget(painter, figure, scale / enlargement);
        std::ranges::for_each(figuresIn(figure), [](Figure* part) { part->setEdits({}); });
        painter.restore();
        figure.resize(own);
    }
    painter.setFont(first.font());
    painter.setPen(first.palette().color(QPalette::Active, QPalette::Text));
    painter.drawText(QRect(0, top + each.height(), size.width(), size.height() - top - each.height()),
                     Qt::AlignCenter, caption);
    painter.setFont(heading);
    painter.drawText(titleRect, Qt::TextWordWrap, title);
    recolour({});
}

QImage Picture::image(double scale) const {
    QImage picture(size * scale, QImage::Format_RGB32);
    QPainter painter(&picture);
    painter.scale(double(picture.width()) / size.width(), double(picture.height()) / size.height());
    paint(painter, scale);
    painter.end();
    picture.setDotsPerMeterX(qRound(scale * dotsPerInch / 0.0254));
    picture.setDotsPerMeterY(picture.dotsPerMeterX());
    return picture;
}

QByteArray Picture::png(double scale) const {
    QBuffer file;
    image(scale).save(&file, "PNG");
    return file.data();
}

// Text is measured on the screen, so a page must have the screen's resolution for its fonts to be as large.
QByteArray Picture::svg(double scale) const {
    const int resolution = figures.front()->logicalDpiY();
    QBuffer file;
    QSvgGenerator page;
    page.setOutputDevice(&file);
    page.setTitle(figures.front()->accessibleName());
    page.setDescription("Made with Stipple");
    page.setResolution(resolution);
    page.setSize(size * resolution / dotsPerInch);
    page.setViewBox(QRect({}, size));
    QPainter painter(&page);
    paint(painter, scale);
    painter.end();
    return file.data();
}

QByteArray Picture::pdf(double scale) const {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    QPdfWriter page(&file);
    page.setCreator("Stipple");
    page.setResolution(figures.front()->logicalDpiY());
    page.setPageSize(QPageSize(QSizeF(size) / dotsPerInch, QPageSize::Inch, {}, QPageSize::ExactMatch));
    page.setPageMargins({});
    QPainter painter(&page);
    painter.scale(double(page.resolution()) / dotsPerInch, double(page.resolution()) / dotsPerInch);
    paint(painter, scale);
    painter.end();
    return file.data();
}

} // namespace stipple
