// Points of the complex plane in a frame with axes, as elements of SVG.
#pragma once

#include <complex>
#include <functional>
#include <string>
#include <vector>

namespace jordan {

struct Dot {
    std::complex<double> at;
    bool is_defective = false;
    /// It is left out where it would cover another.
    std::string label{};
};

/// A rectangle of the plane.
struct Window {
    double left = 0;
    double right = 0;
    double bottom = 0;
    double top = 0;

    static Window around(const std::vector<Dot>& dots);
    /// Without the outermost twentieth of the dots on each side.
    static Window around_most(const std::vector<Dot>& dots);
    /// It takes in the unit circle and the imaginary axis, unless that would squeeze the dots.
    Window with_boundaries() const;
    double extent() const { return std::max(right - left, top - bottom); }
};

inline constexpr double plot_width = 480;
inline constexpr double top_of_plot = 58;

/// Adds a plot with like scales on both axes, from this height down, and gives its height. The unit circle
/// has the radius `unit`; with 0 there are no boundaries.
double add_plot(std::string& svg, const std::vector<Dot>& dots, Window window, double y, double unit);

/// The zeros of a real function of two real numbers.
struct Curve {
    std::function<double(double, double)> function;
    std::string_view stroke;
};

/// As `add_plot`, for a plane whose axes are both real.
double add_real_plot(std::string& svg, const std::vector<Dot>& dots, const std::vector<Curve>& curves,
                     Window window, double y);

/// A whole picture. Its body begins at `top_of_plot`, and moves down if the headings need more room.
std::string as_svg(std::string_view name, std::string_view subtitle, const std::string& body, double width,
                   double height);

/// Digits and a power of 10, since a decimal may lie beyond the range of floats.
std::pair<double, long> split_decimal(const std::string& text);

/// A dot's sign at a place on the page.
std::string mark_at(double x, double y, bool is_defective, double radius = 4);
/// The user's text stays text.
std::string text_at(double x, double y, std::string_view text, std::string_view attributes = {});

inline constexpr std::string_view defective_colour = "#d55e00";
inline constexpr std::string_view plain_colour = "#0072b2";
inline constexpr std::string_view boundary_stroke = R"(stroke="#009e73" stroke-dasharray="5 3")";

}  // namespace jordan
