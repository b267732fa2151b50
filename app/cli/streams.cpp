#include "app/cli/streams.h"

#include "core/io/output_file.h"

#include <iostream>

namespace stipple {
namespace {

bool quiet = false;

bool namesFile(const std::string& name) {
    return !name.empty() && !isStandardOutput(name);
}

/// Redirects standard output for as long as it lives.
class Redirection {
public:
    explicit Redirection(std::ostream& to) : usual_(std::cout.rdbuf(to.rdbuf())) {}
    ~Redirection() { std::cout.rdbuf(usual_); }
    Redirection(const Redirection&) = delete;
    Redirection& operator=(const Redirection&) = delete;

private:
    std::streambuf* usual_;
};

} // namespace

std::ostream& remarks() {
    static std::ostream nowhere(nullptr);
    return quiet ? nowhere : std::cerr;
}

void beQuiet() {
    quiet = true;
}

void printTo(const std::string& out, const std::string& summary, const std::function<void()>& print) {
    const bool toFile = namesFile(out);
    if (!toFile && !isStandardOutput(summary)) {
        print();
        return;
    }
    streamWhole(toFile ? out : "/dev/null", [&](std::ostream& file) {
        const Redirection redirected(file);
        print();
        file.setstate(std::cout.rdstate());
    });
}

void writeText(const std::string& name, const std::string& text) {
    if (namesFile(name)) {
        writeWhole(name, text);
    } else {
        std::cout << text;
    }
}

} // namespace stipple
