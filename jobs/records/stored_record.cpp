#include "jobs/records/stored_record.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <simdjson.h>

#include "jobs/text/line_reader.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

std::optional<Fingerprint> parse_fingerprint(std::string_view text) {
    Fingerprint fingerprint;
    if (text.size() != 33) return std::nullopt;
    std::from_chars(text.data(), text.data() + 16, fingerprint.job, 16);
    std::from_chars(text.data() + 17, text.data() + 33, fingerprint.run, 16);
    return fingerprint;
}

void read_factors(simdjson::dom::array factors, StoredRecord& record) {
    record.factors.resize(factors.size());
    size_t i = 0;
    for (const simdjson::dom::element factor : factors) {
        StoredFactor& stored = record.factors.at(i++);
        stored.polynomial = factor["polynomial"].get_string().value();
        stored.degree = factor["degree"].get_uint64().value();
        stored.blocks.clear();
        const simdjson::dom::array blocks = factor["blocks"].get_array().value();
        for (const simdjson::dom::element size : blocks) stored.blocks.push_back(size.get_uint64().value());
    }
}

void read_field(simdjson::dom::object field, StoredRecord& record) {
    record.field = field["name"].get_string().value();
    for (const std::string_view key : {"characteristic", "modulus", "z"}) {
        if (std::string_view text; field[key].get(text) == simdjson::SUCCESS)
            record.arithmetic.append(text) += ';';
    }
}

void read_fields(simdjson::dom::object fields, StoredRecord& record) {
    record.id = fields["id"].get_string().value();
    record.is_ok = fields["status"].get_string().value() == "ok";
    record.occurrence = 1;
    record.fingerprint.reset();
    record.is_partial = false;
    record.simple.reset();
    record.seconds = 0;
    record.timings = {};
    record.warnings.clear();
    record.field = record.graph6 = record.as = record.set = {};
    record.stability = {};
    record.arithmetic.clear();
    for (const auto [key, value] : fields) {
        if (key == "warnings") {
            const simdjson::dom::array warnings = value.get_array().value();
            for (const simdjson::dom::element each : warnings)
                record.warnings.push_back(each.get_string().value());
        }
        if (key == "field" && value.is_object()) read_field(value.get_object().value(), record);
        if (key == "graph6") record.graph6 = value.get_string().value();
        if (key == "set") record.set = value.get_string().value();
        if (key == "as") record.as = value.get_string().value();
        if (key == "stability")
            record.stability = {value["continuous"].get_string().value(),
                                value["discrete"].get_string().value()};
        if (key == "occurrence") record.occurrence = value.get_uint64().value();
        if (key == "hash") record.fingerprint = parse_fingerprint(value.get_string().value());
        if (key == "partial") record.is_partial = value.get_bool().value();
        if (key == "simple") record.simple = value.get_uint64().value();
        if (key == "seconds") record.seconds = value.get_double().value();
        for (size_t phase = 0; key == "timings" && phase < phase_names.size(); ++phase) {
            if (double seconds = 0; value[phase_names[phase]].get(seconds) == simdjson::SUCCESS)
                record.timings[phase] = seconds;
        }
    }
    record.order = record.is_ok ? fields["n"].get_uint64().value() : 0;
    record.error_kind = record.is_ok ? "" : fields["error"]["kind"].get_string().value();
    record.message = record.is_ok ? "" : fields["error"]["message"].get_string().value();
    if (record.is_ok)
        read_factors(fields["factors"].get_array().value(), record);
    else
        record.factors.clear();
}

/// The length of the list that the text begins with, or 0 if it does not end.
size_t length_of_list(std::string_view text) {
    size_t depth = 0;
    bool is_in_string = false;
    for (size_t at = 0; at < text.size() && text[at] != 0; ++at) {
        if (text[at] == '"') is_in_string = !is_in_string;
        if (is_in_string) {
            at += text[at] == '\\' ? 1 : 0;
        } else if (text[at] == '[' || text[at] == '{') {
            ++depth;
        } else if ((text[at] == ']' || text[at] == '}') && --depth == 0) {
            return at + 1;
        }
    }
    return 0;
}

/// With its vectors and matrices emptied, as parsing takes many times the memory of a text.
std::string without_bulk(std::string_view text) {
    std::string kept;
    // Within a string a quote has an escape before it, so this follows a key.
    for (size_t end = text.find("\":["); end != std::string_view::npos; end = text.find("\":[")) {
        std::string_view head = text.substr(0, end);
        const std::string_view key = head.substr(head.rfind('"') + 1);
        kept += text.substr(0, end + 2);
        text.remove_prefix(end + 2);
        const size_t length = is_among(key,
                                       "form transform exp power basis chains annihilators coefficients "
                                       "roots counts function mean semisimple nilpotent drazin classes")
                                  ? length_of_list(text)
                                  : 0;
        kept += length > 0 ? "[]" : "";
        text.remove_prefix(length);
    }
    return kept += text;
}

}  // namespace

std::string StoredRecord::similarity_class() const {
    std::string signature = arithmetic;
    for (const StoredFactor& factor : factors)
        fmt::format_to(std::back_inserter(signature), "{}:{};", factor.polynomial,
                       fmt::join(factor.blocks, ","));
    return signature;
}

bool parse_record(std::string_view text, StoredRecord& record) {
    thread_local simdjson::dom::parser parser;
    record.text = text;
    constexpr size_t longest_parsed_whole = 1 << 18;
    const std::string shortened = text.size() > longest_parsed_whole ? without_bulk(text) : std::string();
    if (!shortened.empty()) text = shortened;
    try {
        const simdjson::dom::object fields = parser.parse(text.data(), text.size()).get_object().value();
        if (const int64_t schema = fields["schema"].get_int64().value(); schema > record_schema) {
            refuse(fmt::format("the record has schema {}, from a later version of jordan", schema));
        }
        read_fields(fields, record);
        return true;
    } catch (const simdjson::simdjson_error& error) {
        if (error.error() == simdjson::MEMALLOC || error.error() == simdjson::CAPACITY)
            refuse("there is not enough memory to read the record");
        return false;
    }
}

bool begins_as_record(std::string_view text) {
    constexpr std::string_view start = R"({"schema")";
    constexpr size_t sector = 512;
    const size_t zeros = std::min(text.find_first_not_of('\0'), text.size());
    text.remove_prefix(zeros);
    return zeros >= sector || text.starts_with(start.substr(0, text.size()));
}

void read_records(File file, const std::function<void(const StoredRecord&)>& visit, const Warn& warn) {
    LineReader lines(std::move(file), SIZE_MAX);
    const auto place = [&] { return fmt::format("{}:{}", lines.file().name(), lines.line_number()); };
    StoredRecord record;
    bool has_begun = false;
    while (const std::optional<std::string_view> line = lines.next()) {
        if (trimmed(*line).empty()) continue;
        bool is_record = false;
        try {
            is_record = parse_record(*line, record);
        } catch (const Failure& failure) {
            refuse(fmt::format("{}: {}", place(), failure.what()));
        }
        if (!is_record && !has_begun && !begins_as_record(*line))
            refuse(place() + ": this is not a file of results");
        has_begun = true;
        record.line = lines.line_number();
        is_record ? visit(record) : warn(place() + ": the line is not a whole record, and is passed over");
    }
}

}  // namespace jordan
