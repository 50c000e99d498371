// The special values of one parameter in the complex plane, or the real curves and points of two, as SVG. The
// places are floats.
#include <fmt/format.h>

#include <cmath>

#include "core/numbers/rational_function.hpp"
#include "jobs/report/conditions.hpp"
#include "jobs/report/plot.hpp"
#include "jobs/report/report.hpp"

namespace jordan {
namespace {

constexpr std::string_view pole_colour = "#777";

/// A polynomial in two parameters, scaled to the range of floats.
class FloatPolynomial {
public:
    explicit FloatPolynomial(const Element& equation) {
        const MultiPolynomial& own = quotient_in(equation)->above;
        const ParameterRing& ring = *own.ring();
        const Ball z = z_of(*ring.constants(), 128);
        for (const auto& [powers, coefficient] : own.terms()) {
            const size_t second = ring.parameters() > 1 ? powers[2] : 0;
            const double of_pi =
                std::pow(M_PI, ring.names().size() > ring.parameters() ? powers[ring.z() - 1] : 0);
            rows_.resize(std::max(rows_.size(), second + 1));
            rows_[second].resize(std::max<size_t>(rows_[second].size(), powers[1] + 1));
            rows_[second][powers[1]] +=
                value_at(coefficient, z).scaled(-static_cast<slong>(own.bits())).rough() * of_pi;
            is_real_ = is_real_ && value_at(coefficient, z).meets(value_at(coefficient, z).conjugate());
        }
    }

    bool is_real() const { return is_real_; }
    /// Its coefficients as a polynomial in the second.
    std::vector<Float> above(Float first) const {
        std::vector<Float> all;
        for (const std::vector<Float>& row : rows_) all.push_back(horner(row, first));
        return all;
    }
    const std::vector<Float>& in_first() const { return rows_[0]; }
    Float operator()(Float first, Float second) const { return horner(above(first), second); }

    static Float horner(const std::vector<Float>& coefficients, Float at) {
        Float sum;
        for (size_t k = coefficients.size(); k-- > 0;) sum = sum * at + coefficients[k];
        return sum;
    }

private:
    std::vector<std::vector<Float>> rows_;
    bool is_real_ = true;
};

/// By Durand and Kerner.
std::vector<Float> rough_zeros(std::vector<Float> coefficients) {
    while (!coefficients.empty() && coefficients.back() == Float()) coefficients.pop_back();
    std::vector<Float> zeros;
    while (zeros.size() + 1 < coefficients.size())
        zeros.push_back(std::polar(1.1, 0.7 + 2.4 * static_cast<double>(zeros.size())));
    for (size_t sweep = 0; sweep < 500; ++sweep) {
        for (Float& zero : zeros) {
            Float divisor = coefficients.back();
            for (const Float& other : zeros) divisor *= &other == &zero ? 1 : zero - other;
            if (const Float step = FloatPolynomial::horner(coefficients, zero) / divisor;
                std::isfinite(std::abs(step)))
                zero -= step;
        }
    }
    return zeros;
}

bool looks_real(Float value) {
    return std::abs(value.imag()) < 1e-5 * (1 + std::abs(value));
}

class CasePicture {
public:
    explicit CasePicture(const Structure& structure)
        : structure_(structure), conditions_(structure.field, 120), names_(parameters_of(*structure.field)) {}

