// One reader for each format, and the tests by which `read_matrix` tells them apart.
#pragma once

#include "jobs/formats/source.hpp"

namespace jordan {

Reading read_matrix_market(const Source& source);
bool has_matrix_market_banner(std::string_view text);

Reading read_sms(const Source& source);
/// A line "n n" or "n", and then the entries row by row.
Reading read_dense(const Source& source);
Reading read_edges(const Source& source, bool is_undirected);
Reading read_table(const Source& source);

Reading read_brackets(const Source& source);
bool looks_like_brackets(std::string_view text);

/// A square JSON array of short integers, which is most of what large batches hold, read several times faster
/// than by the general grammar. Nothing for any other text.
std::optional<IntegerRows> read_plain_rows(std::string_view text, const Limits& limits);

/// `source.text` is empty: there are no lines to name.
Reading read_npy(const Source& source, std::string_view bytes);

}  // namespace jordan
