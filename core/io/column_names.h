#pragma once

#include <string>
#include <string_view>
#include <vector>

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
    /// How strongly the name suggests its role: more for "lat" than for "pickup_lat", and least for names
    /// like "date_updated" and "lat_error".
    int strength = 0;
    /// What it is the date, time or place of: "admission" for "time_admission". The words for the event
    /// itself, such as "onset" and "occurred", all count as "event".
    std::vector<std::string> subject = {};
    /// It is about something that follows the event, such as its report.
    bool secondary = false;
};

/// Whether two columns are about the same thing, as far as their names tell.
enum class Kinship { Different, Open, Same };

Kinship kinshipOf(const NameMeaning& a, const NameMeaning& b);

/// Whether the name has a word much like one for that part of a date or time, as "UJAHR" and "minutos" have.
bool resembles(std::string_view name, ColumnRole part);

/// Whether the name is short for that part of a date or time, as "yy", "Da" and "h" are.
bool abbreviates(std::string_view name, ColumnRole part);

/// For the name of a column of pairs: true for "lon/lat", and false for "Lat/Long" or "Location".
bool namesLongitudeFirst(std::string_view name);

/// Whether it gives a unit of length or a map grid, as "X (m)" and "utm_e" do.
bool namesLength(std::string_view name);

/// Whether it is the name of an identifier.
bool namesIdentifier(std::string_view name);

/// Whether it is that of a measurement, such as a depth or an age, and so of no coordinate.
bool namesMeasurement(std::string_view name);

/// What a column's name suggests, in English and some other languages.
NameMeaning meaningOf(std::string_view name);

} // namespace stipple
