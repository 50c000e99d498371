// Random matrices in random layouts. Each must be read rightly, or else noticed.
#include <algorithm>
#include <numeric>

#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

using Cells = std::vector<std::string>;

class LayoutsTest : public Seeded {
protected:
    bool one_in(size_t count) { return below(count) == 0; }
    std::string any_of(const Cells& choices) { return choices[below(choices.size())]; }

    std::vector<size_t> some_order(size_t count, bool is_shuffled) {
        std::vector<size_t> order(count);
        std::iota(order.begin(), order.end(), 0);
        for (size_t i = count; i > 1 && is_shuffled; --i) std::swap(order[i - 1], order[below(i)]);
        return order;
    }

    void choose_matrix() {
        n = 2 + below(5);
        const size_t range = std::array<size_t, 3>{2, 4, 30}[below(3)];
        const long lowest = one_in(3) ? -2 : 0;
        a.assign(n, std::vector<long>(n));
        for (auto& row : a)
            std::ranges::generate(row,
                                  [&] { return one_in(3) ? 0 : lowest + static_cast<long>(below(range)); });
        // Then no row or column is empty, which only a flag could tell from spacing.
        for (size_t i = 0; i < n; ++i) a[i][(i + 1) % n] = 1 + static_cast<long>(below(range));
    }

    Cells some_labels() {
        const size_t kind = below(7);
        Cells labels;
        for (size_t i = 0; i < n; ++i) {
            labels.push_back(std::array{std::to_string(i), std::to_string(i + 1), std::to_string(10 * i + 10),
                                        std::string(1, static_cast<char>('a' + i)),
                                        "V" + std::to_string(i + 1),
                                        Cells{"rain", "sun", "fog", "snow", "hail", "wind"}[i],
                                        std::to_string(5 * i) + '-' + std::to_string(5 * i + 4)}[kind]);
        }
        return labels;
    }

    static std::string joined(const std::vector<Cells>& rows, const std::string& delimiter) {
        std::string text;
        for (const Cells& row : rows) {
            for (size_t j = 0; j < row.size(); ++j) text += (j > 0 ? delimiter : "") + row[j];
            text += '\n';
        }
        return text;
    }

    void expect_right_or_noticed(const std::string& text, const Flags& flags) {
        std::vector<Cells> rows(n);
        for (size_t i = 0; i < n; ++i)
            std::ranges::transform(a[i], std::back_inserter(rows[i]),
                                   [](long each) { return std::to_string(each); });
        std::string truth = joined(rows, " ");
        truth.pop_back();
        for (size_t at = truth.find('\n'); at != std::string::npos; at = truth.find('\n'))
            truth.replace(at, 1, "; ");
        const std::string reading = reading_of(text, flags);
        right += reading == truth ? 1 : 0;
        EXPECT_TRUE(reading == truth || reading.starts_with("input: f") || !warnings_of(text, flags).empty())
            << text << "is read as " << reading;
    }

    size_t n = 0;
    std::vector<std::vector<long>> a;
    size_t right = 0;
};

