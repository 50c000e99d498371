#include "jobs/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "jobs/text/columns.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

constexpr double left_margin = 64;
constexpr double frame_width = plot_width - left_margin - 8;
constexpr std::string_view faint = R"(font-size="11" fill="#555")";

Window without_outermost(const std::vector<Dot>& dots, size_t dropped) {
    std::vector<double> re;
    std::vector<double> im;
    for (const Dot& dot : dots) {
        re.push_back(dot.at.real());
        im.push_back(dot.at.imag());
    }
    std::ranges::sort(re);
    std::ranges::sort(im);
    const size_t last = dots.size() - 1 - dropped;
    return {re[dropped], re[last], im[dropped], im[last]};
}

/// 1, 2 or 5 times a power of 10.
double round_step(double least) {
    const double decade = std::pow(10, std::floor(std::log10(least)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= least) return multiple * decade;
    }
    return 10 * decade;
}

class PlotFrame {
public:
    PlotFrame(const Window& window, double y)
        : top_(y), centre_((window.left + window.right) / 2, (window.bottom + window.top) / 2) {
        const double size = std::abs(centre_);
        // Roots that their digits do not tell apart are one dot.
        const double extent = window.extent() > 1e-12 * size ? window.extent() : size > 0 ? 2 * size : 2;
        scale_ = frame_width / (1.3 * extent);
        height_ = std::clamp((window.top - window.bottom) * scale_ + 0.23 * frame_width, 110.0, frame_width);
    }

    double height() const { return height_; }
    double x_of(double re) const { return left_margin + frame_width / 2 + (re - centre_.real()) * scale_; }
    double y_of(double im) const { return top_ + height_ / 2 - (im - centre_.imag()) * scale_; }
    bool holds(double x, double y) const {
        return x >= left_margin && x <= left_margin + frame_width && y >= top_ && y <= top_ + height_;
    }

    std::string axes(bool is_complex) const {
        std::string svg =
            fmt::format(R"(<rect x="{}" y="{:.1f}" width="{}" height="{:.1f}" fill="none" stroke="#999"/>)"
                        "\n",
                        left_margin, top_, frame_width, height_);
        const auto line = [&](double x, double y, char direction, double length, bool is_axis) {
            svg += fmt::format(R"(<path d="M{:.1f} {:.1f}{}{:.1f}" stroke="{}"/>)"
                               "\n",
                               x, y, direction, length, is_axis ? "#888" : "#eee");
        };
        const bool has_long_ticks = std::abs(centre_) * scale_ > 1e3 * frame_width;
        const double step = round_step((has_long_ticks ? 120 : 46) / scale_);
        const auto for_ticks = [&](double middle, double length, const auto& tick) {
            const double half = length / 2 / scale_;
            for (auto i = std::llround(std::ceil((middle - half) / step));
                 static_cast<double>(i) * step <= middle + half; ++i)
                tick(static_cast<double>(i) * step, fmt::format("{:.14g}", static_cast<double>(i) * step));
        };
        for_ticks(centre_.real(), frame_width, [&](double re, const std::string& text) {
            line(x_of(re), top_, 'v', height_, re == 0);
            svg += text_at(x_of(re), top_ + height_ + 15, text,
                           fmt::format(R"({} text-anchor="middle")", faint));
        });
        for_ticks(centre_.imag(), height_, [&](double im, const std::string& text) {
            line(left_margin, y_of(im), 'h', frame_width, im == 0);
            svg += text_at(left_margin - 5, y_of(im) + 4,
                           im == 0 || !is_complex ? text
                                                  : (text == "1"    ? ""
                                                     : text == "-1" ? "-"
                                                                    : text) +
                                                        'i',
                           fmt::format(R"({} text-anchor="end")", faint));
        });
        return svg;
    }

