// What a report is written on: a terminal, or LaTeX. The user's text goes only into a title or a remark.
#pragma once

#include <functional>
#include <memory>
#include <variant>

#include "core/expr/expr.hpp"
#include "core/numbers/field.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {

/// Words of our own with formulas among them.
class Phrase {
public:
    Phrase() = default;
    Phrase(Expr formula) { pieces_.emplace_back(std::move(formula)); }
    /// Fixed formulas stand between dollar signs.
    Phrase(const std::string& text);
    Phrase(const char* text) : Phrase(std::string(text)) {}

    Phrase& operator+=(const Phrase& more);
    friend Phrase operator+(Phrase a, const Phrase& b) { return std::move(a += b); }
    bool operator==(const Phrase&) const = default;

    std::string rendered(const std::function<std::string(std::string_view)>& words,
                         const std::function<std::string(const Expr&)>& formula) const;
    std::string for_terminal() const;
    Phrase with_formulas(const std::function<Expr(Expr)>& change) const;

private:
    std::vector<std::variant<std::string, Expr>> pieces_;
};

using PhraseRows = std::vector<std::vector<Phrase>>;

class Page {
public:
    static std::unique_ptr<Page> terminal(size_t width);
    /// It gives a part of a document, which needs amsmath and longtable.
    static std::unique_ptr<Page> latex();
    /// It gives one formula, as notebooks show them.
    static std::unique_ptr<Page> notebook();
    /// It writes on the other, with the letters that the user sees.
    static std::unique_ptr<Page> with_letters(Page& page, const Field& field);
    virtual ~Page() = default;

    virtual void title(std::string_view name, std::string_view verdict) = 0;
    virtual void remark(std::string_view text) = 0;
    /// It opens a paragraph.
    virtual void sentence(const Phrase& phrase) = 0;
    /// Of flags, which a paper has no use for. A line end in front opens a paragraph.
    virtual void hint(std::string_view /*text*/) {}
    /// A row with one cell spans the table, and is indented if it begins with a space.
    virtual void table(const PhraseRows& rows, std::string_view alignment, bool has_header) = 0;
    /// Whole if it fits, or else by groups of columns, or else by entries.
    virtual void matrix(const Expr& name, const ExprRows& whole);

    /// The characters of an expression that is shown whole.
    size_t room() const { return 4 * width_; }
    std::string finish() { return std::move(text_); }

protected:
    explicit Page(size_t width) : width_(width) {}
    /// The name may be null.
    virtual void grid(const Expr* name, const ExprRows& rows) = 0;

    size_t width_;
    std::string text_;
};

/// What makes a document of those parts.
extern const std::string_view latex_opening;
extern const std::string_view latex_ending;

}  // namespace jordan
