#include "app/gui/project/view_state.h"

#include "app/gui/docks/layers_panel.h"
#include "app/gui/panes/result_pane.h"
#include "app/gui/panes/side_by_side.h"
#include "app/gui/panes/style_bar.h"
#include "app/gui/state/map_layers.h"
#include "core/base/text.h"
#include "views/events/globe_view.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"
#include "views/scene/box_view.h"

#include <QTabWidget>

namespace stipple {
namespace {

/// Views and pages are identified by their object names, which are therefore part of the project format.
template <class View>
void forEachNamed(const QWidget& window, const std::string& prefix,
                  const std::function<void(View&, const std::string&)>& visit) {
    for (View* view : window.findChildren<View*>()) {
        if (!view->objectName().isEmpty()) {
            visit(*view, prefix + view->objectName().toStdString());
        }
    }
}

} // namespace

Settings viewStateOf(const QWidget& window) {
    Settings state = window.findChild<StyleBar*>()->state();
    state.merge(window.findChild<ResultPane*>()->viewState());
    state.merge(window.findChild<LayersPanel*>()->layers().state());
    if (const auto* compared = window.findChild<SideBySide*>(); compared->isVisible()) {
        std::vector<std::string> numbers;
        std::ranges::for_each(compared->cards(),
                              [&](std::size_t index) { numbers.push_back(std::to_string(index + 1)); });
        state["side by side"] = numbers.empty() ? "yes" : joined(numbers, ",");
    }
    const auto note = [&](const auto& view, const std::string& key) {
        state[key] = view.camera().toStdString();
    };
    forEachNamed<BoxView>(window, "camera ", note);
    forEachNamed<MapView>(window, "camera ", note);
    forEachNamed<GlobeView>(window, "camera ", note);
    forEachNamed<QTabWidget>(window, "tab ", [&](const QTabWidget& tabs, const std::string& key) {
        state[key] = tabs.currentWidget()->objectName().toStdString();
    });
    return state;
}

void resetCameras(QWidget& window) {
    std::ranges::for_each(window.findChildren<BoxView*>(), &BoxView::resetView);
    std::ranges::for_each(window.findChildren<MapView*>(), &MapView::resetView);
    std::ranges::for_each(window.findChildren<GlobeView*>(), &GlobeView::resetView);
}

void restoreViewState(QWidget& window, const Settings& state) {
    window.findChild<StyleBar*>()->restore(state);
    window.findChild<ResultPane*>()->restoreView(state);
    window.findChild<LayersPanel*>()->layers().restore(state);
    const auto aim = [&](auto& view, const std::string& key) { view.setCamera(qt(settingOf(state, key))); };
    forEachNamed<BoxView>(window, "camera ", aim);
    forEachNamed<MapView>(window, "camera ", aim);
    forEachNamed<GlobeView>(window, "camera ", aim);
    forEachNamed<QTabWidget>(window, "tab ", [&](QTabWidget& tabs, const std::string& key) {
        for (int tab = 0; tab < tabs.count(); ++tab) {
            if (tabs.isTabVisible(tab) && tabs.isTabEnabled(tab) &&
                tabs.widget(tab)->objectName() == qt(settingOf(state, key))) {
                tabs.setCurrentIndex(tab);
            }
        }
    });
}

} // namespace stipple
