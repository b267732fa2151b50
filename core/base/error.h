#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace stipple {

/// Something the user can put right. The message names the cause and the cure.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file, window or pattern that cannot be used.
class DataError : public Error {
public:
    using Error::Error;
};

/// A setting that cannot be used. The message leaves out the setting's name, so that a form can put
/// its label in front and a command line its flag.
class SettingError : public Error {
public:
    SettingError(std::string setting, const std::string& message)
        : Error(message), setting_(std::move(setting)) {}

    const std::string& setting() const { return setting_; }

private:
    std::string setting_;
};

} // namespace stipple
