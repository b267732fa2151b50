#include "core/io/r/r_file.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/r/r_stream.h"
#include "core/io/text/encoding.h"

#include <climits>

namespace stipple {
namespace {

/// R's own codes.
enum class RType {
    Symbol = 1,
    Pair = 2,
    Closure = 3,
    Environment = 4,
    Promise = 5,
    Call = 6,
    Special = 7,
    Builtin = 8,
    Characters = 9,
    Logical = 10,
    Integer = 13,
    Real = 14,
    Complex = 15,
    Strings = 16,
    Dots = 17,
    List = 19,
    Expressions = 20,
    Bytecode = 21,
    Pointer = 22,
    WeakReference = 23,
    Raw = 24,
    S4 = 25,
    Compact = 238,
    PairWithAttributes = 239,
    CallWithAttributes = 240,
    BaseEnvironment = 241,
    EmptyEnvironment = 242,
    SharedCodeUse = 243,
    SharedCode = 244,
    Persistent = 247,
    Package = 248,
    Namespace = 249,
    BaseNamespace = 250,
    Null = 254,
    Reference = 255
};

struct RFlags {
    int bits;

    RType type() const { return RType(bits & 0xFF); }
    bool hasAttributes() const { return (bits & 1 << 9) != 0; }
    bool hasTag() const { return (bits & 1 << 10) != 0; }
    bool isLink() const {
        return type() == RType::Pair || type() == RType::Call || type() == RType::Closure ||
               type() == RType::Promise || type() == RType::Dots;
    }
};

class RParser {
public:
    RParser(std::string_view bytes, const std::string& source, const Task& task)
        : in_(bytes, source), task_(task) {
        const int version = in_.integer();
        in_.integer(); // the versions of R that wrote it and can read it
        in_.integer();
        if (version == 3) {
            in_.string(in_.length()); // the native encoding
        } else if (version != 2) {
            throw DataError(source + " is in version " + std::to_string(version) +
                            " of R's format, and Stipple reads 2 and 3. Save it again with version = 3.");
        }
    }

    RValue value() { return value({in_.integer()}); }

private:
    /// Counts the depth for as long as it lives.
    class Descent {
    public:
        explicit Descent(RParser& parser) : depth_(parser.depth_) {
            if (++depth_ > limits::nestingInR) {
                throw DataError(parser.in_.source() + " has an object nested more than 1,000 levels deep. "
                                                      "Save the data alone, with saveRDS().");
            }
        }
        ~Descent() { --depth_; }
        Descent(const Descent&) = delete;
        Descent& operator=(const Descent&) = delete;

    private:
        int& depth_;
    };

    RValue value(RFlags flags) {
        const Descent descent(*this);
        if (++objects_ > limits::objectsInR) {
            throw DataError(in_.source() + " has more than 10 million objects. Save less in it, or save the "
                                           "events as a plain data frame.");
        }
        task_.checkAt(objects_);
        if (flags.isLink()) {
            return chain(flags);
        }
        switch (flags.type()) {
        case RType::Reference:
            return referenced(flags.bits >> 8 == 0 ? in_.integer() : flags.bits >> 8);
        case RType::Symbol:
            return references_.emplace_back(std::make_shared<const RObject>(RObject{strings(1)}));
        case RType::Persistent:
        case RType::Package:
        case RType::Namespace:
            in_.integer();
            strings(in_.length());
            return references_.emplace_back(nothing_);
        case RType::Environment:
            in_.integer();
            references_.push_back(nothing_);
            skip(4);
            return nothing_;
        case RType::Compact:
            return compact();
        default:
            const bool bare = flags.type() == RType::BaseEnvironment ||
                              flags.type() == RType::EmptyEnvironment || flags.type() >= RType::BaseNamespace;
            return bare ? nothing_ : withAttributes(content(flags), flags.hasAttributes());
        }
    }

    RObject content(RFlags flags) {
        switch (flags.type()) {
        case RType::Logical:
        case RType::Integer:
        case RType::Real:
            return {numbers(in_.length(), flags.type() == RType::Real), flags.type() == RType::Logical};
        case RType::Strings:
            return {strings(in_.length())};
        case RType::List:
        case RType::Expressions: {
            std::vector<RValue> items;
            std::generate_n(std::back_inserter(items), in_.length(), [this] { return value(); });
            return {std::move(items)};
        }
        case RType::Complex:
            numbers(2 * in_.length(), true);
            return {};
        case RType::Raw:
            in_.skipRaw(in_.length());
            return {};
        case RType::Special:
        case RType::Builtin:
        case RType::Characters:
            characters();
            return {};
        case RType::Pointer:
        case RType::WeakReference:
            references_.push_back(nothing_);
            skip(flags.type() == RType::Pointer ? 2 : 0);
            return {};
        case RType::Bytecode:
            in_.integer();
            skipBytecode();
            return {};
        case RType::S4:
            return {};
        default:
            in_.refuse();
        }
    }

    RValue withAttributes(RObject object, bool any) {
        const RValue attributes = any ? value() : nothing_;
        for (std::size_t k = 0; k < attributes->items().size(); ++k) {
            object.attributes.emplace_back(attributes->attribute("names").text(k).substr(0, longestName),
                                           attributes->items()[k]);
        }
        return std::make_shared<const RObject>(std::move(object));
    }

