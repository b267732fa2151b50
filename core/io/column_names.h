#pragma once

#include <string_view>

namespace stipple {

enum class ColumnRole {
    Other,
    Longitude,
    Latitude,
    X,
    Y,
    Time, ///< a number, a date or a clock time, as the values will show
    Date,
    Year,
    Month,
    Day,
    DayOfYear,
    Week,
    Hour,
    Minute,
    Second,
    RingLabel ///< says to which ring of a window a vertex belongs
};

struct NameMeaning {
    ColumnRole role = ColumnRole::Other;
    /// Higher for "lat" than for "pickup_lat", and lowest for the likes of "date_updated" and "lat_error".
    int strength = 0;
};

/// What a column's name suggests, in English and some other languages.
NameMeaning meaningOf(std::string_view name);

} // namespace stipple
