// The names that have a value here: those of numbers, of lists, and of the ways to turn a matrix.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/syntax/algebra.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/syntax/source.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

std::optional<Rational> constant_named(std::string_view name) {
    if (is_one_of(name, {"true", "one"})) return Rational{1};
    if (is_one_of(name, {"false", "zero"})) return Rational{0};
    if (name == "half") return Rational{1, 2};
    if (name == "negativeone") return Rational{-1};
    return std::nullopt;
}

bool keeps_a_number(std::string_view name) {
    return is_one_of(name, {"rational", "fraction", "frac", "s", "sympify", "nsimplify", "sym", "qq", "mpq",
                            "fmpq", "decimal", "float", "float32", "float64", "mpf", "double", "big"});
}

bool makes_an_integer(std::string_view name) {
    return is_one_of(name,
                     {"integer", "zz", "mpz", "fmpz", "int", "int8", "int16", "int32", "int64", "bigint"});
}

/// np.reshape and the method fill rows, and the function of MATLAB and Julia fills columns.
Value reshape(Call call, MatrixBuilder& builder) {
    const bool is_numpy = call.is_method || call.text.starts_with("np.") || call.text.starts_with("numpy.");
    Values& arguments = call.arguments;
    const bool has_pair = is_numpy && arguments.size() == 2 && arguments[1].is_list();
    const std::span<const Value> sizes = has_pair ? arguments[1].items() : std::span(arguments).subspan(1);
    const auto size = [&](size_t i) {
        return sizes[i].kind == Value::Kind::number ? parse_count(to_string(sizes[i].number)) : std::nullopt;
    };
    if (sizes.size() != 2 || !size(0) || !size(1))
        builder.source().fail(call.text,
                              "reshape is read only with a list, a number of rows and a number of columns");
    const Algebra own = algebra_of(arguments[0]);
    return Value::of(
        reshaped(std::move(arguments[0]), size(0).value_or(0), size(1).value_or(0), !is_numpy, builder),
        own != Algebra::vector ? own
        : is_numpy             ? Algebra::numpy_array
                               : call.algebra(),
        call.text);
}

/// rbind(row, row, ...), or the same with one list of rows.
Value stacked(Call call, bool are_columns, MatrixBuilder& builder) {
    Values& lines = call.arguments;
    if (lines.size() == 1 && lines[0].is_list() && !lines[0].items().empty() && lines[0].items()[0].is_list())
        lines = Values(std::move(lines[0].items()));
    // R names them, as in rbind(a = c(1, 2)).
    std::erase_if(lines, [&](const Value& each) {
        return &each != &lines.back() && (&each)[1].before == Separator::equals;
    });
    for (Value& line : lines) line.before = Separator::comma;
    const auto is_flat = [](const Value& line) {
        return line.is_scalar() ||
               (line.is_list() && (line.items().empty() || line.items()[0].is_scalar()) &&
                std::ranges::count(line.items(), Separator::semicolon, &Value::before) == 0);
    };
    if (!std::ranges::all_of(lines, is_flat)) return built(std::move(call), builder);
    const Algebra algebra = !lines.empty() && lines[0].bracket == 'c' ? Algebra::entrywise : call.algebra();
    Rectangle matrix = from_rows(std::move(lines), builder);
    if (are_columns) matrix.transpose();
    return Value::of(std::move(matrix), algebra, call.text);
}

Value number_from(Call call, MatrixBuilder& builder) {
    Values& arguments = call.arguments;
    const bool is_fraction =
        arguments.size() == 2 && is_one_of(call.name, {"rational", "fraction", "frac", "qq", "mpq", "fmpq"});
    // SymPy's Float('0.5', precision=53).
    const bool has_precision =
        call.name == "float" && arguments.size() == 3 && arguments[1].text == "precision";
    if (arguments.size() != 1 && !is_fraction && !has_precision) return {.text = call.text};
    Value value = is_fraction ? combined('/', std::move(arguments[0]), std::move(arguments[1]), builder)
                              : std::move(arguments[0]);
    if (value.kind == Value::Kind::word) return {.text = call.text};
    value = as_entry(std::move(value), builder);
    if (makes_an_integer(call.name) && (value.is_formula() || !value.number.is_integer()))
        builder.source().fail(call.text, excerpt(call.text) + " rounds its argument; write the result out");
    value.text = call.text;
    return value;
}

