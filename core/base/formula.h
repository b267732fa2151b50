#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace stipple {

/// An arithmetic expression that a user wrote. Serves one thread.
class Formula {
public:
    /// Throws SettingError for `setting`, pointing at the character that is at fault.
    Formula(const std::string& text, const std::vector<std::string>& variables, const std::string& setting);
    ~Formula();
    Formula(const Formula&) = delete;
    Formula& operator=(const Formula&) = delete;

    /// With a value for each variable, in their order.
    double operator()(std::span<const double> values);

private:
    struct Parser;
    std::unique_ptr<Parser> parser_;
};

} // namespace stipple
