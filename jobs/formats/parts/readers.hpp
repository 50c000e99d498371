// For each format: how it is recognised, how a file of it is split into parts, and how a part is read.
// formats.cpp lists them. For binary formats the text of a source is empty, as there are no lines to name.
#pragma once

#include <string>

#include "jobs/formats/parts/parts.hpp"

namespace jordan {

bool is_npy(std::string_view bytes);
Contents split_npy(const Part& file, const Source& source);
bool is_npz(std::string_view bytes);
Contents split_npz(const Part& file, const Source& source);
bool is_mat(std::string_view bytes);
Contents split_mat(const Part& file, const Source& source);
bool is_xlsx(std::string_view bytes);
Contents split_xlsx(const Part& file, const Source& source);
Reading read_stored(const Source& given);

bool has_matrix_market_banner(std::string_view text);
Contents split_matrix_market(const Part& file, const Source& source);
Reading read_matrix_market(const Source& source);
bool is_harwell_boeing(std::string_view text);
Reading read_harwell_boeing(const Source& source);
bool is_meataxe(std::string_view text);
Contents split_meataxe(const Part& file, const Source& source);
Reading read_meataxe(const Source& source);
Reading read_sms(const Source& source);
/// A line "n n" or "n", and then the entries row by row.
Reading read_dense(const Source& source);
/// For rows of numbers whose first line may give their size: one of those three formats, or a table.
Format format_of_numbers(const Source& source);

bool is_graphml(std::string_view text);
Contents split_graphml(const Part& file, const Source& source);
Reading read_graphml(const Source& source);
bool is_gml(std::string_view text);
Contents split_gml(const Part& file, const Source& source);
Reading read_gml(const Source& source);
bool is_pajek(std::string_view text);
Contents split_pajek(const Part& file, const Source& source);
Reading read_pajek(const Source& source);
/// Whether the line is a graph in graph6 or digraph6, and that line as a part.
bool is_graph6(std::string_view line);
Part graph6_part(std::string_view line, size_t number);
bool begins_with_graph6(std::string_view text);
Contents split_graph6(const Part& file, const Source& source);
Reading read_graph6(const Source& source);
Reading read_edges(const Source& source);

/// Blanks out the prompts. If an input writes a matrix out, the outputs go too, as they only repeat it or
/// answer for it; otherwise the inputs go. Returns what was done, or nothing if the text is no session.
std::string remove_prompts(std::string& text);

bool is_octave_text(std::string_view text);
Contents split_octave(const Part& file, const Source& source);
Reading read_octave(const Source& source);
bool is_latex(std::string_view text);
Contents split_latex(const Part& file, const Source& source);
bool is_json_object(std::string_view text);
Contents split_json(const Part& file, const Source& source);
bool is_code(std::string_view text);
Contents split_code(const Part& file, const Source& source);
/// A square JSON array of short integers or fractions, which is most of what large batches hold, read several
/// times faster than by the general grammar. Nothing for any other text.
std::optional<RationalMatrix> read_plain_rows(std::string_view text, const Limits& limits);

/// The same for integers that fit into `entries`, row by row. It gives the order, or else 0.
size_t read_plain_int64(std::string_view text, const Limits& limits, std::span<slong> entries);

Contents split_tables(const Part& file, const Source& source);
Reading read_table(const Source& source);
/// Tables that SheetText wrote: a sheet as a person laid it out, and a frame with labels on both sides.
Reading read_sheet(const Source& source);
Reading read_frame(const Source& source);

/// Refuses, by its name, a format that is known and not read.
void refuse_foreign_bytes(const Source& source, std::string_view bytes);
void refuse_foreign_text(const Source& source);

}  // namespace jordan