    std::string svg(std::string_view name) {
        for (const SpecialCase& each : structure_.special->cases)
            add(each.where, each.is_diagonalizable() ? plain_colour : defective_colour,
                each.is_diagonalizable() ? "diagonalizable" : "not diagonalizable");
        for (const Element& pole : structure_.special->undefined) add({pole}, pole_colour, "undefined");
        std::string body;
        double y = top_of_plot;
        y += names_.size() == 1
                 ? add_plot(body, dots_, dots_.empty() ? Window{-1, 1, -1, 1} : Window::around(dots_), y, 0)
                 : add_real_plot(body, dots_, curves_, real_window(), y);
        if (legend_.empty()) legend_.emplace_back("The structure never changes.", pole_colour);
        for (const auto& [text, colour] : legend_) {
            for (const std::string_view line : wrapped(text, 56))
                body += text_at(line.data() == text.data() ? 40 : 58, y += 16, line,
                                fmt::format(R"(fill="{}")", colour));
        }
        const std::string subtitle =
            names_.size() == 1 ? "the special values of " + names_[0]
                               : fmt::format("real {} across, and real {} up", names_[0], names_[1]);
        return as_svg(name, subtitle, body, plot_width + 16, y + 14);
    }

private:
    std::vector<Float> values_of(const Element& equation) const {
        const std::optional<std::vector<Root>> roots = conditions_.roots_of(equation, usual_digits);
        if (!roots) return rough_zeros(FloatPolynomial(equation).in_first());
        const auto as_float = [](const std::string& text) {
            const auto [digits, exponent] = split_decimal(text);
            return digits * std::pow(10.0, static_cast<double>(std::clamp(exponent, -100L, 100L)));
        };
        std::vector<Float> values;
        for (const Root& root : *roots)
            values.emplace_back(as_float(root.decimal.re), as_float(root.decimal.im));
        return values;
    }

    /// The last equation gives the second parameter, and the one before must agree.
    std::vector<Float> real_points_of(const FieldVector& where) const {
        std::vector<Float> points;
        const FloatPolynomial last(where.back());
        const FloatPolynomial curve(where[1]);
        for (const Float first : values_of(where[0])) {
            for (const Float second :
                 looks_real(first) ? rough_zeros(last.above(first)) : std::vector<Float>()) {
                const bool is_on_curve =
                    std::abs(curve(first, second)) <=
                    1e-2 * std::abs(curve(first, second + 1e-2 * (1 + std::abs(second))));
                if (looks_real(second) && is_on_curve) points.emplace_back(first.real(), second.real());
            }
        }
        return points;
    }

    void add(const FieldVector& where, std::string_view colour, std::string_view verdict) {
        constexpr size_t most_in_legend = 26;
        const bool is_curve = names_.size() == 2 && where.size() == 1;
        const std::vector<Float> places = is_curve            ? std::vector<Float>()
                                          : where.size() == 1 ? values_of(where[0])
                                                              : real_points_of(where);
        const FloatPolynomial polynomial(where[0]);
        if (is_curve ? !polynomial.is_real() : places.empty()) return;
        if (is_curve)
            curves_.push_back({[polynomial](double x, double y) { return polynomial(x, y).real(); }, colour});
        const std::string letter =
            is_curve || letters_ == most_in_legend ? "" : std::string(1, static_cast<char>('A' + letters_++));
        for (const Float place : places)
            dots_.push_back({place, colour == defective_colour, places.size() <= 12 ? letter : ""});
        const std::string words =
            Letters(*structure_.field).outward(conditions_.in_words(where).for_terminal());
        if (is_curve || !letter.empty())
            legend_.emplace_back(fmt::format("{}  {}: {}", is_curve ? "—" : letter, words, verdict), colour);
    }

    /// A square around the origin, the points, and the places where the curves meet the axes.
    Window real_window() const {
        std::vector<Dot> marks = dots_;
        marks.insert(marks.end(), {{{-1, -1}}, {{1, 1}}});
        for (const SpecialCase& each : structure_.special->cases) {
            if (each.where.size() > 1) continue;
            const FloatPolynomial curve(each.where[0]);
            for (const auto& [line, direction] :
                 {std::pair(curve.in_first(), Float(1)), {curve.above(0), Float(0, 1)}}) {
                for (const Float zero : rough_zeros(line)) {
                    if (looks_real(zero) && std::abs(zero) < 1e6) marks.push_back({zero.real() * direction});
                }
            }
        }
        const Window all = Window::around(marks);
        const double half = 0.7 * all.extent();
        return {(all.left + all.right) / 2 - half, (all.left + all.right) / 2 + half,
                (all.bottom + all.top) / 2 - half, (all.bottom + all.top) / 2 + half};
    }

    const Structure& structure_;
    Conditions conditions_;
    std::vector<std::string> names_;
    std::vector<Dot> dots_;
    std::vector<Curve> curves_;
    size_t letters_ = 0;
    std::vector<std::pair<std::string, std::string_view>> legend_;
};

}  // namespace

std::string picture_of_cases(std::string_view name, const Structure& structure) {
    return CasePicture(structure).svg(name);
}

}  // namespace jordan
