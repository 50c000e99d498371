// UTF-8, and users' text written so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace jordan {

void append_utf8(std::string& text, char32_t code);

/// The text as UTF-8. Bytes that are not UTF-8 are taken as Windows-1252.
std::string as_utf8(std::string_view text);
bool is_ascii(std::string_view text);
/// As UTF-8 in Unicode's form NFC, where an accented letter has one spelling.
std::string composed(std::string_view text);

/// A JSON string, with its quotes.
void append_json(std::string& json, std::string_view text);
std::string json_string(std::string_view text);

/// Control characters, and those that reorder text, become visible escapes.
std::string for_terminal(std::string_view text);
/// A cell, quoted where needed. One that a spreadsheet would run as a formula gets an apostrophe in front.
std::string for_csv(std::string_view text);
std::string for_xml(std::string_view text);

/// For pdfLaTeX. A character that it may not know is given by its code.
std::string for_latex(std::string_view text);

/// In the columns of a terminal, where some characters take two and some none.
size_t display_width(std::string_view text);
/// Takes as many characters off the text as fit these columns, and at least one.
std::string_view take_columns(std::string_view& text, size_t width);

/// One line on standard error, after the name of the program.
void say(const std::string& message);

}  // namespace jordan