TEST_F(LayoutsTest, Tables) {
    const size_t count = rounds(3000);
    for (size_t round = 0; round < count && !HasFailure(); ++round) {
        choose_matrix();
        const std::string delimiter = any_of({",", ",", ";", "\t", " ", " | "});
        const bool is_spaced = delimiter == " ";
        const bool leaves_zeros = !is_spaced && one_in(4);
        const bool has_header = one_in(2) || one_in(2);
        const bool has_labels = has_header ? !one_in(4) : one_in(3);
        const bool has_total_row = one_in(5);
        const bool has_total_column = has_total_row != one_in(6);
        const Cells labels = some_labels();
        // Numbers without twins are entries, for all that anyone can tell.
        if (has_header != has_labels && is_number(labels[0]) && (has_total_row || has_total_column)) continue;
        const std::string total = any_of({"Total", "All", "Summe", is_spaced ? "sum" : ""});
        const std::vector<size_t> columns = some_order(n, has_header && has_labels && one_in(3));
        const std::string prefix = one_in(6) ? "X" : "";
        const auto shown = [&](long value) {
            return value == 0 && leaves_zeros ? "" : std::to_string(value);
        };

        std::vector<Cells> rows;
        if (has_header) {
            Cells& header = rows.emplace_back();
            if (has_labels && (!is_spaced || one_in(2)))
                header.push_back(is_spaced ? "from" : any_of({"", "", "from", "id", "year"}));
            for (const size_t j : columns) header.push_back(prefix + labels[j]);
            if (has_total_column) header.push_back(total);
        }
        std::vector<long> sums(n);
        for (size_t i = 0; i < n + (has_total_row ? 1 : 0); ++i) {
            const std::vector<long>& values = i < n ? a[i] : sums;
            Cells& row = rows.emplace_back();
            if (has_labels) row.push_back(i < n ? labels[i] : total);
            for (const size_t j : columns) row.push_back(shown(values[j]));
            if (has_total_column) row.push_back(shown(std::reduce(values.begin(), values.end())));
            if (i < n) std::ranges::transform(sums, values, sums.begin(), std::plus{});
        }
        // So are totals that are all 0.
        if (has_total_row && std::ranges::count(sums, 0) == n) continue;
        const size_t width = rows.back().size();
        const auto line = [&](const std::string& text) {
            Cells row(is_spaced || one_in(2) ? 1 : width);
            row[0] = text;
            return row;
        };
        if (one_in(6))
            rows.insert(rows.begin() + static_cast<ptrdiff_t>(below(rows.size() + 1)),
                        leaves_zeros ? Cells() : line(""));
        if (one_in(3))
            rows.insert(rows.begin(),
                        line(any_of({"Flows", "Table 3", "A =", "Counts in 2020", "# from my script"})));
        if (one_in(6)) rows.push_back(line("Source: a survey"));
        expect_right_or_noticed(joined(rows, delimiter), {});
    }
    // Refusing everything would pass the rest.
    EXPECT_GT(right, count * 2 / 3);
}

TEST_F(LayoutsTest, EdgeLists) {
    const size_t count = rounds(2000);
    for (size_t round = 0; round < count && !HasFailure(); ++round) {
        choose_matrix();
        const std::string delimiter = any_of({",", ";", "\t", " "});
        const bool is_weighted = one_in(2);
        const bool has_header = !one_in(3);
        const bool has_index = delimiter != " " && has_header && one_in(3);
        const std::string extra = has_header ? any_of({"", "", "timestamp", "Type", "label", "year"})
                                             : any_of({"", "", "", "timestamp"});
        const Cells labels = some_labels();
        const size_t naming = below(4);
        std::vector<Cells> rows;
        const auto add = [&](const std::string& index, Cells row, const std::string& weight,
                             const std::string& other) {
            if (has_index) row.insert(row.begin(), index);
            if (is_weighted) row.push_back(weight);
            if (!extra.empty()) row.push_back(other);
            rows.push_back(std::move(row));
        };
        if (has_header && one_in(4) && naming < 2) rows.push_back({"Citations"});
        if (has_header)
            add(any_of({"", "id"}),
                {Cells{"source", "From", "citing", "u"}[naming], Cells{"target", "To", "cited", "v"}[naming]},
                any_of({"weight", "strength"}), extra);
        // The cycle comes first, so that named vertices come in their order.
        for (size_t step = 1, index = 0; step <= n; ++step) {
            for (size_t i = 0; i < n; ++i) {
                long& entry = a[i][(i + step) % n];
                if (entry == 0) continue;
                if (!is_weighted) entry = 1;
                add(std::to_string(index), {labels[i], labels[(i + step) % n]}, std::to_string(entry),
                    extra == "Type"    ? "Directed"
                    : extra == "label" ? "cites"
                                       : std::to_string((extra == "year" ? 2000 : 1'600'000'000) + index));
                ++index;
            }
        }
        if (one_in(4))
            rows.insert(rows.begin() + static_cast<ptrdiff_t>(below(rows.size())),
                        Cells{any_of({"", "# a comment"})});
        expect_right_or_noticed(joined(rows, delimiter), {{"format", "edges"}});
    }
    EXPECT_GT(right, count * 2 / 3);
}

}  // namespace
}  // namespace jordan::test
