#pragma once

// The published studies, computed afresh. docs/reproductions.md says what agrees.

#include "core/teaching/studies/replicates.h"
#include "core/teaching/studies/study_report.h"

namespace stipple {

struct Reproduction {
    std::string name;
    std::string label;
    std::string help;
    std::vector<Parameter> parameters;
    /// Is given the settings with their defaults.
    std::function<StudyReport(const Settings&, const Task&)> compute;
};

const std::vector<Reproduction>& reproductions();

/// Throws SettingError or DataError, and Cancelled if the task is stopped.
StudyReport reproduce(const Reproduction& study, const Settings& settings, const Task& task = {});

// The entries, and what they share.
Reproduction productDensityTable();
Reproduction rhinelandStudy();
Reproduction germanyStudy();
Reproduction listaStudy();
Reproduction kernelEfficiency();
Reproduction orientationScenarios();
Reproduction shotNoiseStudy();

/// In a cube of this side, with a seed of its own for each scenario.
Recipe recipeInCube(const std::string& model, Settings parameters, double side, const Settings& settings,
                    std::size_t scenario);
std::size_t replicatesIn(const Settings& settings);
/// For the k-th of so many equal steps.
Task stepOf(const Task& task, std::size_t k, std::size_t steps);
/// Among the cells where both the estimate and this column are defined, the share where the estimate is
/// higher.
double shareAbove(const Grid& values, const Grid& limit);
/// The mean over a third of one axis and the whole of the other.
double meanOfThird(const Grid& values, bool ofDistances, std::size_t third);
/// Adds a product density with its band or envelope, and whether it passes the upper surface at the shortest
/// distance, as the source finds.
void addComparison(const std::string& source, const std::string& name, const std::string& null,
                   const Outcome& outcome, StudyReport& report);

/// An example that a publication analyses by its product density.
class PublishedPattern {
public:
    /// `envelopes` is how many will be asked for, which share the task's progress.
    PublishedPattern(const std::string& example, Settings bandwidths, const Settings& given,
                     std::size_t envelopes, const Task& task);

    const PatternCache& cache() const { return *cache_; }
    Outcome estimated(const char* statistic, const Settings& settings = {}) const;
    /// These have the publication's bandwidths.
    Outcome productDensity(Settings settings = {}) const;
    Outcome enveloped(Settings comparison);

private:
    std::shared_ptr<const PatternCache> cache_;
    Settings bandwidths_;
    std::string seed_;
    std::size_t envelopes_;
    std::size_t done_ = 0;
    Task task_;
};

} // namespace stipple
