#include "tools/bench/workload.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <set>

#include "jobs/records/record.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

/// This many shears a row make a matrix dense, with entries of 10 to 15 bits.
constexpr size_t usual_rounds = 8;
constexpr size_t largest_order = 20'000;
constexpr size_t largest_network = 10'000'000;

bool is_network(std::string_view family) {
    return family == "digraph" || std::ranges::count(network_kinds, family) > 0;
}

bool is_applied(std::string_view family) {
    return find_applied_family(family) != nullptr;
}

size_t least_order_of(std::string_view family) {
    return family == "buried" ? 12 : is_applied(family) ? 2 : family == "small" ? 0 : 1;
}

/// "2:3,1 1:2x4": a factor of degree 2 with the blocks 3 and 1, and a linear one with four blocks of size 2.
std::vector<Shape> parse_shapes(const std::string& text, size_t usual_degree) {
    std::vector<Shape> shapes;
    size_t order = 0;
    for (std::string_view word : words_of(text)) {
        const size_t colon = word.find(':');
        Shape shape{colon == std::string_view::npos
                        ? usual_degree
                        : parse_count_in("structure's degree", word.substr(0, colon), 1, largest_order),
                    {}};
        for (const std::string_view run : split(word.substr(colon + 1), ',')) {
            const size_t cross = run.find('x');
            const size_t size = parse_count_in("structure's block", run.substr(0, cross), 1, largest_order);
            const size_t times =
                cross == std::string_view::npos
                    ? 1
                    : parse_count_in("structure's count", run.substr(cross + 1), 1, largest_order);
            if ((order += shape.degree * size * times) > largest_order)
                refuse(fmt::format("the structure has an order beyond {}", largest_order));
            shape.blocks.insert(shape.blocks.end(), times, size);
        }
        shapes.push_back(std::move(shape));
    }
    if (shapes.empty()) refuse("--structure is empty");
    return shapes;
}

const PaperFamily* find_paper_family(std::string_view name) {
    const auto found = std::ranges::find(paper_families(), name, &PaperFamily::name);
    return found == paper_families().end() ? nullptr : &*found;
}

size_t order_at_degree_one(const PaperFamily& family) {
    size_t order = 0;
    for (const Partition& blocks : family.blocks) order += std::reduce(blocks.begin(), blocks.end());
    return order;
}

std::vector<Shape> shapes_of(const Recipe& recipe, Random& random) {
    std::vector<Shape> shapes = recipe.shapes;
    if (const PaperFamily* family = find_paper_family(recipe.family)) {
        for (const Partition& blocks : family->blocks)
            shapes.push_back({recipe.order / order_at_degree_one(*family), blocks});
    } else if (recipe.family == "manyfactors") {
        for (size_t left = recipe.order; left > 0; left -= std::min<size_t>(left, 6))
            shapes.push_back({1, random_partition(std::min<size_t>(left, 6), 4, random)});
    } else if (recipe.family == "small") {
        const size_t order = recipe.order > 0 ? recipe.order : random.between(4, 12);
        const size_t pairs = random.next() % (order / 2 + 1);
        if (pairs > 0) shapes.push_back({2, random_partition(pairs, 3, random)});
        if (order > 2 * pairs) shapes.push_back({1, random_partition(order - 2 * pairs, 4, random)});
    }
    return shapes;
}

Planted nilpotent(size_t order, Random& random) {
    std::vector<FactorStructure> factors(1);
    factors[0].polynomial = FieldPolynomial::of({0, 1});
    factors[0].blocks = random_partition(order, 24, random);
    return plant(std::move(factors));
}

/// A defective part between two random blocks, so that its eigenvectors on both sides are huge.
IntegerRows buried(size_t order, Random& random) {
    const size_t third = order / 3;
    const IntegerRows core = plant({{2, random_partition(third / 4 + 1, 5, random)},
                                    {1, random_partition(third / 2 + 1, 7, random)}},
                                   random)
                                 .matrix;
    const auto part = [&](size_t i) { return i < third ? 0 : i < third + core.rows() ? 1 : 2; };
    IntegerRows matrix(order, order);
    for (size_t i = 0; i < order; ++i) {
        for (size_t j = 0; j < order; ++j) {
            if (part(i) == 1 && part(j) == 1)
                matrix[i][j] = core[i - third][j - third];
            else if (part(i) <= part(j))
                matrix[i][j] = random.between(-3, 3);
        }
    }
    return matrix;
}

IntegerRows random_entries(size_t order, size_t bits, Random& random) {
    IntegerRows matrix(order, order);
    for (size_t i = 0; i < order; ++i) {
        for (Integer& entry : matrix[i]) {
            for (size_t done = 0; done < bits; done += 32) {
                const size_t step = std::min<size_t>(32, bits - done);
                fmpz_mul_2exp(entry, entry, step);
                fmpz_add_ui(entry, entry, random.next() >> (64 - step));
            }
            if (random.next() % 2 == 0) fmpz_neg(entry, entry);
        }
    }
    return matrix;
}

