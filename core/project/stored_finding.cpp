// A finding in a project: what was asked, its envelope, and its answers.

#include "core/methods/catalogue.h"
#include "core/methods/models/saved_model.h"
#include "core/project/stored.h"

namespace stipple::stored {
namespace {

/// In the order in which they are stored.
template <class Envelopes>
auto curvesOf(Envelopes& envelopes) {
    return std::array{&envelopes.global.lower, &envelopes.global.upper, &envelopes.pointwise.lower,
                      &envelopes.pointwise.upper, &envelopes.median};
}

std::string answerFolder(const std::string& folder, std::size_t index) {
    return folder + "answers/" + std::to_string(index + 1) + "/";
}

Json storeEnvelope(const RankedSimulations& ranked, const std::string& folder, Archive& archive) {
    if (!ranked.otherSmoothing.empty()) {
        archive[folder + "other-smoothing"] = bytesOf(ranked.otherSmoothing);
    }
    std::ranges::for_each(curvesOf(ranked.envelopes),
                          [&](const Curve* curve) { archive[folder + "envelope"] += bytesOf(*curve); });
    return {{"simulations", ranked.count},
            {"p_value", ranked.envelopes.pValue},
            {"refused", ranked.refused},
            {"events", {ranked.events.low, ranked.events.high}}};
}

RankedSimulations restoreEnvelope(const Json& json, const std::string& folder, const Archive& archive) {
    RankedSimulations ranked{json.at("simulations"),
                             {json.at("p_value"), {}, {}, {}},
                             json.at("refused"),
                             {json.at("events").at(0), json.at("events").at(1)}};
    const Curve all = numbersIn<float>(archive, folder + "envelope");
    require(ranked.count > 0 && all.size() % 5 == 0);
    auto next = all.begin();
    for (Curve* curve : curvesOf(ranked.envelopes)) {
        curve->assign(next, next + std::ssize(all) / 5);
        next += std::ssize(all) / 5;
    }
    if (archive.contains(folder + "other-smoothing")) {
        ranked.otherSmoothing = numbersIn<double>(archive, folder + "other-smoothing");
    }
    return ranked;
}

} // namespace

Json store(const ProjectFinding& finding, const std::string& folder, Archive& archive) {
    Json json{{"statistic", finding.method->name},
              {"settings", finding.settings},
              {"comparison", finding.comparison.settings},
              {"scale", finding.scale},
              {"name", finding.name},
              {"note", finding.note},
              {"group", finding.group},
              {"view", finding.view},
              {"events", finding.dataset->pattern().events().size()}};
    if (const std::optional<SavedModel>& model = finding.comparison.model) {
        json["null_model"] = Json::parse(modelText(*model));
    }
    if (finding.envelope) {
        json["envelope"] = storeEnvelope(*finding.envelope, folder, archive);
    }
    if (finding.selection) {
        archive[folder + "selection"] = bytesOf(*finding.selection);
    }
    for (std::size_t k = 0; k < finding.answers.size(); ++k) {
        json["answers"].push_back(storeAnswer(finding.answers[k], answerFolder(folder, k), archive));
    }
    return json;
}

ProjectFinding restoreFinding(const Json& json, std::shared_ptr<const Dataset> dataset,
                              const std::string& folder, const Archive& archive, bool trusted) {
    ProjectFinding finding{.dataset = std::move(dataset),
                           .method = &methodNamed(json.at("statistic").get<std::string>()),
                           .settings = json.at("settings"),
                           .comparison = {json.at("comparison")},
                           .scale = json.at("scale"),
                           .name = json.at("name"),
                           .note = json.at("note"),
                           .group = json.at("group"),
                           .view = json.at("view")};
    requireKnown(finding.method->parameters, finding.settings, finding.method->name);
    if (json.contains("null_model")) {
        finding.comparison.model = readModel(InputFile::inMemory("Its null", json["null_model"].dump()));
    }
    // Everything else that was saved refers to the saved events, so it is dropped if their number has
    // changed.
    const std::size_t events = finding.dataset->pattern().events().size();
    if (json.at("events") != events) {
        return finding;
    }
    if (json.contains("envelope")) {
        finding.envelope =
            std::make_shared<const RankedSimulations>(restoreEnvelope(json["envelope"], folder, archive));
    }
    if (archive.contains(folder + "selection")) {
        Ranks ranks = numbersIn<std::uint32_t>(archive, folder + "selection");
        require(!ranks.empty() && std::ranges::is_sorted(ranks));
        finding.selection = ranks.back() < events ? std::make_shared<const Ranks>(std::move(ranks)) : nullptr;
    }
    const Json answers = trusted ? json.value("answers", Json::array()) : Json::array();
    for (std::size_t k = 0; k < answers.size(); ++k) {
        if (std::optional<Finding> answer =
                restoreAnswer(answers.at(k), finding, answerFolder(folder, k), archive)) {
            finding.answers.push_back(std::move(*answer));
        }
    }
    return finding;
}

} // namespace stipple::stored
