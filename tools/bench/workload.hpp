// Matrices for `generate` and `bench`: of a given structure, or of a family by name.
#pragma once

#include "core/numbers/field.hpp"
#include "tools/flags/command_line.hpp"
#include "tools/planted/planted.hpp"

namespace jordan {

struct Recipe {
    /// Empty where the shapes are given.
    std::string family;
    size_t order = 0;
    std::vector<Shape> shapes;
    /// Of the largest entry; 0 leaves it to the family.
    size_t bits = 0;
    uint64_t seed = 1;
    /// If set, a manifest of so many matrices.
    std::optional<size_t> count;
    /// Null for Q.
    FieldPointer field{};
};

void add_recipe_flags(CommandLine& line);
bool has_recipe(const CommandLine& line);
Recipe recipe_from(const CommandLine& line);

Generated generate(const Recipe& recipe, Random& random);

/// The paper's five experiments: the blocks of each factor, all of one degree, and the order at its least
/// degree.
struct PaperFamily {
    std::string_view name;
    std::vector<Partition> blocks;
    size_t least_order;
};
const std::vector<PaperFamily>& paper_families();

/// Writes a Matrix Market file, or over another field rows in brackets, or a manifest to `out`, and the true
/// records to `answers`. A single matrix's record has the id `name`.
void write_workload(const Recipe& recipe, const std::string& name,
                    const std::function<void(std::string_view)>& out,
                    const std::function<void(std::string_view)>& answers);

}  // namespace jordan
