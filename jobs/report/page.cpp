#include "jobs/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/expr/notation.hpp"
#include "jobs/syntax/parameter_names.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// Of an entry of a matrix, in characters.
constexpr size_t longest_entry = 2000;

TextRows with_each(const auto& rows, const auto& write) {
    TextRows texts;
    for (const auto& row : rows) {
        texts.emplace_back();
        for (const auto& cell : row) texts.back().push_back(std::invoke(write, cell));
    }
    return texts;
}

class TerminalPage : public Page {
public:
    explicit TerminalPage(size_t width) : Page(std::max<size_t>(width, 40)) {}

    void title(std::string_view name, std::string_view verdict) override {
        remark(fmt::format("{}: {}", name, verdict));
    }
    void remark(std::string_view text) override { text_ += paragraph(for_terminal(text), width_); }
    void sentence(const Phrase& phrase) override {
        text_ += '\n';
        hint(phrase.for_terminal());
        is_after_sentence_ = true;
    }
    void hint(std::string_view text) override {
        if (take(text, "\n")) text_ += '\n';
        for (const std::string_view line : wrapped(text, width_)) text_.append(line) += '\n';
    }
    void table(const PhraseRows& rows, std::string_view alignment, bool has_header) override {
        if (!std::exchange(is_after_sentence_, false) || has_header) text_ += '\n';
        text_ += fitted(with_each(rows, &Phrase::for_terminal), alignment, width_);
    }

private:
    void grid(const Expr* name, const ExprRows& entries) override {
        if (name != nullptr) sentence(Phrase(*name) + " =");
        is_after_sentence_ = false;
        TextRows rows = with_each(entries, math_for_terminal);
        for (size_t i = 0; i < rows.size(); ++i) {
            const size_t part = rows.size() == 1 ? 0 : i == 0 ? 1 : i + 1 < rows.size() ? 2 : 3;
            rows[i].insert(rows[i].begin(), std::array{"[", "⎡", "⎢", "⎣"}[part]);
            rows[i].emplace_back(std::array{"]", "⎤", "⎥", "⎦"}[part]);
        }
        text_ += aligned(rows, "r");
    }

    bool is_after_sentence_ = false;
};

std::string joined_rows(const TextRows& rows, std::string_view end) {
    std::string text;
    for (const auto& row : rows) {
        for (const std::string& cell : row) text.append(&cell == row.data() ? "" : " & ").append(cell);
        text += end;
    }
    return text;
}

std::string latex_grid(const Expr* name, const ExprRows& rows) {
    return fmt::format("{}\\left(\\begin{{array}}{{{}}}\n{}\\end{{array}}\\right)",
                       name == nullptr ? "" : math_for_latex(*name) + " = ", std::string(rows[0].size(), 'c'),
                       joined_rows(with_each(rows, math_for_latex), " \\\\\n"));
}

/// Our own text has no markup but this sign.
std::string with_approximately(std::string_view text, const auto& plain, std::string_view sign) {
    const size_t at = text.find("≈");
    return at == std::string_view::npos ? plain(text)
                                        : plain(text.substr(0, at)).append(sign) +
                                              plain(text.substr(at + std::string_view("≈").size()));
}

class LatexPage : public Page {
public:
    LatexPage() : Page(90) {}

    void title(std::string_view name, std::string_view verdict) override {
        std::string breakable;
        while (!name.empty())
            breakable += for_latex(take_columns(name, 20)) + (name.empty() ? "" : "\\allowbreak{}");
        text_ += fmt::format("\\par\\bigskip\\noindent\\texttt{{{}}}: {}\n", breakable, for_latex(verdict));
    }
    void remark(std::string_view text) override { text_ += "\\par\\noindent " + for_latex(text) + '\n'; }
    void sentence(const Phrase& phrase) override {
        text_ += "\\par\\medskip\\noindent " + latex_of(phrase) + '\n';
    }