    /// The imaginary axis and the unit circle, where the frame has them. A nested picture cuts them at its
    /// edge.
    std::string boundaries(double unit) const {
        const double x = x_of(0) - left_margin;
        const double y = y_of(0) - top_;
        const double radius = unit * scale_;
        std::string shapes;
        if (x >= 0 && x <= frame_width) shapes += fmt::format(R"(<path d="M{:.1f} 0v{:.1f}"/>)", x, height_);
        if (radius > 2 && radius < 1e6)
            shapes += fmt::format(R"(<ellipse cx="{0:.1f}" cy="{1:.1f}" rx="{2:.1f}" ry="{2:.1f}"/>)", x, y,
                                  radius);
        return fmt::format(R"(<svg x="{}" y="{:.1f}" width="{}" height="{:.1f}" fill="none" {}>{}</svg>)"
                           "\n",
                           left_margin, top_, frame_width, height_, boundary_stroke, shapes);
    }

    /// By marching squares.
    std::string path_of(const Curve& curve) const {
        constexpr double step = 2;
        const auto columns = static_cast<size_t>(frame_width / step) + 1;
        const auto place = [&](size_t at) {
            return std::complex<double>(
                left_margin + step * static_cast<double>(at % columns),
                top_ + step * static_cast<double>(at - at % columns) / static_cast<double>(columns));
        };
        std::vector<double> values;
        // The shift keeps a zero off the corners.
        while (place(values.size()).imag() <= top_ + height_) {
            const std::complex<double> at = place(values.size()) + std::complex(1e-3, 3e-3);
            values.push_back(
                curve.function(centre_.real() + (at.real() - left_margin - frame_width / 2) / scale_,
                               centre_.imag() - (at.imag() - top_ - height_ / 2) / scale_));
        }
        std::string path;
        for (size_t at = 0; at + columns + 1 < values.size(); ++at) {
            const std::array corners{at, at + 1, at + columns + 1, at + columns, at};
            for (size_t side = 0, crossings = 0; side < 4 && at % columns + 1 < columns; ++side) {
                const double from = values[corners.at(side)];
                const double to = values[corners.at(side + 1)];
                if ((from < 0) == (to < 0) || !std::isfinite(from - to)) continue;
                const std::complex<double> point =
                    place(corners.at(side)) +
                    (place(corners.at(side + 1)) - place(corners.at(side))) * (from / (from - to));
                path += fmt::format("{}{:.1f} {:.1f}", crossings++ % 2 == 0 ? 'M' : 'L', point.real(),
                                    point.imag());
            }
        }
        return path.empty()
                   ? ""
                   : fmt::format(
                         R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.6" stroke-linecap="round"/>)"
                         "\n",
                         path, curve.stroke);
    }

private:
    double top_;
    std::complex<double> centre_;
    double scale_ = 1;
    double height_ = 0;
};

/// Each label takes the first corner of its dot that is free and within the frame.
class Labeller {
public:
    explicit Labeller(const PlotFrame& frame) : frame_(frame) {}

    void keep_clear(double x, double y) { taken_.push_back({x - 4, x + 4, y - 4, y + 4}); }

    std::string place(double x, double y, const Dot& dot) {
        const double width = 2 + 7.0 * static_cast<double>(display_width(dot.label));
        for (const double base : {y - 8, y + 18}) {
            for (const double start : {x - width / 2, x + 4, x - 4 - width}) {
                const Window box{start - 1, start + width + 1, base - 11, base + 2};
                const auto covers = [&](const Window& other) {
                    return box.left < other.right && other.left < box.right && box.bottom < other.top &&
                           other.bottom < box.top;
                };
                if (!frame_.holds(box.left, box.bottom) || !frame_.holds(box.right, box.top) ||
                    std::ranges::any_of(taken_, covers))
                    continue;
                taken_.push_back(box);
                const std::string backing = fmt::format(
                    R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="13" fill="white" opacity="0.85"/>)",
                    box.left, box.bottom, width + 2);
                return backing + text_at(start + width / 2, base, dot.label,
                                         fmt::format(R"(text-anchor="middle" fill="{}"{})",
                                                     dot.is_defective ? defective_colour : plain_colour,
                                                     dot.is_defective ? R"( font-weight="bold")" : ""));
            }
        }
        return {};
    }

private:
    const PlotFrame& frame_;
    std::vector<Window> taken_;
};

