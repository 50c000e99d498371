// The flags that say how to read and solve a job.
#include "core/base/error.hpp"
#include "core/base/time_limit.hpp"
#include "core/kernels/dispatch.hpp"
#include "jobs/text/file.hpp"
#include "tools/flags/command_line.hpp"

namespace jordan {

void add_solving_flags(CommandLine& line) {
    line.group("Solving")
        .option("with", "LIST",
                "more to find: eigenvalues, stability, limit, exp, power, form, chains, basis, invariants, "
                "annihilators, parts, drazin, order, centralizer")
        .option("form", "KIND", "the form and its transform: rational (default), complex, real or frobenius")
        .option("function", "F", "f(A), for an expression in x such as 'sqrt(x)'")
        .option("at", "X", "with exp: its decimals at t = X; with power: the exact A^X")
        .option("vector", "V", "exp, power, limit and f(A) times this vector: a list, or a file")
        .option("row-vector", "V", "this vector times them")
        .flag("decimals", "exp, power and f(A) with decimals in place of fractions and roots")
        .flag("steps", "the worked solution, in the report")
        .option("digits", "N", "significant digits of decimals (default: 15)")
        .option("factor", "POLYNOMIAL", "answer for this irreducible factor only")
        .option("only", "WHICH",
                "all (default); repeated: count the simple eigenvalues, and list the others; or generic: "
                "leave out the special cases of parameters")
        .option("charpoly", "POLYNOMIAL", "the characteristic polynomial, if known; it is checked")
        .option("method", "NAME",
                "auto (default): modulo primes, then proven; exact: in the field throughout")
        .option("elimination", "NAME", "with exact: full, early or matrix (default)")
        .option("preprocess", "on|off", "with exact: column-reduce the generators (default: off)")
        .option("annihilators", "NAME",
                "with exact: random (default; guessed, then checked) or deterministic")
        .option("basis", "FILE", "a matrix whose columns replace the unit vectors as the basis")
        .option("kernels", "NAME", "avx512, avx2 or portable (default: the widest; or JORDAN_KERNELS)");
}

void add_reading_flags(CommandLine& line) {
    line.group("Reading")
        .option(
            "format", "NAME",
            "edges or undirected-edges. The others are told from the content: table, brackets, latex, json, "
            "octave, mtx, harwell-boeing, meataxe, sms, dense, gml, graphml, pajek, graph6, npy, npz, mat, "
            "xlsx")
        .option("field", "NAME",
                "Q, GF(7), GF(2^8), Q(i), Q(sqrt(2), i), Q[z]/(z^3-2); by default the one that the file "
                "names, or that its entries generate")
        .option("select", "NAME", "one matrix of a file, by its variable, sheet or number")
        .option("rationalize", "TOLERANCE", "replace each decimal by the simplest fraction this near")
        .option("labels", "WHERE", "in a table: none, rows, columns or both")
        .option("delimiter", "NAME", "in a table: comma, semicolon, tab, bar or space")
        .option("decimal", "MARK", "in a table: point or comma")
        .option("empty-lines", "AS", "rows and columns of a table that are all empty: zero, skip, or split")
        .option("totals", "WHAT", "a last row and column of sums: keep or drop")
        .option("weights", "NAME", "in a graph: the column or attribute that weighs the edges, or none")
        .option("parameters", "NAMES",
                "the parameters of a table, such as a,b; elsewhere any free name is one")
        .option("set", "VALUES", "fix parameters, as in a=2,b=1/a")
        .option("as", "KIND",
                "the matrix of a graph: adjacency (default), laplacian, walk or nonbacktracking")
        .option("max-order", "N", "limit on the order (default: 100000)")
        .option("max-digits", "N", "limit on the digits of a number (default: 1000000)")
        .option("max-exponent", "N", "limit on a decimal exponent (default: 10000)")
        .option("max-nesting", "N", "limit on the depth of brackets (default: 32)")
        .option("max-bytes", "SIZE", "limit on the unpacked size of a file (default: 1G)");
}

Settings settings_from(const CommandLine& line) {
    if (line.has("kernels")) use_kernels(line.text("kernels"));
    Settings settings;
    if (line.has("timeout")) settings.set("timeout", line.text("timeout"));
    for (const char* name :
         {"max-order",   "max-digits",  "max-exponent", "max-nesting", "max-bytes", "field",
          "format",      "rationalize", "labels",       "delimiter",   "decimal",   "empty-lines",
          "select",      "totals",      "weights",      "factor",      "charpoly",  "method",
          "elimination", "preprocess",  "annihilators", "form",        "digits",    "at",
          "only",        "function",    "as",           "vector",      "row-vector"}) {
        // Each job would begin with this, so none could end in time. A short limit is not meant for it.
        constexpr double least_seconds = 2;
        if (line.has(name))
            TimeLimit::run(
                settings.timeout ? std::optional(std::max(*settings.timeout, least_seconds)) : std::nullopt,
                (std::string("--") + name + " takes longer to read than --timeout allows").c_str(), [&] {
                    settings.set(name, with_files_read(name, line.text(name), "", settings.read.limits));
                });
    }
    for (const char* name : {"with", "parameters", "set"}) {
        std::string words;
        for (const std::string& list : line.has(name) ? line.all(name) : Arguments()) words += list + ',';
        if (line.has(name)) settings.set(name, words);
    }
    for (const char* name : {"timings", "decimals", "steps"}) {
        if (line.has(name)) settings.set(name, "");
    }
    if (line.has("basis")) {
        const std::string bytes = File::to_read(line.text("basis")).read_all(settings.read.limits.bytes);
        try {
            settings.set("basis", bytes);
        } catch (const Failure& failure) {
            refuse(line.text("basis") + ": " + failure.what());
        }
    }
    settings.check_exponent();
    return settings;
}

}  // namespace jordan
