// XML as a stream of elements, by Expat.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// Names come without their namespace prefixes.
struct XmlElement {
    std::string_view name;
    /// Its tag in the document.
    std::string_view piece;
    /// Names and values in turn, up to a null. Only where it begins.
    const char** attributes = nullptr;
    /// The text since the last tag. Only where it ends.
    std::string_view text{};
    /// Of its name, with the colon.
    std::string_view prefix{};

    /// One that is written ":id" has any prefix.
    std::optional<std::string_view> operator[](std::string_view attribute) const;
};

using XmlVisitor = std::function<void(const XmlElement&)>;

/// The document is UTF-8 if it is the source's text, and else says what it is. One that declares entities is
/// refused.
void parse_xml(std::string_view document, const Source& source, const XmlVisitor& begin,
               const XmlVisitor& end);

}  // namespace jordan
