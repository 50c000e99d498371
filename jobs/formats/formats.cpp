#include "jobs/formats/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

[[noreturn]] Reading read_refused(const Source& source) {
    // Each limit names the flag that raises it.
    source.fail({}, source.text,
                has(source.text, " with --max-")          ? ErrorKind::limit
                : has(source.text, "past the time limit") ? ErrorKind::timeout
                                                          : ErrorKind::input);
}

constexpr auto format_entries = std::to_array<FormatEntry>({
    {Format::automatic, "auto", "", nullptr, nullptr, nullptr},
    {Format::npy, "npy", "NumPy .npy", is_npy, split_npy, nullptr},
    {Format::npz, "npz", "NumPy .npz", is_npz, split_npz, nullptr},
    {Format::mat, "mat", "MATLAB .mat", is_mat, split_mat, nullptr},
    {Format::xlsx, "xlsx", "Excel .xlsx", is_xlsx, split_xlsx, nullptr},
    {Format::matrix_market, "mtx", "Matrix Market", has_matrix_market_banner, split_matrix_market,
     read_matrix_market},
    {Format::harwell_boeing, "harwell-boeing", "Harwell-Boeing", is_harwell_boeing, nullptr,
     read_harwell_boeing},
    {Format::meataxe, "meataxe", "MeatAxe text", is_meataxe, split_meataxe, read_meataxe},
    {Format::octave, "octave", "Octave's text format", is_octave_text, split_octave, read_octave},
    {Format::graphml, "graphml", "GraphML", is_graphml, split_graphml, read_graphml},
    {Format::gml, "gml", "GML", is_gml, split_gml, read_gml},
    {Format::pajek, "pajek", "Pajek", is_pajek, split_pajek, read_pajek},
    {Format::graph6, "graph6", "graph6", begins_with_graph6, split_graph6, read_graph6},
    {Format::latex, "latex", "LaTeX", is_latex, split_latex, nullptr},
    {Format::json, "json", "JSON", is_json_object, split_json, nullptr},
    {Format::brackets, "brackets", "rows in brackets", is_code, split_code, read_brackets},
    {Format::sms, "sms", "LinBox's SMS", nullptr, nullptr, read_sms},
    {Format::dense, "dense", "entries by rows, under their size", nullptr, nullptr, read_dense},
    {Format::table, "table", "a table", nullptr, split_tables, read_table},
    {Format::edges, "edges", "a list of directed edges", nullptr, nullptr, read_edges},
    {Format::undirected_edges, "undirected-edges", "a list of undirected edges", nullptr, nullptr,
     read_edges},
    {Format::stored, "", "", nullptr, nullptr, read_stored},
    {Format::sheet, "", "", nullptr, nullptr, read_sheet},
    {Format::frame, "", "", nullptr, nullptr, read_frame},
    {Format::refused, "", "", nullptr, nullptr, read_refused},
});
static_assert(std::ranges::is_sorted(format_entries, {}, &FormatEntry::format) &&
              format_entries.size() == static_cast<size_t>(Format::refused) + 1);

}  // namespace

const FormatEntry& entry_of(Format format) {
    return format_entries.at(static_cast<size_t>(format));
}

Format recognised(std::string_view content, Format first, Format last) {
    for (const FormatEntry& entry : std::span(&entry_of(first), &entry_of(last) + 1)) {
        if (entry.recognises(content)) return entry.format;
    }
    return Format::automatic;
}

Format format_named(std::string_view name) {
    const std::string lower = lowercase(name);
    if (is_one_of(lower, {"csv", "tsv", "markdown"})) return Format::table;
    if (lower == "digraph6") return Format::graph6;
    std::string choices;
    for (const FormatEntry& entry : format_entries) {
        if (entry.flag.empty()) continue;
        if (entry.flag == lower) return entry.format;
        choices.append(choices.empty() ? "" : ", ").append(entry.flag);
    }
    refuse(fmt::format("format cannot be {}; the choices are {}", excerpt(name), choices));
}

}  // namespace jordan
