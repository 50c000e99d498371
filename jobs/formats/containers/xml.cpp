#include "jobs/formats/containers/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

namespace jordan {
namespace {

std::string_view local_name(std::string_view name) {
    return name.substr(name.rfind(':') + 1);
}

std::string_view prefix_of(std::string_view name) {
    return name.substr(0, name.rfind(':') + 1);
}

struct XmlRun {
    std::string_view document;
    const Source& source;
    const XmlVisitor& begin;
    const XmlVisitor& end;
    XML_Parser parser;
    std::string text{};
    size_t depth = 0;
    std::exception_ptr failure{};

    std::string_view piece() const {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
        const int64_t at = XML_GetCurrentByteIndex64(parser);
        const auto length = XML_GetCurrentByteCount64(parser);
#else
        const int64_t at = XML_GetCurrentByteIndex(parser);
        const auto length = XML_GetCurrentByteCount(parser);
#endif
        return document.substr(std::clamp<int64_t>(at, 0, std::ssize(document)), length);
    }

    /// No exception may pass through Expat.
    template <class Work>
    static void guarded(void* data, Work&& work) {
        XmlRun& run = *static_cast<XmlRun*>(data);
        try {
            if (!run.failure) work(run);
        } catch (...) {
            run.failure = std::current_exception();
            XML_StopParser(run.parser, XML_FALSE);
        }
    }
};

void on_begin(void* data, const char* name, const char** attributes) {
    XmlRun::guarded(data, [&](XmlRun& run) {
        if (++run.depth > 2 * run.source.options.limits.nesting)
            run.source.fail(run.piece(), "elements nest too deeply; raise the limit with --max-nesting",
                            ErrorKind::limit);
        run.text.clear();
        run.begin({local_name(name), run.piece(), attributes, {}, prefix_of(name)});
    });
}

void on_end(void* data, const char* name) {
    XmlRun::guarded(data, [&](XmlRun& run) {
        --run.depth;
        run.end({local_name(name), run.piece(), nullptr, run.text});
        run.text.clear();
    });
}

}  // namespace

std::optional<std::string_view> XmlElement::operator[](std::string_view attribute) const {
    for (const char** each = attributes; each != nullptr && *each != nullptr; each += 2) {
        if (attribute.starts_with(':') ? std::string_view(each[0]).ends_with(attribute)
                                       : each[0] == attribute)
            return each[1];
    }
    return std::nullopt;
}

void parse_xml(std::string_view document, const Source& source, const XmlVisitor& begin,
               const XmlVisitor& end) {
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
        XML_ParserCreate(source.text.empty() ? nullptr : "UTF-8"), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    XmlRun run{document, source, begin, end, parser.get()};
    XML_SetUserData(run.parser, &run);
    XML_SetElementHandler(run.parser, on_begin, on_end);
    XML_SetCharacterDataHandler(run.parser, [](void* data, const char* text, int length) {
        XmlRun::guarded(data, [&](XmlRun& own) { own.text.append(text, length); });
    });
    XML_SetEntityDeclHandler(run.parser, [](void* data, auto...) {
        XmlRun::guarded(data, [](XmlRun& own) {
            own.source.fail(own.piece(), "the XML declares entities, which are not read");
        });
    });
    constexpr size_t step = 1 << 24;
    for (size_t at = 0; at == 0 || at < document.size(); at += step) {
        const std::string_view chunk = document.substr(at, step);
        if (XML_Parse(run.parser, chunk.data(), static_cast<int>(chunk.size()),
                      at + step >= document.size() ? 1 : 0) == XML_STATUS_OK)
            continue;
        if (run.failure) std::rethrow_exception(run.failure);
        source.fail(run.piece(),
                    fmt::format("the XML is damaged: {}", XML_ErrorString(XML_GetErrorCode(run.parser))));
    }
}

}  // namespace jordan
