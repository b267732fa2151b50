#include "app/gui/teaching/manual_window.h"

#include "app/gui/widgets/inputs.h"
#include "core/analysis/method.h"
#include "core/methods/models/model.h"
#include "views/figure/text.h"

#include <QAbstractTextDocumentLayout>
#include <QBoxLayout>
#include <QDir>
#include <QFile>
#include <QLineEdit>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>
#include <QToolButton>
#include <QToolTip>

namespace stipple {
namespace {

constexpr const char* contentsPage = "README.md";

QString textOf(const QString& page) {
    QFile file(":/manual/" + page);
    static const QRegularExpression picture(R"((!\[[^\]]*\]\()([^)]*\)))");
    return file.open(QIODevice::ReadOnly)
               ? QString::fromUtf8(file.readAll())
                     .replace(picture, "\\1qrc:/manual/" + page.left(page.lastIndexOf('/') + 1) + "\\2")
               : QString();
}

bool isCode(const QTextCharFormat& format) {
    return format.fontFixedPitch() ||
           format.fontFamilies().toStringList().join(' ').contains("mono", Qt::CaseInsensitive);
}

/// Sets κ_ε with a subscript and e^(−αt) with a superscript, outside code.
void setScripts(QTextDocument& document) {
    static const QRegularExpression script(R"(_([\p{L}\d]+)|\^\(([^()]+)\)|\^(\w))");
    for (QTextCursor at = document.find(script); !at.isNull(); at = document.find(script, at)) {
        if (QTextCharFormat format = at.charFormat(); !isCode(format)) {
            const QRegularExpressionMatch match = script.match(at.selectedText());
            format.setVerticalAlignment(match.lastCapturedIndex() == 1 ? QTextCharFormat::AlignSubScript
                                                                       : QTextCharFormat::AlignSuperScript);
            at.insertText(match.captured(match.lastCapturedIndex()), format);
        }
    }
}

void spaceOut(QTextDocument& document, const QPalette& palette) {
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        format.setNonBreakableLines(false);
        if (format.headingLevel() > 0) {
            format.setTopMargin(22);
            format.setBottomMargin(6);
            QTextCharFormat bold; // Qt leaves a heading's code plain
            bold.setFontWeight(QFont::Bold);
            QTextCursor whole(block);
            whole.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
            whole.mergeCharFormat(bold);
        }
        QTextCursor(block).setBlockFormat(format);
    }
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorder(0);
            format.setBackground(palette.alternateBase());
            format.setTopMargin(6);
            format.setCellPadding(4);
            format.setBottomMargin(10);
            table->setFormat(format);
        }
    }
}

/// Shrinks the pictures that are wider than this. Qt would do it by dropping pixels, which garbles their
/// text.
void fitPictures(QTextDocument& document, int width, double pixelRatio) {
    const QString picture(QChar::ObjectReplacementCharacter);
    for (QTextCursor at = document.find(picture); !at.isNull(); at = document.find(picture, at)) {
        QTextImageFormat format = at.charFormat().toImageFormat();
        const QUrl address(format.name());
        const QImage image(":" + address.path());
        format.setWidth(std::min(width, image.width()));
        document.addResource(
            QTextDocument::ImageResource, address,
            image.scaledToWidth(qRound(format.width() * pixelRatio), Qt::SmoothTransformation));
        at.setCharFormat(format);
    }
}

QString anchorOf(const QTextBlock& heading) {
    static const QRegularExpression punctuation(R"([^\w -])");
    return heading.text().toLower().remove(punctuation).replace(' ', '-');
}

QTextBlock firstBlock(const QTextDocument& document, const std::function<bool(const QTextBlock&)>& wanted) {
    QTextBlock block = document.begin();
    while (block.isValid() && !wanted(block)) {
        block = block.next();
    }
    return block;
}

bool isHeading(const QTextBlock& block) {
    return block.blockFormat().headingLevel() > 0;
}

bool names(const QTextBlock& block, const QString& name) {
    return std::ranges::any_of(block.textFormats(), [&](const QTextLayout::FormatRange& range) {
        return isCode(range.format) && block.text().mid(range.start, range.length).split(' ').contains(name);
    });
}

void scrollTo(QTextBrowser& browser, const QTextBlock& block) {
    browser.setTextCursor(QTextCursor(block));
    const QAbstractTextDocumentLayout& layout = *browser.document()->documentLayout();
    layout.documentSize(); // finishes the layout, so that the scroll bar reaches that far
    browser.verticalScrollBar()->setValue(int(layout.blockBoundingRect(block).top()) - 8);
}

} // namespace