RationalMatrix random_digraph(size_t order, Random& random) {
    std::set<std::pair<uint32_t, uint32_t>> arcs;
    for (size_t arc = 0; arc < 2 * order; ++arc) {
        const size_t from = random.next() % order;
        arcs.emplace(from, random.next() % order);
    }
    std::vector<Entry> entries;
    for (const auto& [from, to] : arcs) entries.push_back({from, to, {1}});
    return {order, std::move(entries)};
}

/// Of an integer matrix.
std::string as_matrix_market(const RationalMatrix& matrix) {
    const size_t n = matrix.order();
    const RationalMatrix columns = matrix.transposed();
    if (4 * matrix.nonzeros() >= n * n) {
        std::string text = fmt::format("%%MatrixMarket matrix array integer general\n{0} {0}\n", n);
        for (const Integer& entry : columns.dense_numerators().entries()) {
            append_decimal(text, entry);
            text += '\n';
        }
        return text;
    }
    std::string text =
        fmt::format("%%MatrixMarket matrix coordinate integer general\n{0} {0} {1}\n", n, matrix.nonzeros());
    for (const Entry& entry : columns.entries())
        text += fmt::format("{} {} {}\n", entry.column + 1, entry.row + 1, to_string(entry.value));
    return text;
}

std::string as_job(const std::string& id, const IntegerRows& rows) {
    std::string text = fmt::format(R"({{"id":"{}","matrix":[)", id);
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < rows.width(); ++j)
            append_decimal(text += j > 0 ? "," : i > 0 ? ",[" : "[", rows[i][j]);
        text += ']';
    }
    return text + "]}\n";
}

/// Gives the text of the matrix, which names its field, or of its job.
std::string generate_over_field(const Recipe& recipe, Result& truth, Random& random) {
    std::vector<FieldVector> rows(recipe.order);
    if (recipe.family == "generic") {
        const slong reach = (slong{1} << (recipe.bits > 0 ? recipe.bits : 7)) - 1;
        for (FieldVector& row : rows)
            std::generate_n(std::back_inserter(row), recipe.order,
                            [&] { return random_element(*recipe.field, reach, random); });
    } else {
        PlantedOverField planted = plant(recipe.field, shapes_of(recipe, random),
                                         recipe.family == "small" ? 2 : usual_rounds, random);
        rows = std::move(planted.rows);
        truth.answer = std::move(planted.truth);
    }
    std::vector<std::string> lines;
    for (const FieldVector& row : rows) {
        std::vector<std::string> entries;
        for (const Element& each : row) {
            const std::string entry = to_string(each);
            entries.push_back(recipe.count && has(entry, 'z') ? '"' + entry + '"' : entry);
        }
        lines.push_back(fmt::format("[{}]", fmt::join(entries, ",")));
    }
    if (!recipe.count)
        return fmt::format("matrix({}, [\n{}])\n", recipe.field->name(), fmt::join(lines, ",\n"));
    return fmt::format(R"({{"id":"{}","jordan.field":{},"matrix":[{}]}})"
                       "\n",
                       truth.id, json_string(recipe.field->name()), fmt::join(lines, ","));
}

void take_field(Recipe& recipe, const std::string& name) {
    const FieldPointer field = field_named(name, {});
    if (field->is_q()) return;
    if (is_network(recipe.family) || is_applied(recipe.family) ||
        is_one_of(recipe.family, {"nilpotent", "buried"}))
        refuse(fmt::format("the family {} is made over Q alone; solve it with --field", recipe.family));
    if (recipe.bits > (recipe.family == "generic" && !field->is_finite() ? 60 : 0))
        refuse(
            "over another field than Q, --bits has a meaning only for generic matrices over number fields, "
            "and goes up to 60");
    recipe.field = field;
}

}  // namespace

const std::vector<PaperFamily>& paper_families() {
    // The fourth has a third factor: without it the paper's orders do not add up.
    static const std::vector<PaperFamily> families{{"paper1", {{4, 1, 1, 1, 1, 1, 1, 1, 1}}, 48},
                                                   {"paper2", {{10, 2}}, 48},
                                                   {"paper3", {{6, 6}}, 48},
                                                   {"paper4", {{4, 1, 1, 1, 1}, {1, 1}, {1, 1}}, 48},
                                                   {"paper5", {{6, 4}, {2}, {2}, {2}, {2}, {2}}, 40}};
    return families;
}

void add_recipe_flags(CommandLine& line) {
    line.group("What to generate")
        .option("structure", "SHAPES", "DEGREE:BLOCKS for each factor, such as '2:3,1 1:4,1x8'")
        .option("family", "NAME",
                "paper1 to paper5, nilpotent, manyfactors, small; the networks path, star, outtree, mapping; "
                "and with no known answer: generic, buried; the networks digraph, dag, tree, debruijn; "
                "and as in applications: grid, torus, lyapunov, commutator, cayley, shuffle, exclusion, "
                "banded, weighted, measured")
        .option("order", "N", "of a family's matrices")
        .option("degree", "D", "of the factors of a paper family, or of shapes without one")
        .option("bits", "B", "about the size of the largest entry")
        .option("seed", "S", "default: 1")
        .option("count", "N", "make a manifest of so many matrices");
}

