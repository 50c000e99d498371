// Formats that are known and not read. A refusal names them, and says what to save instead.
#include <fmt/format.h>

#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

struct Foreign {
    std::string_view beginning;
    std::string_view kind;
};

constexpr auto foreign_binaries = std::to_array<Foreign>({
    {"PK\x03\x04", "a zip archive, but neither .xlsx nor .npz; unpack it, or save the sheet as .xlsx or CSV"},
    {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save the sheet as .xlsx or CSV"},
    {"\x89HDF", "an HDF5 file; save the matrix as CSV or .npy"},
    {"Octave-1-", "in Octave's binary format; save the matrix with save -v7"},
    {"RDX", "R's binary data; save the matrix with write.csv"},
    {std::string_view("X\n\0\0", 4), "R's binary data; save the matrix with write.csv"},
    {"\x80\x04\x95", "a Python pickle; save the matrix with numpy.save"},
    {"\x80\x05\x95", "a Python pickle; save the matrix with numpy.save"},
    {"PAR1\x15", "a Parquet file; save the matrix as CSV"},
    {"%PDF-", "a PDF document; copy the matrix as text"},
    {"\x89PNG", "a picture; type the matrix as text"},
    {"\xFF\xD8\xFF", "a picture; type the matrix as text"},
    {"{\\rtf", "a document in RTF; save it as plain text"},
    {"BZh91AY", "packed with bzip2; unpack it, or use gzip"},
    {"\xFD\x37zXZ", "packed with xz; unpack it, or use gzip"},
    {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or use gzip"},
    {"\x1f\x8b", "gzipped twice; unpack it once"},
});

/// In lower case, and at the start of the first line that is no comment.
constexpr auto foreign_texts = std::to_array<Foreign>({
    {"<?xml", "XML, but not GraphML; save it as GraphML or CSV"},
    {"<gexf", "GEXF; save the graph as GraphML"},
    {"<!doctype", "HTML; copy the matrix as text"},
    {"<html", "HTML; copy the matrix as text"},
    {"<table", "HTML; copy the matrix as text"},
    {"<math", "MathML; copy the matrix as LaTeX"},
    {">>sparse6<<", "sparse6; convert it with nauty's copyg -g"},
    {"leda.graph", "a LEDA graph; save it as GML"},
    {"dl n=", "in UCINET's DL; save it for Pajek"},
    {"dl n =", "in UCINET's DL; save it for Pajek"},
    {"p edge ", "a DIMACS graph; save it as a list of edges"},
    {"version https://git-lfs", "a pointer of Git LFS; fetch the file with git lfs pull"},
});

}  // namespace

void refuse_foreign_bytes(const Source& source, std::string_view bytes) {
    for (const auto& [beginning, kind] : foreign_binaries) {
        if (bytes.starts_with(beginning)) source.fail({}, fmt::format("the file is {}", kind));
    }
    constexpr size_t mark_of_tar = 257;
    if (bytes.size() > 2 * mark_of_tar && bytes.substr(mark_of_tar).starts_with("ustar") &&
        has(bytes.substr(0, mark_of_tar), '\0'))
        source.fail({}, "the file is a tar archive; unpack it");
}

void refuse_foreign_text(const Source& source) {
    std::string_view rest = source.text;
    std::string_view line = take_data_line(rest);
    // The comments of DIMACS.
    while (line.starts_with("c ") && has(rest.substr(0, 4096), "p edge ")) line = take_data_line(rest);
    const std::string first = lowercase(line.substr(0, 80));
    for (const auto& [beginning, kind] : foreign_texts) {
        if (first.starts_with(beginning)) source.fail({}, fmt::format("the file is {}", kind));
    }
    std::string_view words = first;
    take(words, "strict ");
    if (is_one_of(take_while(words, is_letter), {"graph", "digraph"}) && has(words, '{') && !has(words, "{{"))
        source.fail({}, "the file is a graph in Graphviz's DOT; convert it with gv2gml");
    if (line.starts_with(':') &&
        std::ranges::all_of(line.substr(1), [](char c) { return c >= '?' && c <= '~'; }))
        source.fail({}, "the file is sparse6; convert it with nauty's copyg -g");
}

}  // namespace jordan