    void skip(int values) {
        for (; values > 0; --values) {
            value();
        }
    }

    RValue referenced(int number) const {
        if (number < 1 || number > std::ssize(references_)) {
            in_.refuse();
        }
        return references_[number - 1];
    }

    /// A pair list, as a list with its tags as names. Calls and functions have the same form, and are
    /// dropped.
    RValue chain(RFlags flags) {
        const bool isData = flags.type() == RType::Pair;
        std::vector<RValue> items;
        TextColumn names;
        for (; flags.isLink(); flags = {in_.integer()}) {
            skip(flags.hasAttributes() ? 1 : 0);
            names.append((flags.hasTag() ? value() : nothing_)->text().substr(0, longestName));
            items.push_back(value());
        }
        value(flags);
        return isData ? std::make_shared<const RObject>(
                            RObject{std::move(items),
                                    false,
                                    {{"names", std::make_shared<const RObject>(RObject{std::move(names)})}}})
                      : nothing_;
    }

    std::vector<double> numbers(std::size_t count, bool real) {
        spend(count);
        std::vector<double> all;
        for (std::size_t k = 0; k < count; ++k) {
            task_.checkAt(k);
            const int whole = real ? 0 : in_.integer();
            all.push_back(real ? in_.real() : whole == INT_MIN ? undefined : whole);
        }
        return all;
    }

    std::string characters() {
        const int length = in_.integer();
        return length < 0 ? "" : validUtf8(in_.string(length));
    }

    TextColumn strings(std::size_t count) {
        spend(count);
        TextColumn all;
        for (std::size_t k = 0; k < count; ++k) {
            task_.checkAt(k);
            const RFlags flags{in_.integer()};
            if (flags.type() != RType::Characters) {
                in_.refuse();
            }
            all.append(characters());
            const Descent descent(*this);
            skip(flags.hasAttributes() ? 1 : 0);
        }
        return all;
    }

    /// A few bytes can stand for any number of values.
    void spend(std::size_t count) {
        values_ += count;
        if (values_ > limits::valuesInR) {
            throw DataError(in_.source() + " has more than 250 million values. Save less in it.");
        }
    }

    /// Reads R's compact (ALTREP) forms of 1:n, sorted vectors and numbers turned into text. The forms that
    /// packages define are left without data.
    RValue compact() {
        const RValue description = value();
        const RValue state = value();
        const std::string_view form = description->items().empty() ? "" : description->items()[0]->text();
        const RObject& inner = state->items().empty() ? *state : *state->items()[0];
        RObject object;
        if (const std::span<const double> steps = state->numbers(); form.starts_with("compact_") &&
                                                                    steps.size() == 3 && steps[0] >= 0 &&
                                                                    steps[0] <= double(limits::rows)) {
            spend(std::size_t(steps[0]));
            std::vector<double> sequence(static_cast<std::size_t>(steps[0]));
            std::ranges::generate(sequence, [&, k = 0.0]() mutable { return steps[1] + steps[2] * k++; });
            object.data = std::move(sequence);
        } else if (form.starts_with("wrap_") || form == "deferred_string") {
            spend(inner.length() + inner.items().size() + inner.texts().bytes().size() / 4);
            object = {inner.data, inner.logical};
        }
        return withAttributes(std::move(object), true);
    }

    void skipBytecode() {
        const Descent descent(*this);
        value();
        for (std::size_t constants = in_.length(); constants > 0; --constants) {
            const auto type = RType(in_.integer());
            type == RType::Bytecode ? skipBytecode() : skipCode(type);
        }
    }

    void skipCode(RType type) {
        const Descent descent(*this);
        for (;; type = RType(in_.integer())) {
            if (type == RType::SharedCodeUse || type == RType::SharedCode) {
                in_.integer();
                if (type == RType::SharedCodeUse) {
                    return;
                }
                type = RType(in_.integer());
            }
            const bool attributes = type == RType::PairWithAttributes || type == RType::CallWithAttributes;
            if (!attributes && type != RType::Pair && type != RType::Call) {
                value();
                return;
            }
            skip(attributes ? 2 : 1);
            skipCode(RType(in_.integer()));
        }
    }

    static constexpr std::size_t longestName = 200;

    RStream in_;
    const Task& task_;
    RValue nothing_ = std::make_shared<const RObject>();
    std::vector<RValue> references_;
    int depth_ = 0;
    std::size_t objects_ = 0;
    std::size_t values_ = 0;
};

} // namespace

std::vector<NamedRObject> parseRFile(std::string_view bytes, const std::string& source, const Task& task) {
    if (!bytes.starts_with("RD")) {
        return {{"data", RParser(bytes, source, task).value()}};
    }
    const RValue all = RParser(bytes.substr(bytes.find('\n') + 1), source, task).value();
    std::vector<NamedRObject> objects;
    for (const RValue& item : all->items()) {
        objects.push_back({std::string(all->attribute("names").text(objects.size())), item});
    }
    return objects;
}

} // namespace stipple