ManualWindow::ManualWindow(QWidget* parent) : QDialog(parent), browser_(new QTextBrowser) {
    setWindowTitle(tr("Stipple's Manual"));
    browser_->setAccessibleName(tr("The manual"));
    browser_->setOpenLinks(false);
    browser_->document()->setDocumentMargin(18);
    QToolButton* back = toolButton("back", tr("Back"), tr("The page before"));
    QToolButton* contents = toolButton("contents", tr("Contents"), tr("The list of pages"));
    auto* search = new QLineEdit;
    search->setPlaceholderText(tr("Find in the manual"));
    search->setAccessibleName(search->placeholderText());
    auto* row = new QHBoxLayout;
    row->addWidget(back);
    row->addWidget(contents);
    row->addWidget(search, 1);
    auto* column = new QVBoxLayout(this);
    column->addLayout(row);
    column->addWidget(browser_);
    resize(QSize(125 * fontMetrics().averageCharWidth(), parent->height()).boundedTo(parent->size() * 0.9));

    connect(browser_, &QTextBrowser::anchorClicked, this, &ManualWindow::follow);
    connect(contents, &QToolButton::clicked, this, [this] { showPage(QString(contentsPage) + "#manual"); });
    connect(search, &QLineEdit::returnPressed, this, [=, this] { find(search->text()); });
    connect(back, &QToolButton::clicked, this, [this] {
        if (trail_.size() > 1) {
            trail_.removeLast();
            showPage(trail_.takeLast());
        }
    });
}

void ManualWindow::showPage(const QString& address) {
    QFont large = parentWidget()->font();
    large.setPointSizeF(1.2 * large.pointSizeF()); // for the small letters of formulas
    browser_->setFont(large);
    show();
    raise();
    activateWindow();
    trail_ << address;
    browser_->setMarkdown(textOf(address.section('#', 0, 0)));
    setScripts(*browser_->document());
    constexpr int marginsAndScrollBar = 64;
    fitPictures(*browser_->document(), browser_->width() - marginsAndScrollBar, devicePixelRatioF());
    spaceOut(*browser_->document(), palette());
    const QTextBlock heading = firstBlock(*browser_->document(), [&](const QTextBlock& block) {
        return isHeading(block) && anchorOf(block) == address.section('#', 1);
    });
    scrollTo(*browser_, heading.isValid() ? heading : browser_->document()->begin());
    browser_->setFocus();
}

void ManualWindow::explain(const Method& method) {
    showPage(qt(method.manual));
}

void ManualWindow::explain(const Model& model) {
    showEntry(model.domain == Domain::SpaceTime ? "docs/simulation.md" : "docs/plane-and-sphere.md",
              qt(model.name));
}

void ManualWindow::showEntry(const QString& page, const QString& name) {
    showPage(page);

    const QTextDocument& document = *browser_->document();
    QTextBlock found =
        firstBlock(document, [&](const QTextBlock& block) { return isHeading(block) && names(block, name); });
    if (!found.isValid()) { // a row of a table before a mention in passing
        found = firstBlock(document, [&](const QTextBlock& block) {
            return QTextCursor(block).currentTable() != nullptr && names(block, name);
        });
    }
    if (!found.isValid()) {
        found = firstBlock(document, [&](const QTextBlock& block) { return names(block, name); });
    }
    while (found.isValid() && !isHeading(found)) {
        found = found.previous();
    }
    if (found.isValid()) {
        trail_.back() += "#" + anchorOf(found);
        scrollTo(*browser_, found);
    }
}

void ManualWindow::follow(const QUrl& link) {
    const QString address = QUrl("manual:/" + trail_.back()).resolved(link).toString().section(":/", 1);
    if (!textOf(address.section('#', 0, 0)).isEmpty()) {
        showPage(address);
    }
}

/// Searches this page first, and then the next page that has the text.
void ManualWindow::find(const QString& text) {
    const auto showNext = [&] {
        const bool found = browser_->find(text);
        QScrollBar& bar = *browser_->verticalScrollBar();
        bar.setValue(bar.value() + (found ? browser_->cursorRect().top() - browser_->height() / 3 : 0));
        return found;
    };
    if (text.isEmpty() || showNext()) {
        return;
    }
    QStringList pages = QDir(":/manual/docs").entryList().replaceInStrings(QRegularExpression("^"), "docs/");
    std::rotate(pages.begin(), pages.begin() + pages.indexOf(trail_.back().section('#', 0, 0)) + 1,
                pages.end());
    const auto next = std::ranges::find_if(
        pages, [&](const QString& page) { return textOf(page).contains(text, Qt::CaseInsensitive); });
    auto* search = findChild<QLineEdit*>();
    if (next == pages.end()) {
        QToolTip::showText(search->mapToGlobal(search->rect().bottomLeft()),
                           tr("No page of the manual has that text."), search);
        return;
    }
    showPage(*next);
    showNext();
    search->setFocus();
}

} // namespace stipple
