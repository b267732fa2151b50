#pragma once

#include "app/gui/controls/setting_control.h"
#include "app/gui/state/job_lane.h"

#include <QVBoxLayout>

namespace stipple {

/// Covariates to tick, and a button that adds one from a file.
class CovariatesControl : public SettingControl {
    Q_OBJECT

public:
    CovariatesControl();

    void display(const SettingState& state) override;

private:
    void askForCovariate();
    /// `attributes` are those of the file's polygons, if it has any.
    void add(const std::string& path, const QStringList& attributes);
    void tick(const std::string& item, bool on);

    QVBoxLayout* list_;
    /// Every covariate that has been offered or ticked, so that an unticked one can be ticked again.
    std::vector<std::string> items_;
    std::vector<std::string> ticked_;
    JobLane reading_;
};

} // namespace stipple