/// binary64(4591870180066957722) is the float with these bits, by the rules for arrays.
std::optional<Value> float_from_bits(const Call& call, MatrixBuilder& builder) {
    const size_t bytes = call.name == "binary64"   ? 8
                         : call.name == "binary32" ? 4
                         : call.name == "binary16" ? 2
                                                   : 0;
    const std::optional<uint64_t> bits = parse_count(call.arguments[0].text);
    if (bytes == 0 || call.arguments.size() != 1 || !bits || (bytes < 8 && *bits >> (8 * bytes) != 0))
        return std::nullopt;
    return Value::of(value_of_float(*bits, bytes, builder), call.text);
}

/// R's c() joins its vectors. Python's list() has one argument, so with more it is R's.
Value listed_arguments(Call call) {
    Values& arguments = call.arguments;
    const bool are_scalars = std::ranges::all_of(arguments, &Value::is_scalar);
    if (call.name != "c") {
        const bool wraps = arguments.size() == 1 && arguments[0].is_list();
        return Value::of(std::move(wraps ? arguments[0].items() : arguments),
                         call.name == "list" && are_scalars ? 'c' : '[', call.text);
    }
    Values joined;
    for (Value& each : arguments) {
        if (!each.is_scalar() && each.bracket != 'c') return {.text = call.text};
        if (each.is_list() && !each.items().empty()) each.items()[0].before = each.before;
        each.is_list() ? void(std::ranges::move(each.items(), std::back_inserter(joined)))
                       : joined.push_back(std::move(each));
    }
    return Value::of(std::move(joined), 'c', call.text);
}

/// The exp of MATLAB, R, NumPy and Mathematica goes entry by entry.
Interest interest_in(const Call& call) {
    if (call.name != "exp") return interest_of(call.name);
    return call.arguments[0].algebra == Algebra::matrix && call.algebra() != Algebra::numpy_array
               ? Interest::asked
               : Interest::none;
}

/// A call that stands for its matrix. The second matrix of eig(A, B) would change the question.
Value passed_on(Call call, Interest interest, MatrixBuilder& builder) {
    Value& matrix = call.arguments[0];
    if (!std::all_of(call.arguments.begin() + 1, call.arguments.end(), std::mem_fn(&Value::is_scalar)) ||
        (interest == Interest::asked && matrix.interest == Interest::asked))
        return {.text = call.text};
    for (size_t i = 1; i < call.arguments.size(); ++i) {
        const std::string_view option = call.arguments[i].text;
        const Scope::Binding* const binding = builder.source().options.scope.binding_of(option);
        const bool is_ring =
            call.name == "change_ring" || is_one_of(call.arguments[i - 1].text, {"base_ring", "ring"});
        if (binding != nullptr && !binding->field.empty() && !binding->is_generator) {
            state_field(builder.account(), binding->field, builder.source(), option);
        } else if (looks_like_a_field(option) ||
                   (is_ring &&
                    !is_one_of(option, {"QQ", "ZZ", "QQbar", "AA", "SR", "CC", "RR", "CDF", "RDF"}))) {
            state_field(builder.account(), option, builder.source(), option);
        }
    }
    if (call.name == "copy" && matrix.kind == Value::Kind::matrix) matrix.origin = Origin::made;
    if (call.name == "toarray" || call.name == "tolist") {
        const Algebra algebra = call.name == "tolist" ? Algebra::lists : Algebra::numpy_array;
        matrix = Value::of(as_matrix(std::move(matrix), builder), algebra, call.text);
    }
    matrix.interest = std::max(matrix.interest, interest);
    matrix.text = call.text;
    return std::move(matrix);
}

}  // namespace

Algebra Call::algebra() const {
    const std::string_view head = text.substr(0, text.find_first_of("([{"));
    const std::string_view module = is_method ? "" : head.substr(0, head.rfind('.') + 1);
    if (is_one_of(module.substr(0, module.find('.')), {"np", "numpy", "jnp", "torch"}) ||
        module.ends_with("linalg."))
        return Algebra::numpy_array;
    if (is_one_of(module, {"sympy.", "sp.", "sym.", "Matrix.", "matrix."})) return Algebra::matrix;
    if (!module.empty() || language == Language::mixed) return Algebra::lists;
    if (language == Language::numpy) return Algebra::numpy_array;
    if (language == Language::r || text.ends_with(']') || name == "ident") return Algebra::entrywise;
    return is_python(language) || has(head, "atri") ? Algebra::matrix : Algebra::semicolons;
}

