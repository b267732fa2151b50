#include "core/io/column_names.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace stipple {
namespace {

using Words = std::vector<std::string>;

/// In order of precedence, for names with several telling words.
constexpr std::array<std::pair<ColumnRole, std::string_view>, 15> vocabulary{{
    {ColumnRole::Longitude, " lon long lng longitude longitud longitudine decimallongitude declon declong "
                            "londd longi długość dlugosc länge laenge "
                            "längengrad lengtegraad boylam долгота Долгота 经度 経度 경도 "},
    {ColumnRole::Latitude, " lat latitude latitud latitudine decimallatitude declat latdd lati szerokość "
                           "szerokosc breite breitengrad breedtegraad enlem "
                           "широта Широта 纬度 緯度 위도 "},
    {ColumnRole::X, " x easting eastings east xcoord xcoordinate coordx utmx utme xutm xpos rechtswert "},
    {ColumnRole::Y, " y northing northings north ycoord ycoordinate coordy utmy utmn yutm ypos hochwert "},
    {ColumnRole::DayOfYear, " doy yday dayofyear jday julianday "},
    {ColumnRole::Week, " week weeks wk epiweek isoweek woche kw semaine semana settimana "},
    {ColumnRole::Date, " date dates dte tarih tanggal päivämäärä datetime eventdate dt datum fecha data dato "
                       "onset yearmonth yyyymmdd "
                       "yyyymm ymd дата Дата 日期 日付 날짜 "},
    {ColumnRole::Time,
     " t time times timestamp ts tm epoch clock horario when utc zeit uhrzeit tijd heure hora ora tiempo "
     "tempo hhmm hrmn время Время 时间 時刻 "},
    {ColumnRole::Year, " year years yr yyyy iyear jahr jaar an année annee año ano anno год 年 "},
    {ColumnRole::Month, " month months mo mon mm imonth monat maand mois mes mese месяц 月 "},
    {ColumnRole::Day, " day days dy dd iday tag dag jour día dia giorno день 日 "},
    {ColumnRole::Hour, " hour hours hr hh ho stunde uur "},
    {ColumnRole::Minute, " minute minutes min mi mn minuto minuut "},
    {ColumnRole::Second, " second seconds sec se ss sc sekunde segundo "},
    {ColumnRole::RingLabel, " ring part piece group polygon poly hole subid pid sid "},
}};

constexpr std::string_view decoyWords =
    " updated update lastupdate modified edited loaded load published processed interpreted identified last "
    "end to closed stop birth dob expiry error err uncertainty accuracy precision sd std offset zone "
    "duration elapsed since max name extract extracted export exported download downloaded due added upload "
    "uploaded ";

constexpr std::string_view secondaryWords =
    " report reported reporting rpt rptd admission admitted admit hosp hospital hospitalisation "
    "hospitalization notified notification received dispatch dispatched arrival arrived outcome death "
    "discharge recovery contained containment cont cleared clearance arrest dropoff destination dest "
    "centroid county station out created entered entry ";

constexpr std::string_view eventWords = " event occurrence occurred occur occ origin incident onset start "
                                        "begin from fr started observed observation observations discovery ";

/// Words that say how a value is written, and nothing about what it means.
constexpr std::string_view formWords = " decimal dec deg degrees degree dd wgs coord coords coordinate "
                                       "coordinates point geometry utm km m ft gps of on at "
                                       "the de local gmt iso hrs h n e °n °e 24 84 4326 ";

bool isAmong(const std::string& word, std::string_view list) {
    return list.find(" " + word + " ") != std::string_view::npos;
}

bool anyAmong(const Words& words, std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return isAmong(word, list); });
}

ColumnRole roleOfAny(const Words& words) {
    const auto* const entry =
        std::ranges::find_if(vocabulary, [&](const auto& each) { return anyAmong(words, each.second); });
    return entry == vocabulary.end() ? ColumnRole::Other : entry->first;
}

/// The words and numbers of "decimalLongitude", "POINT_X" or "Lat2 (°N)", in lower case.
Words wordsOf(std::string_view name) {
    Words words(1);
    char previous = 0;
    for (const char c : name) {
        const bool capital = c >= 'A' && c <= 'Z';
        const bool kept = capital || isDigit(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
        if (!kept || isDigit(c) != isDigit(previous) || (capital && previous >= 'a' && previous <= 'z')) {
            words.emplace_back();
        }
        if (kept) {
            words.back() += capital ? char(c | 32) : c;
        }
        previous = c;
    }
    std::erase(words, "");
    return words;
}

/// Takes "origintime" and "datereported" apart.
Words withoutCompounds(const Words& words) {
    Words parts;
    for (std::string word : words) {
        const bool known = roleOfAny({word}) != ColumnRole::Other || isAmong(word, decoyWords);
        for (const std::string_view key : {"datetime", "date", "time", "latitude", "longitude"}) {
            if (known || word.size() < key.size() + 3 || !(word.ends_with(key) || word.starts_with(key))) {
                continue;
            }
            word = word.substr(word.ends_with(key) ? 0 : key.size(), word.size() - key.size());
            // A lifetime or a runtime says nothing of when.
            if (key != "time" || isAmong(word, eventWords) || isAmong(word, formWords)) {
                parts.emplace_back(key);
            }
        }
        parts.push_back(word);
    }
    return parts;
}

ColumnRole roleOfName(std::string_view name, const Words& words) {
    // "Day of month" is a day, and so is "date_day".
    const ColumnRole beforeOf = roleOfAny({words.begin(), std::ranges::find(words, "of")});
    if (std::ranges::count(words, "of") > 0 && beforeOf != ColumnRole::Other) {
        return beforeOf;
    }
    const ColumnRole role = roleOfAny(words);
    const bool endsInPart = name.find('(') == std::string_view::npos &&
                            isAmong(words.back(), " year month day hour minute second ");
    return endsInPart && (role == ColumnRole::Date || role == ColumnRole::Time) ? roleOfAny({words.back()})
                                                                                : role;
}

Words subjectOf(const Words& words) {
    Words subject;
    for (const std::string& word : words) {
        if (isAmong(word, eventWords)) {
            subject.emplace_back("event");
        } else if (roleOfAny({word}) == ColumnRole::Other && !isAmong(word, formWords)) {
            subject.push_back(word);
        }
    }
    return subject;
}

} // namespace

