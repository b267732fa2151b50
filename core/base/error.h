#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace stipple {

/// Something the user can put right. The message names the cause and the cure. It leaves out the name of
/// any setting, so that a form can add its label and a command line its flag.
class Error : public std::runtime_error {
public:
    Error(const std::string& message, std::string setting)
        : std::runtime_error(message), setting_(std::move(setting)) {}

    /// The setting that is at fault or that would help; may be empty.
    const std::string& setting() const { return setting_; }

private:
    std::string setting_;
};

/// A file, window or pattern that cannot be used as it is.
class DataError : public Error {
public:
    explicit DataError(const std::string& message, std::string cure = {}) : Error(message, std::move(cure)) {}
};

/// A setting that cannot be used.
class SettingError : public Error {
public:
    SettingError(std::string setting, const std::string& message) : Error(message, std::move(setting)) {}
};

} // namespace stipple