    void table(const PhraseRows& rows, std::string_view alignment, bool has_header) override {
        std::vector<size_t> widths;
        for (const auto& row : with_each(rows, &Phrase::for_terminal)) {
            widths.resize(std::max(widths.size(), row.size()));
            for (size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], display_width(row[j]));
        }
        text_ += fmt::format("\\begin{{longtable}}[l]{{{}}}\n", columns_for(widths, alignment));
        for (const auto& row : with_each(rows, latex_of)) {
            const bool is_header = std::exchange(has_header, false);
            for (size_t j = 0; j < row.size(); ++j)
                text_.append(j > 0 ? " & " : "")
                    .append("\\raggedright ")
                    .append(row[j].starts_with(' ') ? "\\quad" : "")
                    .append(row[j]);
            text_ += is_header ? " \\tabularnewline \\hline \\endhead\n" : " \\tabularnewline[3pt]\n";
        }
        text_ += "\\end{longtable}\n";
    }

private:
    static std::string latex_of(const Phrase& phrase) {
        std::string latex = phrase.rendered(
            [](std::string_view text) { return with_approximately(text, for_latex, "$\\approx$"); },
            [](const Expr& math) { return '$' + math_for_latex(math) + '$'; });
        constexpr std::string_view loose = " of size ";
        for (size_t at = 0; (at = latex.find(loose, at)) != std::string::npos;)
            latex.replace(at, loose.size(), "~of~size~");
        return latex;
    }

    /// The widest columns give way, and wrap.
    std::string columns_for(const std::vector<size_t>& widths, std::string_view alignment) const {
        size_t widest = width_;
        const auto total = [&] {
            size_t sum = 0;
            for (const size_t each : widths) sum += std::min(each, widest) + 3;
            return sum;
        };
        while (total() > width_) --widest;
        std::string columns;
        for (size_t j = 0; j < widths.size(); ++j) {
            columns += widths[j] > widest
                           ? fmt::format("p{{{:.2f}\\linewidth}}",
                                         static_cast<double>(widest) / static_cast<double>(width_))
                           : std::string(1, alignment[std::min(j, alignment.size() - 1)]);
        }
        return columns;
    }

    void grid(const Expr* name, const ExprRows& rows) override {
        text_ += "{\\renewcommand{\\arraystretch}{1.3}\\[" + latex_grid(name, rows) + "\\]}\n";
    }
};

/// MathJax knows formulas alone, and scrolls what is wide.
class NotebookPage : public Page {
public:
    NotebookPage() : Page(200) {}

    void title(std::string_view /*name*/, std::string_view verdict) override { remark(verdict); }
    void remark(std::string_view text) override { add(as_text(text)); }
    void sentence(const Phrase& phrase) override { add(formula_of(phrase)); }
    void table(const PhraseRows& rows, std::string_view /*alignment*/, bool /*has_header*/) override {
        add("\\begin{array}{lll}\n" + joined_rows(with_each(rows, formula_of), " \\\\\n") + "\\end{array}");
    }

private:
    /// Within \text it has no escapes that every notebook reads.
    static std::string as_text(std::string_view text) {
        std::string plain = for_terminal(text);
        std::erase_if(plain, [](char c) { return has("\\{}$%#&<>", c); });
        return plain.empty() ? "" : "\\text{" + plain + '}';
    }
    static std::string formula_of(const Phrase& phrase) {
        return phrase.rendered(
            [](std::string_view text) { return with_approximately(text, as_text, "\\approx"); },
            math_for_latex);
    }
    void add(std::string formula) {
        constexpr std::string_view unknown = "\\allowbreak ";
        for (size_t at = 0; (at = formula.find(unknown, at)) != std::string::npos;)
            formula.erase(at, unknown.size());
        text_ += formula + " \\\\[6pt]\n";
    }
    void grid(const Expr* name, const ExprRows& rows) override { add(latex_grid(name, rows)); }
};

class LetteredPage : public Page {
public:
    LetteredPage(Page& page, const Field& field) : Page(page.room() / 4), page_(page), letters_(field) {}

