// The speed-up against the cores, on logarithmic axes.
#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "jobs/text/unicode.hpp"
#include "tools/bench/measurements.hpp"

namespace jordan {
namespace {

class ScalingPlot {
public:
    explicit ScalingPlot(size_t most_cores) : octaves_(std::bit_width(most_cores - 1)) {
        for (int octave = 0; octave <= octaves_; octave += 2) {
            const double value = std::exp2(octave);
            svg_ += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#ddd"/>)"
                                "\n",
                                left, y(value), right);
            label(left - 8, y(value) + 4, "end", fmt::format("{:g}", value));
            label(x(value), bottom + 18, "middle", fmt::format("{:g}", value));
        }
        svg_ += fmt::format(R"(<path d="M{} {:.1f}L{} {}" stroke="#888" stroke-dasharray="5 4"/>)"
                            "\n",
                            left, y(1), right, top);
        label((left + right) / 2, bottom + 38, "middle", "cores");
    }

    void label(double at_x, double at_y, std::string_view anchor, std::string_view text) {
        svg_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)"
                            "\n",
                            at_x, at_y, anchor, for_xml(text));
    }

    /// Pairs of cores and speed-up, with a line in the legend.
    void series(const std::vector<std::pair<size_t, double>>& points, std::string_view name,
                std::string_view colour, std::string_view fill) {
        const auto dot = [&](double at_x, double at_y) {
            svg_ += fmt::format(
                R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" stroke="{}" stroke-width="2" fill="{}"/>)"
                "\n",
                at_x, at_y, colour, fill);
        };
        std::string line;
        for (const auto& [cores, speed_up] : points)
            line += fmt::format("{:.1f},{:.1f} ", x(static_cast<double>(cores)), y(speed_up));
        svg_ += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}"/>)"
                            "\n",
                            line, colour);
        for (const auto& [cores, speed_up] : points) {
            dot(x(static_cast<double>(cores)), y(speed_up));
            label(x(static_cast<double>(cores)) + 6, y(speed_up) + 17, "start",
                  fmt::format("{:.3g}", speed_up));
        }
        dot(left + 16, legend_ += 20);
        label(left + 28, legend_ + 4, "start", name);
    }

    std::string finished(std::string_view title) && {
        label(left, 26, "start", title);
        return std::move(svg_) + "</svg>\n";
    }

private:
    static constexpr double left = 60;
    static constexpr double right = 510;
    static constexpr double top = 50;
    static constexpr double bottom = 310;

    double x(double cores) const { return left + (right - left) * std::log2(cores) / octaves_; }
    /// The axis begins at one half.
    double y(double speed_up) const {
        return bottom - (bottom - top) * std::max(0.0, std::log2(speed_up) + 1) / (octaves_ + 1);
    }

    int octaves_;
    double legend_ = top;
    std::string svg_ =
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 560 360" width="560" height="360" font-family="sans-serif" font-size="13">)"
        "\n"
        R"(<rect width="560" height="360" fill="white"/>)"
        "\n";
};

}  // namespace

std::string as_svg(const Scaling& scaling) {
    std::vector<std::pair<size_t, double>> measured;
    std::vector<std::pair<size_t, double>> replayed;
    for (const Measurement& each : scaling.measurements)
        measured.emplace_back(each.threads, scaling.speed_up(each.seconds));
    for (size_t i = 0; i < scaling.replay.seconds.size(); ++i)
        replayed.emplace_back(Replay::cores.at(i), scaling.replayed_speed_up(i));
    ScalingPlot plot(std::max(Replay::cores.back(), std::ranges::max(measured).first));
    plot.series(measured, "measured", "#1f5fa8", "#1f5fa8");
    plot.series(replayed, "replayed from a trace", "#b4541a", "white");
    return std::move(plot).finished(fmt::format("Speed-up of {} (dashed: ideal)", scaling.workload));
}

}  // namespace jordan