bool has_recipe(const CommandLine& line) {
    return line.has("structure") || line.has("family");
}

Recipe recipe_from(const CommandLine& line) {
    if (line.has("structure") == line.has("family")) refuse("expected --structure or --family; see --help");
    Recipe recipe{
        line.text("family"),
        line.count("order", 0, 1,
                   is_network(line.text("family")) && !line.has("count") ? largest_network : largest_order),
        {},
        line.count("bits", 0, 1, 1'000'000),
        line.count("seed", 1, 0, SIZE_MAX),
        {}};
    if (line.has("count")) recipe.count = line.count("count", 1, 1, SIZE_MAX);
    const size_t degree = line.count("degree", 1, 1, largest_order / 20);
    if (line.has("structure")) {
        if (line.has("order")) refuse("the structure gives the order; leave out --order");
        std::string shapes;
        for (const std::string& each : line.all("structure")) shapes += each + ' ';
        recipe.shapes = parse_shapes(shapes, degree);
    } else if (const PaperFamily* family = find_paper_family(recipe.family)) {
        const size_t unit = order_at_degree_one(*family);
        if (recipe.order == 0) recipe.order = line.has("degree") ? degree * unit : family->least_order;
        if (recipe.order % unit != 0 || (line.has("degree") && recipe.order != degree * unit))
            refuse(fmt::format("the order of {} is {} times the degree", recipe.family, unit));
    } else if (!is_network(recipe.family) && !is_applied(recipe.family) &&
               !is_one_of(recipe.family, {"nilpotent", "manyfactors", "small", "generic", "buried"})) {
        refuse(fmt::format("there is no family {}; see --help", excerpt(recipe.family)));
    } else if (const size_t least = least_order_of(recipe.family); recipe.order < least) {
        refuse(fmt::format("the family {} needs --order{}", recipe.family,
                           least > 1 ? fmt::format(" {} or more", least) : ""));
    }
    if (line.has("bits") && std::ranges::count(network_kinds, recipe.family) > 0)
        refuse("the entries of a network are 0 and 1; leave out --bits");
    if (line.has("bits") && is_applied(recipe.family))
        refuse(fmt::format("the family {} has its own entries; leave out --bits", recipe.family));
    if (line.has("field")) take_field(recipe, line.text("field"));
    return recipe;
}

Generated generate(const Recipe& recipe, Random& random) {
    const size_t n = recipe.order;
    if (recipe.family == "generic")
        return {RationalMatrix(random_entries(n, recipe.bits > 0 ? recipe.bits : 7, random)), std::nullopt};
    if (recipe.family == "digraph") return {random_digraph(n, random), std::nullopt};
    if (const AppliedFamily* family = find_applied_family(recipe.family))
        return {family->make(n, random), std::nullopt};
    if (is_network(recipe.family)) return plant_network(recipe.family, n, random);
    IntegerRows matrix;
    std::optional<Structure> truth;
    if (recipe.family == "buried") {
        matrix = buried(n, random);
    } else {
        Planted planted =
            recipe.family == "nilpotent" ? nilpotent(n, random) : plant(shapes_of(recipe, random), random);
        matrix = std::move(planted.matrix);
        truth = std::move(planted.truth);
    }
    const size_t rounds = recipe.bits > 0             ? 1
                          : recipe.family == "small"  ? 2
                          : recipe.family == "buried" ? usual_rounds / 2
                                                      : usual_rounds;
    conjugate(matrix, rounds, recipe.bits, random);
    return {RationalMatrix(std::move(matrix)), std::move(truth)};
}

void write_workload(const Recipe& recipe, const std::string& name,
                    const std::function<void(std::string_view)>& out,
                    const std::function<void(std::string_view)>& answers) {
    Random random(recipe.seed);
    std::string matrices;
    std::string records;
    const size_t count = recipe.count.value_or(1);
    for (size_t i = 0; i < count; ++i) {
        const std::string id = recipe.count ? fmt::format("m{}", i) : name;
        Result truth;
        truth.id = id;
        truth.answer = Failure(ErrorKind::internal, "none is planted");
        if (recipe.field) {
            matrices += generate_over_field(recipe, truth, random);
        } else {
            Generated generated = generate(recipe, random);
            matrices += recipe.count ? as_job(id, generated.matrix.dense_numerators())
                                     : as_matrix_market(generated.matrix);
            if (generated.truth) truth.answer = std::move(*generated.truth);
        }
        if (!truth.failed()) append_record(records, truth);
        if (matrices.size() < (1 << 20) && i + 1 < count) continue;
        out(std::exchange(matrices, {}));
        if (!records.empty()) answers(std::exchange(records, {}));
    }
}

}  // namespace jordan
