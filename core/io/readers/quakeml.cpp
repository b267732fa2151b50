#include "core/io/readers/quakeml.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"

#include <array>
#include <expat.h>
#include <map>

namespace stipple {
namespace {

/// The text values within an event, origin or magnitude, by their XML path below it.
using Texts = std::map<std::string, std::string, std::less<>>;

struct QuakeColumn {
    const char* name;
    std::string_view element;
    const char* path;
};

constexpr std::array<QuakeColumn, 9> quakeColumns{{{"time", "origin", "time/value"},
                                                   {"longitude", "origin", "longitude/value"},
                                                   {"latitude", "origin", "latitude/value"},
                                                   {"depth (m)", "origin", "depth/value"},
                                                   {"magnitude", "magnitude", "mag/value"},
                                                   {"magnitude type", "magnitude", "type"},
                                                   {"type", "event", "type"},
                                                   {"description", "event", "description/text"},
                                                   {"id", "event", "publicID"}}};

class QuakeReader {
public:
    explicit QuakeReader(const std::string& source) {
        table_.source = source;
        table_.rowNoun = "event";
        std::ranges::for_each(quakeColumns,
                              [&](const QuakeColumn& column) { table_.columns.emplace_back(column.name); });
    }

    void open(std::string_view name, const char** attributes) {
        path_.emplace_back(name.substr(name.find(':') + 1));
        text_.clear();
        Texts* begun = nullptr;
        if (inEvent() && path_.size() == eventDepth) {
            event_ = {};
            parts_.clear();
            begun = &event_;
        } else if (inPart() && path_.size() == eventDepth + 1) {
            begun = &parts_[path_.back()].emplace_back();
        }
        for (; begun != nullptr && *attributes != nullptr; attributes += 2) {
            if (std::string_view(attributes[0]) == "publicID") {
                (*begun)["publicID"] = attributes[1];
            }
        }
    }

    void addText(std::string_view text) { text_.append(text.substr(0, longestText - text_.size())); }

    void close() {
        if (inEvent() && path_.size() == eventDepth) {
            addRow();
        } else if (inEvent() && path_.size() <= eventDepth + 3 && !trimmed(text_).empty()) {
            Texts& texts = inPart() ? parts_[path_[eventDepth]].back() : event_;
            texts.emplace(joined({path_.begin() + eventDepth + (inPart() ? 1 : 0), path_.end()}, "/"),
                          trimmed(text_));
        }
        text_.clear();
        path_.pop_back();
    }

    std::size_t depth() const { return path_.size(); }
    Table& table() { return table_; }

private:
    /// quakeml, eventParameters, event.
    static constexpr std::size_t eventDepth = 3;
    static constexpr std::size_t longestText = 1000;

    bool inEvent() const { return path_.size() >= eventDepth && path_[eventDepth - 1] == "event"; }
    bool inPart() const {
        return inEvent() && path_.size() > eventDepth &&
               (path_[eventDepth] == "origin" || path_[eventDepth] == "magnitude");
    }

    Texts preferred(const std::string& element, const std::string& reference) {
        std::vector<Texts>& all = parts_[element];
        const auto named =
            std::ranges::find(all, event_[reference], [](Texts& each) { return each["publicID"]; });
        return named != all.end() ? *named : all.empty() ? Texts() : all.front();
    }

    void addRow() {
        Texts origin = preferred("origin", "preferredOriginID");
        Texts magnitude = preferred("magnitude", "preferredMagnitudeID");
        // The standard has all times in UTC, whether they say so or not.
        if (std::string& time = origin["time/value"];
            time.size() >= 19 && time.find_first_of("Z+-", 19) == std::string::npos) {
            time += 'Z';
        }
        for (std::size_t k = 0; k < quakeColumns.size(); ++k) {
            const QuakeColumn& column = quakeColumns[k];
            table_.columns[k].append((column.element == "origin"  ? origin
                                      : column.element == "event" ? event_
                                                                  : magnitude)[column.path]);
        }
        table_.lines.push_back(std::uint32_t(table_.rows() + 1));
    }

    Table table_;
    std::vector<std::string> path_;
    std::string text_;
    Texts event_;
    std::map<std::string, std::vector<Texts>> parts_;
};

/// Exceptions must not pass through the parser, which is C.
struct QuakeParsing {
    QuakeReader reader;
    XML_Parser parser;
    std::exception_ptr failure = nullptr;

    template <class Step>
    static void guarded(void* own, const Step& step) {
        auto& parsing = *static_cast<QuakeParsing*>(own);
        try {
            if (!parsing.failure) {
                step(parsing.reader);
            }
        } catch (...) {
            parsing.failure = std::current_exception();
            XML_StopParser(parsing.parser, XML_FALSE);
        }
    }
};

void listen(XML_Parser parser) {
    XML_SetElementHandler(
        parser,
        [](void* own, const char* name, const char** attributes) {
            QuakeParsing::guarded(own, [&](QuakeReader& reader) {
                if (reader.depth() == limits::nesting) {
                    throw DataError(reader.table().source +
                                    " is nested more than 64 levels deep. Export it again.");
                }
                requireWithinLimits(reader.table().rows(), quakeColumns.size(), reader.table().source);
                reader.open(name, attributes);
            });
        },
        [](void* own, const char* /*name*/) {
            QuakeParsing::guarded(own, [](QuakeReader& reader) { reader.close(); });
        });
    XML_SetCharacterDataHandler(parser, [](void* own, const char* text, int size) {
        QuakeParsing::guarded(own, [&](QuakeReader& reader) { reader.addText({text, std::size_t(size)}); });
    });
    // Entities could name other files, or grow without bound.
    XML_SetEntityDeclHandler(parser, [](void* own, auto... /*declaration*/) {
        QuakeParsing::guarded(own, [](QuakeReader& reader) {
            throw DataError(reader.table().source +
                            " declares XML entities, which QuakeML has no use for. Export it again.");
        });
    });
}

} // namespace

Table parseQuakeMl(std::string_view text, const std::string& source, const Task& task) {
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                              XML_ParserFree);
    QuakeParsing parsing{QuakeReader(source), parser.get()};
    XML_SetUserData(parser.get(), &parsing);
    listen(parser.get());
    constexpr std::size_t block = 1 << 20;
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    for (std::size_t at = 0; at < text.size(); at += block) {
        task.report("Reading", double(at) / double(text.size()));
        const std::string_view part = text.substr(at, block);
        if (XML_Parse(parser.get(), part.data(), int(part.size()), int(at + block >= text.size())) ==
            XML_STATUS_OK) {
            continue;
        }
        if (parsing.failure) {
            std::rethrow_exception(parsing.failure);
        }
        throw DataError(source + ", line " + std::to_string(XML_GetCurrentLineNumber(parser.get())) +
                        " is damaged or cut short (" + XML_ErrorString(XML_GetErrorCode(parser.get())) +
                        "). Download it again.");
    }
    if (parsing.reader.table().rows() == 0) {
        throw DataError(
            source +
            " is a QuakeML catalogue without events. Ask its publisher for a wider region or period.");
    }
    return std::move(parsing.reader.table());
}

} // namespace stipple
