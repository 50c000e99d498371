// Excel's workbooks. Each sheet with numbers becomes a table, with the values as they are stored and not as
// they are shown.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "jobs/formats/containers/xml.hpp"
#include "jobs/formats/containers/zip.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/paragraphs.hpp"
#include "jobs/formats/tables/sheet_text.hpp"
#include "jobs/text/decoding.hpp"

namespace jordan {
namespace {

void ignore(const XmlElement& /*element*/) {}

bool is_set(std::optional<std::string_view> flag) {
    return flag == "1" || flag == "true";
}

/// The built-in formats 14 to 22 and 45 to 47 are dates and times, and others have their letters.
bool shows_a_date(uint64_t id, std::string_view code) {
    if (code.empty())
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
               (id >= 50 && id <= 58);
    for (size_t at = 0; at < code.size(); ++at) {
        if (has("dmyhDMYH", code[at])) return true;
        if (code[at] == '"' || code[at] == '[')
            at = std::min(code.size(), code.find(code[at] == '"' ? '"' : ']', at + 1));
        if (at < code.size() && has("\\_*", code[at])) ++at;
    }
    return false;
}

class Workbook {
public:
    Workbook(std::string_view bytes, const Source& source) : source_(source), archive_(bytes, source) {}

    Contents run() && {
        std::string book = "xl/workbook.xml";
        if (archive_.has("_rels/.rels"))
            for_relations("", [&](std::string_view /*id*/, std::string_view type, const std::string& path) {
                if (type == "officeDocument") book = path;
            });
        std::map<std::string, std::string, std::less<>> paths;
        for_relations(book, [&](std::string_view id, std::string_view type, const std::string& path) {
            if (type == "worksheet") paths.emplace(id, path);
            if (type == "sharedStrings") read_strings(path);
            if (type == "styles") read_styles(path);
        });
        std::vector<std::pair<std::string, std::string>> sheets;
        parse(
            book,
            [&](const XmlElement& element) {
                const auto path = paths.find(element[":id"].value_or(""));
                if (element.name == "sheet" && path != paths.end())
                    sheets.emplace_back(path->second, element["name"].value_or(""));
                if (element.name != "calcPr") return;
                awaits_calculation_ = is_set(element["fullCalcOnLoad"]);
                may_be_stale_ = awaits_calculation_ || element["calcMode"] == "manual" ||
                                !is_set(element["calcCompleted"].value_or("1"));
            },
            ignore);
        std::vector<Part> parts;
        for (const auto& [path, name] : sheets) {
            if (const std::optional<Part> part = read_sheet(path, name))
                std::ranges::move(tables_in(*part, source_), std::back_inserter(parts));
        }
        return listed(std::move(parts));
    }

private:
    void parse(const std::string& path, const XmlVisitor& begin, const XmlVisitor& end) {
        parse_xml(archive_.read(archive_.name_like(path)), source_, begin, end);
    }

    /// The parts of a package are known by what refers to them, and not by their names.
    void for_relations(
        const std::filesystem::path& part,
        const std::function<void(std::string_view, std::string_view, const std::string&)>& visit) {
        const std::filesystem::path folder = part.parent_path();
        parse(
            folder / "_rels" / (part.filename().string() + ".rels"),
            [&](const XmlElement& element) {
                const std::string_view type = element["Type"].value_or("");
                visit(element["Id"].value_or(""), type.substr(type.rfind('/') + 1),
                      (folder / element["Target"].value_or("")).lexically_normal().relative_path());
            },
            ignore);
    }

    void read_strings(const std::string& path) {
        bool is_phonetic = false;
        parse(
            path,
            [&](const XmlElement& element) {
                if (element.name == "si") strings_.emplace_back();
                is_phonetic = element.name == "rPh" || (is_phonetic && element.name != "si");
            },
            [&](const XmlElement& element) {
                if (element.name == "t" && !is_phonetic && !strings_.empty()) strings_.back() += element.text;
            });
    }

    void read_styles(const std::string& path) {
        std::map<uint64_t, std::string> codes;
        bool is_for_cells = false;
        parse(
            path,
            [&](const XmlElement& element) {
                const uint64_t id = parse_count(element["numFmtId"].value_or("")).value_or(0);
                if (element.name == "numFmt") codes.emplace(id, element["formatCode"].value_or(""));
                if (element.name == "xf" && is_for_cells) are_dates_.push_back(shows_a_date(id, codes[id]));
                is_for_cells = is_for_cells || element.name == "cellXfs";
            },
            [&](const XmlElement& element) { is_for_cells = is_for_cells && element.name != "cellXfs"; });
    }

    struct SheetCell {
        size_t row = 0;
        size_t column = 0;
        std::string type{};
        std::string value{};
        bool is_date = false;
        bool has_formula = false;
    };