std::string plain_name(std::string_view name) {
    return lowercase(name.substr(name.rfind('.') + 1));
}

bool makes_a_matrix(std::string_view name) {
    return is_one_of(name, {"matrix", "mat", "array", "asarray", "asmatrix", "tensor", "mutabledensematrix",
                            "immutabledensematrix", "immutablematrix", "sparsematrix", "mutablesparsematrix",
                            "immutablesparsematrix", "domainmatrix", "fmpz_mat", "fmpq_mat", "structure"});
}

Interest interest_of(std::string_view name) {
    constexpr auto stems =
        std::to_array<std::string_view>({"jordan", "eig", "charpoly", "characteristicpoly", "minpoly",
                                         "minimalpoly", "diagonaliz", "is_diagonaliz"});
    if (is_one_of(name, {"print", "pprint", "println", "display", "disp", "show", "matrixform",
                         "traditionalform", "tableform", "inputform", "printp", "latex"}))
        return Interest::shown;
    const bool is_question =
        is_one_of(name, {"expm", "matrixexp", "matrixexponential", "rat_jordan", "mateigen", "matfrobenius",
                         "frobeniusform", "rational_form"}) ||
        (!builds_a_matrix(name) &&
         std::ranges::any_of(stems, [&](std::string_view stem) { return name.starts_with(stem); }));
    return is_question ? Interest::asked : Interest::none;
}

bool names_a_type(std::string_view name) {
    return is_one_of(name,
                     {"int",        "int8",       "int16",     "int32",     "int64",   "int128",  "uint8",
                      "uint16",     "uint32",     "uint64",    "float16",   "float32", "float64", "bigint",
                      "bigfloat",   "rational",   "bool",      "any",       "real",    "number",  "complex",
                      "complexf32", "complexf64", "complex64", "complex128"});
}

Value called(Call call, MatrixBuilder& builder) {
    const std::string& name = call.name;
    Values& arguments = call.arguments;
    if (std::optional<Rational> constant = constant_named(name); constant && arguments.empty())
        return Value::of(std::move(*constant), call.text);
    if (arguments.empty()) return {.text = call.text};
    const Interest interest = interest_in(call);
    if (!arguments[0].is_scalar() && (interest != Interest::none ||
                                      is_one_of(name, {"sparse", "full", "tolist", "toarray", "copy",
                                                       "simplify", "fullsimplify", "change_ring"}) ||
                                      (arguments.size() == 1 && keeps_a_number(name))))
        return passed_on(std::move(call), interest, builder);
    if (std::ranges::any_of(arguments, [](const Value& each) { return each.interest != Interest::none; }))
        return {.text = call.text};
    if (std::optional<Value> irrational = irrational_call(call, builder)) return std::move(*irrational);
    if (std::optional<Value> number = float_from_bits(call, builder)) return std::move(*number);
    if (makes_a_matrix(name) && !call.is_method) return constructed(std::move(call), builder);
    if (is_one_of(name, {"c", "list", "vector", "tuple"}) && !call.is_method)
        return listed_arguments(std::move(call));
    if (arguments[0].is_scalar() && (keeps_a_number(name) || makes_an_integer(name)))
        return number_from(std::move(call), builder);
    if (is_one_of(name, {"rbind", "vstack", "row_stack"})) return stacked(std::move(call), false, builder);
    if (is_one_of(name, {"cbind", "column_stack", "column_matrix", "hcat"}))
        return stacked(std::move(call), true, builder);
    if (builds_a_matrix(name)) return built(std::move(call), builder);
    if (arguments[0].is_scalar()) return {.text = call.text};
    if (name == "reshape") return reshape(std::move(call), builder);
    if (arguments.size() == 1 &&
        is_one_of(name, {"h", "ctranspose", "conjugatetranspose", "conjugate_transpose"}))
        return adjoint(std::move(arguments[0]), call.text, builder);
    if (arguments.size() == 1 &&
        is_one_of(name, {"t", "transpose", "transposed", "transposedmat", "mattranspose", "permutedims"}))
        return transposed(std::move(arguments[0]), call.text, builder);
    if (call.is_method)
        builder.source().fail(
            call.text,
            fmt::format("the method {} of the matrix cannot be read; write its result out", excerpt(name)));
    return {.text = call.text};
}

}  // namespace jordan
