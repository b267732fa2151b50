#pragma once

#include "tests/support/files.h"

#include <QFile>

#include <malloc.h>

namespace stipple::bench {

/// Measures how far the resident memory rises, on Linux.
class MemoryRise {
public:
    MemoryRise() {
        malloc_trim(0);
        QFile peak("/proc/self/clear_refs");
        peak.open(QIODevice::WriteOnly);
        peak.write("5");
        peak.close();
        start_ = peakMegabytes();
    }
    double megabytes() const { return peakMegabytes() - start_; }

private:
    static double peakMegabytes() {
        const QByteArray status = test::contentOf("/proc/self/status");
        return std::atof(status.constData() + status.indexOf("VmHWM:") + 6) * 1024 / 1e6;
    }

    double start_;
};

} // namespace stipple::bench