NameMeaning meaningOf(std::string_view name) {
    const Words words = withoutCompounds(wordsOf(name));
    std::string whole = joined(wordsOf(name), "");
    std::erase_if(whole, isDigit);
    const auto holds = [&](const char* part) { return whole.find(part) != std::string::npos; };
    if (whole.empty() ||
        std::ranges::any_of(
            std::array{"dayofweek", "weekday", "dayweek", "diasemana", "joursemaine", "wochentag"}, holds)) {
        return {.strength = whole.empty() ? 0 : -1};
    }
    NameMeaning meaning{roleOfAny({whole}), 4, subjectOf(words)};
    if (meaning.role != ColumnRole::Other) {
        return meaning;
    }
    meaning.role = roleOfName(name, words);
    meaning.secondary = anyAmong(words, secondaryWords);
    const bool decoy = anyAmong(words, decoyWords);
    const auto addsNothing = [](const std::string& word) { return word == "event" || isDigit(word.front()); };
    if (meaning.role == ColumnRole::Other) {
        meaning.strength = decoy ? -1 : 0;
    } else {
        meaning.strength = decoy ? 1 : std::ranges::all_of(meaning.subject, addsNothing) ? 3 : 2;
    }
    return meaning;
}

Kinship kinshipOf(const NameMeaning& a, const NameMeaning& b) {
    // "hosp" stands for "hospitalisation".
    const auto within = [](const Words& some, const Words& all) {
        return std::ranges::all_of(some, [&](const std::string& word) {
            return std::ranges::any_of(all, [&](const std::string& other) {
                return word == other || (std::min(word.size(), other.size()) >= 3 &&
                                         (word.starts_with(other) || other.starts_with(word)));
            });
        });
    };
    const bool aInB = within(a.subject, b.subject);
    const bool bInA = within(b.subject, a.subject);
    return aInB && bInA ? Kinship::Same : aInB || bInA ? Kinship::Open : Kinship::Different;
}

bool resembles(std::string_view name, ColumnRole part) {
    constexpr std::array<std::pair<ColumnRole, std::string_view>, 6> stems{
        {{ColumnRole::Year, "year jahr anyo anio any rok yil vuosi år"},
         {ColumnRole::Month, "month monat mes miesi kuukausi månad"},
         {ColumnRole::Day, "day dia dzień dzien den päivä paiva"},
         {ColumnRole::Hour, "hour stunde hora godzin tunti timme"},
         {ColumnRole::Minute, "minut minuut"},
         {ColumnRole::Second, "second sekun segund"}}};
    const auto* const own = std::ranges::find(stems, part, &std::pair<ColumnRole, std::string_view>::first);
    const Words words = wordsOf(name);
    return own != stems.end() && meaningOf(name).strength >= 0 && !anyAmong(words, decoyWords) &&
           std::ranges::any_of(split(own->second, ' '), [&](std::string_view stem) {
               return std::ranges::any_of(words, [&](const std::string& word) {
                   return word == stem || (stem.size() >= 4 && word.size() <= stem.size() + 3 &&
                                           (word.starts_with(stem) || word.ends_with(stem)));
               });
           });
}

bool abbreviates(std::string_view name, ColumnRole part) {
    constexpr std::array<std::pair<ColumnRole, std::string_view>, 6> parts{{{ColumnRole::Year, "year"},
                                                                            {ColumnRole::Month, "month"},
                                                                            {ColumnRole::Day, "day"},
                                                                            {ColumnRole::Hour, "hour"},
                                                                            {ColumnRole::Minute, "minute"},
                                                                            {ColumnRole::Second, "second"}}};
    const auto* const full = std::ranges::find(parts, part, &std::pair<ColumnRole, std::string_view>::first);
    const Words words = wordsOf(name);
    return full != parts.end() && words.size() == 1 &&
           (full->second.starts_with(words[0]) ||
            words[0].find_first_not_of(full->second[0]) == std::string::npos);
}

bool namesLongitudeFirst(std::string_view name) {
    const std::string lower = lowerCase(name);
    const std::size_t latitude = lower.find("lat");
    return latitude != std::string::npos && std::min(lower.find("lon"), lower.find("lng")) < latitude;
}

bool namesLength(std::string_view name) {
    return anyAmong(wordsOf(name),
                    " m km cm mm um µm nm ft px pixel pixels metres meters feet utm easting northing ");
}

bool namesIdentifier(std::string_view name) {
    return lowerCase(name).ends_with("id") ||
           anyAmong(wordsOf(name), " id fid objectid gid uid key code no nr num number ref case serial index "
                                   "zip postcode phone ");
}

bool namesMeasurement(std::string_view name) {
    return anyAmong(wordsOf(name),
                    " mag magnitude depth dep elev elevation alt altitude height age weight count cases size "
                    "area speed temp temperature rms price cost ");
}

} // namespace stipple
