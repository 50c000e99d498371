// The options of a job. The command line, a manifest and a worker process all set them by name.
#pragma once

#include <map>

#include "core/expr/expr.hpp"
#include "core/problem/request.hpp"
#include "jobs/formats/read.hpp"

namespace jordan {

class Settings {
public:
    Request request;
    ReadOptions read;
    /// As given, or empty. The request has them too if they are over Q.
    std::string factor;
    std::string characteristic;
    std::optional<double> timeout;
    struct {
        /// Empty for none.
        std::string root;
        /// Or else `run` chose the root.
        bool is_asked = false;
        double seconds = 30;
    } checkpoint;
    bool timings = false;
    /// The t of `exp` and the k of `power`, if they are no symbols.
    std::optional<Expr> at;
    std::optional<Expr> function;
    /// It is read once the field is known.
    struct {
        std::string bytes;
        bool is_row = false;
    } vector;
    /// Of a report, in columns.
    size_t width = 80;
    /// Whether each outcome ends in a picture.
    bool draws = false;

    /// The names are those of the flags. Refuses an unknown name or a bad value. Limits should come first.
    void set(const std::string& name, const std::string& value);

    /// Refuses a power at what is no whole number.
    void check_exponent() const;

    /// All that was set, in order.
    const std::vector<std::pair<std::string, std::string>>& given() const { return given_; }

    /// The options that bear on the record, in one spelling.
    std::string canonical() const;

private:
    std::string set_polynomial(const std::string& name, const std::string& value);
    bool set_request(const std::string& name, const std::string& value);
    bool set_question(const std::string& name, const std::string& value);
    bool set_reading(const std::string& name, const std::string& value);

    std::vector<std::pair<std::string, std::string>> given_;
    std::map<std::string, std::string> canonical_;
};

/// The value of an option as `set` takes it. That of a vector may name a file, whose bytes then stand for it.
std::string with_files_read(const std::string& name, const std::string& value, const std::string& folder,
                            const Limits& limits);

/// "512M", "1.5GiB" or plain bytes. The letters count in powers of 1024.
size_t parse_size(std::string_view name, std::string_view text);

}  // namespace jordan
