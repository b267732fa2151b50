#include "core/io/column_names.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace stipple {
namespace {

/// The words of "decimalLongitude", "POINT_X" or "Lat (°N)", in lower case.
std::vector<std::string> wordsOf(std::string_view name) {
    std::vector<std::string> words(1);
    char previous = 0;
    for (const char c : name) {
        const bool capital = c >= 'A' && c <= 'Z';
        const bool letter = capital || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
        if (!words.back().empty() && (!letter || (capital && previous >= 'a' && previous <= 'z'))) {
            words.emplace_back();
        }
        if (letter) {
            words.back() += capital ? char(c | 32) : c;
        }
        previous = c;
    }
    std::erase(words, "");
    return words;
}

bool isAmong(const std::string& word, std::string_view list) {
    return list.find(" " + word + " ") != std::string_view::npos;
}

/// In order of precedence, for names with several telling words.
constexpr std::array<std::pair<ColumnRole, std::string_view>, 15> vocabulary{{
    {ColumnRole::Longitude,
     " lon long lng longitude longitud longitudine decimallongitude declon declong londd länge laenge "
     "längengrad lengtegraad boylam долгота Долгота 经度 経度 경도 "},
    {ColumnRole::Latitude,
     " lat latitude latitud latitudine decimallatitude declat latdd breite breitengrad breedtegraad enlem "
     "широта Широта 纬度 緯度 위도 "},
    {ColumnRole::X, " x easting eastings east xcoord xcoordinate coordx utmx utme xutm xpos rechtswert "},
    {ColumnRole::Y, " y northing northings north ycoord ycoordinate coordy utmy utmn yutm ypos hochwert "},
    {ColumnRole::DayOfYear, " doy yday dayofyear jday julianday "},
    {ColumnRole::Week, " week weeks wk epiweek isoweek woche kw semaine semana settimana "},
    {ColumnRole::Date, " date dates datetime eventdate dt datum fecha data dato onset yearmonth yyyymmdd "
                       "yyyymm ymd дата Дата 日期 日付 날짜 "},
    {ColumnRole::Time, " t time times timestamp ts epoch when utc zeit uhrzeit tijd heure hora ora tiempo "
                       "tempo hhmm hrmn время Время 时间 時刻 "},
    {ColumnRole::Year, " year years yr yyyy iyear jahr jaar an année annee año ano anno год 年 "},
    {ColumnRole::Month, " month months mo mon mm imonth monat maand mois mes mese месяц 月 "},
    {ColumnRole::Day, " day days dy dd iday tag dag jour día dia giorno день 日 "},
    {ColumnRole::Hour, " hour hours hr hh ho stunde uur "},
    {ColumnRole::Minute, " minute minutes min mi mn minuto minuut "},
    {ColumnRole::Second, " second seconds sec se ss sc sekunde segundo "},
    {ColumnRole::RingLabel, " ring part piece group polygon poly hole subid pid sid "},
}};

constexpr std::string_view decoys = " updated update modified edited created entered entry loaded published "
                                    "processed interpreted identified last end "
                                    "to closed stop birth dob expiry error err uncertainty accuracy "
                                    "precision sd std offset zone duration elapsed "
                                    "since max name ";
constexpr std::string_view harmless = " decimal dec deg degrees degree dd wgs coord coords coordinate "
                                      "coordinates point geometry utm km m ft event "
                                      "occurrence occurred occ origin incident start begin of ";

} // namespace

NameMeaning meaningOf(std::string_view name) {
    const std::vector<std::string> words = wordsOf(name);
    const std::string whole = joined(words, "");
    if (whole.empty() || whole.find("dayofweek") != std::string::npos ||
        whole.find("weekday") != std::string::npos || whole.find("dayweek") != std::string::npos) {
        return {};
    }
    for (const auto& [role, list] : vocabulary) {
        if (isAmong(whole, list)) {
            return {role, 4};
        }
    }
    for (const auto& entry : vocabulary) {
        const std::string_view list = entry.second;
        if (std::ranges::none_of(words, [&](const std::string& word) { return isAmong(word, list); })) {
            continue;
        }
        const auto neutral = [&](const std::string& word) {
            return isAmong(word, list) || isAmong(word, harmless);
        };
        if (std::ranges::all_of(words, neutral)) {
            return {entry.first, 3};
        }
        const auto misleading = [&](const std::string& word) {
            return !neutral(word) && isAmong(word, decoys);
        };
        return {entry.first, std::ranges::any_of(words, misleading) ? 1 : 2};
    }
    return {ColumnRole::Other,
            std::ranges::any_of(words, [](const std::string& word) { return isAmong(word, decoys); }) ? -1
                                                                                                      : 0};
}

} // namespace stipple
