#include "jobs/syntax/language.hpp"

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

struct Signs {
    bool of_python = false;
    bool of_sage = false;
    bool of_bare_numpy = false;
    bool of_bare_sympy = false;
    bool of_r = false;
    bool of_gp = false;
    bool of_mathematica = false;
    bool of_matlab = false;

    void add_line(std::string_view line) {
        const auto has_any = [&](std::initializer_list<std::string_view> pieces) {
            return std::ranges::any_of(pieces, [&](std::string_view piece) {
                for (size_t at = line.find(piece); at != std::string_view::npos;
                     at = line.find(piece, at + 1)) {
                    if (at == 0 || !is_letter(piece[0]) || !is_in_name(line[at - 1])) return true;
                }
                return false;
            });
        };
        const bool imports_names = line.starts_with("from ") && has(line, " import ");
        of_bare_numpy |= imports_names && has_any({"numpy", "scipy", "pylab"});
        of_bare_sympy |= imports_names && has_any({"sympy"});
        of_python |= imports_names || has_any({"np.", "numpy", "sympy", "scipy", "sp.Matrix"}) ||
                     (line.ends_with(':') && has_any({"def ", "range("}));
        of_sage |= has_any({"sage.", "matrix(QQ", "matrix(ZZ", "matrix(GF", "matrix(SR", "identity_matrix(",
                            ".<"}) &&
                   !has_any({";", ":="});
        of_r |= has_any({"%*%", "matrix(c(", "rbind(", "cbind(", " <- "});
        of_gp |= has_any({"]~", "matid(", "matdiagonal(", "matconcat(", "matfrobenius(", "mattranspose(",
                          "matdet(", "matrank(", "matker(", "mateigen(", "Mod(", "Mat("});
        of_mathematica |= has_any({"{{", "Matrix[", "MatrixExp["}) && !has_any({"Matrix("});
        of_matlab |= has_any({"eye(", "zeros(", "kron(", "diag(", "diagm(", "disp("}) || has_spaced_row(line);
    }

    /// PARI/GP needs commas.
    static bool has_spaced_row(std::string_view line) {
        const size_t end = line.find(';', line.find('['));
        if (end == std::string_view::npos) return false;
        const std::string_view row = line.substr(0, end).substr(line.rfind('[', end));
        return !has(row, ',') && !has(row, ']') && has(trimmed(row.substr(1)), ' ');
    }
};

}  // namespace

Language language_of(std::string_view text) {
    constexpr size_t longest_sample = 2000;
    constexpr size_t most_lines = 5000;
    Signs signs;
    for (size_t count = 0; count < most_lines && !text.empty(); ++count) {
        std::string_view line = trimmed(take_line(text)).substr(0, longest_sample);
        signs.of_gp |= line.starts_with("\\\\") && !has(line, '&');
        if (line.starts_with('%') || line.starts_with("//") || line.starts_with("\\\\")) continue;
        line = line.substr(0, std::min(line.find('#'), line.find("; %")));
        signs.add_line(trimmed(line));
    }
    if (signs.of_sage) return Language::sage;
    if (signs.of_bare_numpy) return signs.of_bare_sympy ? Language::mixed : Language::numpy;
    return signs.of_python        ? Language::python
           : signs.of_r           ? Language::r
           : signs.of_mathematica ? Language::mathematica
           : signs.of_gp          ? Language::gp
           : signs.of_matlab      ? Language::matlab
                                  : Language::unknown;
}

}  // namespace jordan
