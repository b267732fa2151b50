#include <iostream>
#include <stipple.h>

int main() {
    const auto cases = stipple::PointPattern::fromExample("imd-rhineland");
    const stipple::Answer surface = cases.estimate("product-density", {{"r", "8,12"}, {"t", "50"}});
    std::cout << surface.columns.at("estimate")[0] << '\n';
    const stipple::Answer test = cases.envelope("k", {{"null", "permute-times"}});
    std::cout << "p = " << test.figures.at("p_value") << '\n' << test.reading << '\n';
}