    /// "B3", from 0.
    std::pair<size_t, size_t> position_of(std::string_view reference) const {
        const std::string_view letters = take_while(reference, [](char c) { return c >= 'A' && c <= 'Z'; });
        const uint64_t row = parse_count(take_while(reference, is_digit)).value_or(0);
        if (letters.size() > 3 || row == 0 || row > INT32_MAX)
            source_.fail({}, "the workbook has a cell outside its sheet");
        size_t column = 0;
        for (const char c : letters) column = 26 * column + (c - 'A' + 1);
        return {row - 1, column - std::min<size_t>(1, column)};
    }

    std::string text_of(const SheetCell& cell) const {
        // Programs that calculate nothing store a 0, or nothing, and ask for a calculation.
        if (cell.has_formula && (awaits_calculation_ ? cell.value.empty() || cell.value == "0"
                                                     : cell.value.empty() && cell.type != "str"))
            return "#CALC!";
        if (cell.value.empty()) return "";
        if (cell.type == "s") {
            const uint64_t index = parse_count(cell.value).value_or(SIZE_MAX);
            if (index >= strings_.size()) source_.fail({}, "the workbook names a text that it does not have");
            return with_plain_signs(strings_[index]);
        }
        if (cell.type != "n") return with_plain_signs(cell.value);
        // Excel turns a typed 1/2 into a date, and stores that as a count of days.
        if (cell.is_date) return "a date, day " + cell.value;
        // It writes 17 digits, as in 0.10000000000000001.
        double number = 0;
        const auto [end, error] =
            std::from_chars(cell.value.data(), cell.value.data() + cell.value.size(), number);
        const bool is_float =
            error == std::errc() && *end == 0 && cell.value.find_first_of(".eE") != std::string::npos;
        std::string text = is_float ? fmt::format("{}", number) : cell.value;
        if (source_.options.decimal_mark == ',') std::ranges::replace(text, '.', ',');
        return text;
    }

    /// Nothing for a sheet without a digit, unless it is selected.
    std::optional<Part> read_sheet(const std::string& path, const std::string& name) {
        SheetText sheet(source_);
        SheetCell cell;
        std::pair<size_t, size_t> next;
        std::set<std::pair<size_t, size_t>> merged;
        std::vector<std::pair<size_t, size_t>> numbers;
        Account account;
        size_t formulas = 0;
        size_t zeros = 0;
        parse(
            path,
            [&](const XmlElement& element) {
                if (element.name == "row")
                    next = {element["r"] ? position_of(element["r"].value_or("")).first : next.first, 0};
                if (element.name == "mergeCell") merged.insert(position_of(element["ref"].value_or("")));
                if (is_set(element["hidden"])) account.note("with its hidden rows and columns");
                cell.has_formula = cell.has_formula || element.name == "f";
                if (element.name != "c") return;
                if (const std::optional<std::string_view> reference = element["r"])
                    next = position_of(*reference);
                const uint64_t style = parse_count(element["s"].value_or("0")).value_or(0);
                cell = {next.first, next.second++, std::string(element["t"].value_or("n")), "",
                        style < are_dates_.size() && are_dates_[style]};
            },
            [&](const XmlElement& element) {
                if (element.name == "v" || element.name == "t") cell.value += element.text;
                if (element.name == "row") ++next.first;
                if (element.name != "c") return;
                const std::string text = text_of(cell);
                if (is_number(text) || text == "#CALC!") numbers.emplace_back(cell.row, cell.column);
                formulas += cell.has_formula ? 1 : 0;
                zeros += cell.has_formula && text == "0" ? 1 : 0;
                sheet.set(cell.row, cell.column, text);
            });
        if (numbers.empty() && name != source_.options.select) return std::nullopt;
        if (std::ranges::any_of(numbers, [&](const auto& place) { return merged.contains(place); }))
            warn(account, source_, {},
                 fmt::format(
                     "a number in the sheet {} spans merged cells, and is taken for the first of them alone",
                     excerpt(name)));
        if (formulas > 0 && (may_be_stale_ || (zeros == formulas && zeros > 1)))
            warn(account, source_, {},
                 fmt::format("the formulas in the sheet {} are taken by their stored values, and may not "
                             "have been calculated; open it in a spreadsheet, calculate it, and save it",
                             excerpt(name)));
        if (const std::string cause = sheet.why_too_wide(); !cause.empty()) return refused_part(name, cause);
        Part part = Part::holding(name, Format::sheet, std::move(sheet).finish());
        part.account = std::move(account);
        return part;
    }

    const Source& source_;
    ZipArchive archive_;
    std::vector<std::string> strings_;
    /// For each style of cell.
    std::vector<bool> are_dates_;
    bool awaits_calculation_ = false;
    bool may_be_stale_ = false;
};

}  // namespace

// The names of an archive's members stand in it as they are.
bool is_xlsx(std::string_view bytes) {
    return is_zip(bytes) &&
           (has(bytes, "xl/workbook.xml") ||
            (has(bytes, "_rels/.rels") && !has(bytes, "word/_rels/") && !has(bytes, "word/document") &&
             !has(bytes, "ppt/_rels/") && !has(bytes, ".bin.rels")));
}

Contents split_xlsx(const Part& file, const Source& source) {
    return Workbook(file.bytes, source).run();
}

}  // namespace jordan