void add_dots(std::string& svg, const std::vector<Dot>& dots, const PlotFrame& frame) {
    Labeller labeller(frame);
    const double radius = dots.size() > 300 ? 1.5 : dots.size() > 40 ? 2.5 : 4;
    // The defective ones lie on top, and their labels come first.
    std::string defective;
    std::set<std::tuple<long, long, bool>> drawn;
    std::vector<const Dot*> labelled;
    for (const Dot& dot : dots) {
        const double at_x = frame.x_of(dot.at.real());
        const double at_y = frame.y_of(dot.at.imag());
        if (!frame.holds(at_x, at_y)) continue;
        if (!dot.label.empty()) {
            labelled.push_back(&dot);
            labeller.keep_clear(at_x, at_y);
        }
        if (drawn.emplace(std::lround(2 * at_x), std::lround(2 * at_y), dot.is_defective).second)
            (dot.is_defective ? defective : svg) +=
                mark_at(at_x, at_y, dot.is_defective, dot.is_defective ? std::max(radius, 3.5) : radius);
    }
    std::stable_partition(labelled.begin(), labelled.end(), [](const Dot* dot) { return dot->is_defective; });
    svg += defective;
    for (const Dot* dot : labelled)
        svg += labeller.place(frame.x_of(dot->at.real()), frame.y_of(dot->at.imag()), *dot);
}

}  // namespace

Window Window::around(const std::vector<Dot>& dots) {
    return without_outermost(dots, 0);
}

Window Window::around_most(const std::vector<Dot>& dots) {
    return without_outermost(dots, dots.size() / 20);
}

Window Window::with_boundaries() const {
    const double reach = std::max({-left, right, -bottom, top});
    if (reach < 0.2 || extent() < reach / 20) return *this;
    const double radius = reach > 30 ? 0 : 1;
    return {std::min(left, -radius), std::max(right, radius), std::min(bottom, -radius),
            std::max(top, radius)};
}

double add_plot(std::string& svg, const std::vector<Dot>& dots, Window window, double y, double unit) {
    const PlotFrame frame(window, y);
    svg += frame.axes(true);
    if (unit > 0) svg += frame.boundaries(unit);
    add_dots(svg, dots, frame);
    return frame.height() + 24;
}

double add_real_plot(std::string& svg, const std::vector<Dot>& dots, const std::vector<Curve>& curves,
                     Window window, double y) {
    const PlotFrame frame(window, y);
    svg += frame.axes(false);
    for (const Curve& curve : curves) svg += frame.path_of(curve);
    add_dots(svg, dots, frame);
    return frame.height() + 24;
}

std::string as_svg(std::string_view name, std::string_view subtitle, const std::string& body, double width,
                   double height) {
    std::string heading;
    double top = 4;
    for (const auto& [text, attributes] :
         {std::pair(clipped(name, 200), R"(font-size="14" font-weight="bold")"),
          {clipped(subtitle, 200), R"(fill="#555")"}}) {
        for (const std::string_view line : wrapped(text, static_cast<size_t>(width / 10)))
            heading += text_at(16, top += 18, line, attributes);
    }
    return fmt::format(
        R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
{2}<g transform="translate(0 {3:.0f})">
{4}</g></svg>
)svg",
        width, height + top - 40, heading, top - 40, body);
}

std::pair<double, long> split_decimal(const std::string& text) {
    const size_t mark = std::min(text.find('e'), text.size());
    const size_t whole_digits = std::min(text.find('.'), mark);
    const size_t kept = whole_digits > 30 ? 30 : mark;
    double digits = 0;
    std::from_chars(text.data(), text.data() + kept, digits);
    return {digits, (mark < text.size() ? std::stol(text.substr(mark + 1)) : 0) +
                        static_cast<long>(whole_digits > 30 ? whole_digits - 30 : 0)};
}

std::string mark_at(double x, double y, bool is_defective, double radius) {
    if (!is_defective)
        return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}"/>)"
                           "\n",
                           x, y, radius, plain_colour);
    return fmt::format(
        R"(<path d="M{0:.1f} {1:.1f}m0 -{2}l{2} {2}l-{2} {2}l-{2} -{2}z" fill="{3}" stroke="white"/>)"
        "\n",
        x, y, 1.75 * radius, defective_colour);
}

std::string text_at(double x, double y, std::string_view text, std::string_view attributes) {
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}{}>{}</text>)"
                       "\n",
                       x, y, attributes.empty() ? "" : " ", attributes, for_xml(text));
}

}  // namespace jordan
