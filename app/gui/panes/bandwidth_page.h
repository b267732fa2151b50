#pragma once

#include <QWidget>

class QLabel;

namespace stipple {

class Document;
class KernelPlot;
class ScoreMap;

/// Help in choosing bandwidths: their cross-validation scores, and the kernels in use.
class BandwidthPage : public QWidget {
    Q_OBJECT

public:
    explicit BandwidthPage(Document& document, QWidget* parent = nullptr);

private:
    void refresh();

    Document& document_;
    QLabel* hint_;
    ScoreMap* scores_;
    /// The kernels in space and in time.
    std::array<KernelPlot*, 2> kernels_;
};

} // namespace stipple
