// The spectrum in the complex plane, with a diagram of the blocks at each defective eigenvalue, as SVG.
#include "jobs/report/report.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/expr/notation.hpp"
#include "jobs/report/phrases.hpp"
#include "jobs/report/plot.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

constexpr double diagram_width = 300;

constexpr size_t most_diagrams = 8;
constexpr size_t most_sizes_in_a_diagram = 24;
constexpr size_t most_dots_with_values = 16;
constexpr size_t label_columns = 18;
/// So many digits fit beside a plot.
constexpr size_t caption_columns = 34;

class Picture {
public:
    Picture(const Structure& structure, const std::vector<std::vector<Root>>& roots)
        : structure_(structure), roots_(roots), numerals_(structure.field) {
        for (const FactorStructure& factor : structure.factors) {
            if (factor.blocks.front() > 1 || roots.empty()) diagrams_.push_back(&factor);
        }
        std::ranges::stable_sort(diagrams_, std::greater(), [](const FactorStructure* each) {
            return each->multiplicity - each->blocks.size();
        });
        left_out_ = diagrams_.size() - std::min(diagrams_.size(), most_diagrams);
        diagrams_.resize(diagrams_.size() - left_out_);
    }

    std::string svg(std::string_view name) {
        const double x = roots_.empty() ? 16 : plot_width + 24;
        const double width = roots_.empty() || !diagrams_.empty()
                                 ? x + diagram_width + (roots_.empty() ? 100 : 0)
                                 : plot_width + 16;
        const double plots = roots_.empty() ? top_of_plot : add_plots();
        const double height = std::max(plots, add_diagrams(x)) + 10;
        const Field& field = *structure_.field;
        return as_svg(
            name,
            fmt::format("order {}{}{}", structure_.order,
                        field.constants().is_q() ? "" : " over " + field.name(), part_shown(structure_)),
            body_, width, height);
    }

private:
    /// The power of 10 that the axes count in: 0, unless the roots are enormous or minute.
    long unit() const {
        double largest = -HUGE_VAL;
        for (const std::vector<Root>& own : roots_) {
            for (const Root& root : own) {
                for (const auto& [digits, exponent] :
                     {split_decimal(root.decimal.re), split_decimal(root.decimal.im)}) {
                    if (digits != 0)
                        largest =
                            std::max(largest, std::log10(std::abs(digits)) + static_cast<double>(exponent));
                }
            }
        }
        return std::isfinite(largest) && std::abs(largest) > 4 ? std::lround(std::floor(largest)) : 0;
    }

    static std::string value_of(const Root& root, std::complex<double> at, bool is_scaled) {
        if (root.exact && to_string(*root.exact).size() <= label_columns)
            return math_for_terminal(*root.exact);
        if (is_scaled) return "";
        if (at.imag() == 0) return fmt::format("{:.3g}", at.real());
        return fmt::format("{:.3g} {} {:.3g}i", at.real(), at.imag() < 0 ? '-' : '+', std::abs(at.imag()));
    }

    std::vector<Dot> dots(long exponent_of_unit) const {
        const auto coordinate = [&](const std::string& text) {
            const auto [digits, exponent] = split_decimal(text);
            return digits == 0 ? 0
                               : digits * std::pow(10.0, static_cast<double>(exponent - exponent_of_unit));
        };
        size_t count = 0;
        for (const std::vector<Root>& own : roots_) count += own.size();
        std::vector<Dot> all;
        for (size_t i = 0; i < roots_.size(); ++i) {
            const FactorStructure& factor = structure_.factors[i];
            const size_t place = std::ranges::find(diagrams_, &factor) - diagrams_.begin();
            for (const Root& root : roots_[i]) {
                Dot& dot = all.emplace_back(Dot{{coordinate(root.decimal.re), coordinate(root.decimal.im)},
                                                factor.blocks.front() > 1});
                if (place < diagrams_.size()) {
                    dot.label = letter_of(place);
                } else if (count <= most_dots_with_values) {
                    dot.label = value_of(root, dot.at, exponent_of_unit != 0);
                    if (factor.multiplicity > 1) dot.label += fmt::format(" ({} times)", factor.multiplicity);
                }
            }
        }
        return all;
    }

    static std::string letter_of(size_t place) { return {static_cast<char>('A' + place)}; }