    void title(std::string_view name, std::string_view verdict) override { page_.title(name, verdict); }
    void remark(std::string_view text) override { page_.remark(text); }
    void hint(std::string_view text) override { page_.hint(text); }
    void sentence(const Phrase& phrase) override { page_.sentence(shown(phrase)); }
    void table(const PhraseRows& rows, std::string_view alignment, bool has_header) override {
        page_.table(shown(rows), alignment, has_header);
    }
    void matrix(const Expr& name, const ExprRows& whole) override { page_.matrix(shown(name), shown(whole)); }

private:
    void grid(const Expr* /*name*/, const ExprRows& /*rows*/) override {}

    Expr shown(Expr formula) const { return letters_.outward(std::move(formula)); }
    Phrase shown(const Phrase& phrase) const {
        return phrase.with_formulas([this](Expr formula) { return shown(std::move(formula)); });
    }
    template <class Item>
    std::vector<Item> shown(std::vector<Item> items) const {
        for (Item& item : items) item = shown(std::move(item));
        return items;
    }

    Page& page_;
    Letters letters_;
};

ExprRows columns_between(const ExprRows& rows, size_t first, size_t end) {
    ExprRows part;
    for (const auto& row : rows)
        part.emplace_back(row.begin() + static_cast<ptrdiff_t>(first),
                          row.begin() + static_cast<ptrdiff_t>(end));
    return part;
}

}  // namespace

const std::string_view latex_opening = R"(\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,longtable}
\begin{document}
)";
const std::string_view latex_ending = "\\mbox{}\n\\end{document}\n";

std::unique_ptr<Page> Page::terminal(size_t width) {
    return std::make_unique<TerminalPage>(width);
}

std::unique_ptr<Page> Page::latex() {
    return std::make_unique<LatexPage>();
}

std::unique_ptr<Page> Page::notebook() {
    return std::make_unique<NotebookPage>();
}

std::unique_ptr<Page> Page::with_letters(Page& page, const Field& field) {
    return std::make_unique<LetteredPage>(page, field);
}

void Page::matrix(const Expr& name, const ExprRows& whole) {
    if (whole.empty() || whole[0].empty()) return;
    ExprRows rows = whole;
    for (std::vector<Expr>& row : rows) {
        for (Expr& entry : row) entry = abridged(std::move(entry), longest_entry);
    }
    // The brackets and the indent take 8 columns.
    const size_t free = width_ - 8;
    std::vector<size_t> widths(rows[0].size());
    for (const auto& row : with_each(rows, math_for_terminal)) {
        for (size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], display_width(row[j]) + 2);
    }
    std::vector<size_t> starts{0};
    for (size_t j = 0, used = 0; j < widths.size(); used += widths[j++]) {
        if (j == 0 || used + widths[j] <= free + 2) continue;
        starts.push_back(j);
        used = 0;
    }
    starts.push_back(widths.size());
    const bool is_vector = rows.size() != widths.size();
    if (std::ranges::max(widths) > free + 2 || (is_vector && starts.size() > 2)) {
        sentence(Phrase("The entries of ") + name +
                 (is_vector ? " that are not 0:" : " that are not 0, by row and column:"));
        PhraseRows entries;
        for (size_t at = 0; at < rows.size() * widths.size(); ++at) {
            const auto [i, j] = std::pair(at / widths.size(), at % widths.size());
            if (!rows[i][j].is_zero())
                entries.push_back(
                    {is_vector ? fmt::format("({})", at + 1) : fmt::format("({}, {})", i + 1, j + 1),
                     rows[i][j]});
        }
        table(entries, "l", false);
    } else if (starts.size() == 2) {
        grid(&name, rows);
    } else {
        for (size_t i = 0; i + 1 < starts.size(); ++i) {
            sentence(Phrase(name) + (starts[i] + 1 == starts[i + 1]
                                         ? fmt::format(", column {}:", starts[i + 1])
                                         : fmt::format(", columns {} to {}:", starts[i] + 1, starts[i + 1])));
            grid(nullptr, columns_between(rows, starts[i], starts[i + 1]));
        }
    }
    if (rows != whole) hint("Long entries are cut here; --json has them whole.");
}

}  // namespace jordan