    /// A network has a few large eigenvalues, which would squeeze the others into a blot.
    double add_plots() {
        const long exponent = unit();
        const std::vector<Dot> all = dots(exponent);
        const Window whole = exponent == 0 ? Window::around(all).with_boundaries() : Window::around(all);
        const double radius = std::pow(10.0, -static_cast<double>(std::clamp(exponent, -300L, 300L)));
        double y = top_of_plot + add_plot(body_, all, whole, top_of_plot, radius);
        if (const Window most = Window::around_most(all);
            most.extent() > 0 && most.extent() < whole.extent() / 3) {
            body_ += text_at(64, y + 14, "The middle, enlarged", R"(fill="#555")");
            y += 22 + add_plot(body_, all, most, y + 22, radius);
        }
        y += 14;
        body_ += mark_at(70, y - 4, false) + text_at(80, y, "blocks of size 1 only") +
                 mark_at(230, y - 4, true) + text_at(242, y, "defective");
        if (exponent != 0)
            body_ +=
                text_at(plot_width - 8, y, fmt::format("in units of 1e{}", exponent), R"(text-anchor="end")");
        y += 18;
        body_ += fmt::format(R"(<path d="M62 {:.1f}h14" {}/>)", y - 4, boundary_stroke) +
                 text_at(80, y, "the unit circle and the imaginary axis: the bounds of stability");
        return y + 4;
    }

    /// A row of boxes is a block, and stands for all of its size.
    double add_diagram(const Partition& blocks, double x, double y) {
        constexpr double longest_row = 150;
        const double box = std::min(13.0, longest_row / static_cast<double>(blocks.front()));
        const auto runs = runs_of(blocks);
        for (size_t i = 0; i < runs.size(); ++i, y += 16) {
            // Of too many sizes, the largest and the smallest are shown.
            if (i == most_sizes_in_a_diagram / 2 && runs.size() > most_sizes_in_a_diagram) {
                body_ += text_at(x, y + 10,
                                 fmt::format("… {} more sizes", runs.size() - most_sizes_in_a_diagram + 1),
                                 R"(fill="#555")");
                i = runs.size() - most_sizes_in_a_diagram / 2;
                continue;
            }
            const auto [size, count] = runs[i];
            const size_t boxes = box < 3 ? 1 : size;
            const double each = box < 3 ? std::max(2.0, box * static_cast<double>(size)) : box;
            for (size_t k = 0; k < boxes; ++k) {
                body_ += fmt::format(
                    R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="12" fill="{}" stroke="white"/>)"
                    "\n",
                    x + each * static_cast<double>(k), y, each,
                    blocks.front() > 1 ? defective_colour : plain_colour);
            }
            body_ += text_at(x + box * static_cast<double>(blocks.front()) + 8, y + 10,
                             fmt::format("{} of size {}", count, size));
        }
        return y;
    }

    double add_diagrams(double x) {
        double y = top_of_plot + 10;
        if (diagrams_.empty()) return y;
        body_ += text_at(x, y, "Jordan blocks", R"(font-weight="bold")");
        for (size_t place = 0; const FactorStructure* factor : diagrams_) {
            const std::string roots =
                Letters(*structure_.field)
                    .outward(roots_in_words(numerals_, factor->polynomial, 100).for_terminal());
            body_ += text_at(x, y += 24, letter_of(place++),
                             fmt::format(R"(font-weight="bold" fill="{}")", defective_colour));
            y -= 15;
            const std::string caption = (factor->polynomial.degree() > 1 ? "at each of " : "at ") + roots;
            for (const std::string_view line : wrapped(caption, caption_columns))
                body_ += text_at(x + 18, y += 15, line);
            y = add_diagram(factor->blocks, x + 18, y + 7);
        }
        if (left_out_ > 0)
            body_ += text_at(
                x, y += 20, fmt::format("and {}, with fewer large blocks", counted(left_out_, "more factor")),
                R"(fill="#555")");
        return y;
    }

    const Structure& structure_;
    const std::vector<std::vector<Root>>& roots_;
    Numerals numerals_;
    /// Those with the fewest eigenvectors for their multiplicity.
    std::vector<const FactorStructure*> diagrams_;
    size_t left_out_ = 0;
    std::string body_;
};

}  // namespace

std::string picture_of(std::string_view name, const Structure& structure,
                       const std::vector<std::vector<Root>>& roots) {
    const size_t parameters = parameters_of(*structure.field).size();
    return structure.special && (parameters == 1 || parameters == 2) ? picture_of_cases(name, structure)
                                                                     : Picture(structure, roots).svg(name);
}

}  // namespace jordan
