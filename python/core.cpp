// The public library, for _serve.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <array>
#include <charconv>
#include <cstring>
#include <jordan/jordan.hpp>

namespace nb = nanobind;

namespace jordan {
namespace {

/// The kind, the name and the data.
using GivenInput = std::tuple<int, std::string, nb::bytes>;
/// The flags and the threads.
using GivenOptions = std::pair<NamedFlags, size_t>;

Input input_of(const GivenInput& given) {
    const auto& [kind, name, data] = given;
    return {static_cast<Input::Kind>(kind), name, {data.c_str(), data.size()}};
}

Options options_of(const GivenOptions& given) {
    return {.threads = given.second, .flags = given.first};
}

auto without_gil(const auto& work) {
    const nb::gil_scoped_release released;
    return work();
}

nb::bytes bytes_of(const std::string& text) {
    return nb::bytes(text.data(), text.size());
}

/// Calls done(indices, lines).
void solve_all(const std::vector<Input>& inputs, const GivenOptions& options, const nb::callable& done) {
    const auto deliver = [&](std::span<const Record> records) {
        std::vector<size_t> indices;
        std::string lines;
        for (const Record& record : records) {
            indices.push_back(record.index);
            lines.append(lines.empty() ? "" : "\n").append(record.json);
        }
        const nb::gil_scoped_acquire acquired;
        done(indices, bytes_of(lines));
    };
    without_gil([&] { solve_inputs(inputs, deliver, options_of(options)); });
}

void solve_given(const std::vector<GivenInput>& given, const GivenOptions& options,
                 const nb::callable& done) {
    std::vector<Input> inputs;
    for (const GivenInput& each : given) inputs.push_back(input_of(each));
    solve_all(inputs, options, done);
}

/// Integer matrices, end to end. They are numbered from `first`.
template <class Entry>
std::vector<Input> inputs_in(const nb::bytes& stack, size_t order, size_t first) {
    std::vector<Input> inputs;
    std::vector<char> text(order * (22 * order + 3) + 2);
    for (const char* entry = stack.c_str(); entry < stack.c_str() + stack.size();) {
        char* end = text.data();
        *end++ = '[';
        for (size_t row = 0; row < order; ++row) {
            *end++ = '[';
            for (size_t column = 0; column < order; ++column, entry += sizeof(Entry)) {
                Entry value = 0;
                std::memcpy(&value, entry, sizeof value);
                end = std::to_chars(end, end + 21, value).ptr;
                *end++ = column + 1 < order ? ',' : ']';
            }
            *end++ = row + 1 < order ? ',' : ']';
        }
        inputs.push_back(
            {Input::Kind::text, "matrix " + std::to_string(first + inputs.size()), {text.data(), end}});
    }
    return inputs;
}

void solve_stack(const nb::bytes& stack, size_t entry_bytes, size_t order, size_t first,
                 const GivenOptions& options, const nb::callable& done) {
    solve_all(
        entry_bytes == 1 ? inputs_in<int8_t>(stack, order, first) : inputs_in<int64_t>(stack, order, first),
        options, done);
}

std::vector<GivenInput> split_given(const GivenInput& given, const GivenOptions& options) {
    const Input whole = input_of(given);
    std::vector<GivenInput> parts;
    for (const Input& part : without_gil([&] { return split(whole, options_of(options)); }))
        parts.emplace_back(static_cast<int>(part.kind), part.name, bytes_of(part.data));
    return parts;
}

std::string similar_given(const GivenInput& a, const GivenInput& b, bool wants_transform,
                          const GivenOptions& given) {
    const auto matrix_of = [&](const Input& input) {
        return input.kind == Input::Kind::path ? Matrix::read_with(input.data, given.first)
                                               : Matrix::parse_with(input.data, given.first);
    };
    const std::array inputs{input_of(a), input_of(b)};
    Options options = options_of(given);
    if (!wants_transform) options.flags.emplace_back("no-transform", "");
    return without_gil([&] { return similar(matrix_of(inputs[0]), matrix_of(inputs[1]), options).json; });
}

std::string render_given(const std::string& record, int view, const GivenOptions& options) {
    return without_gil([&] { return render(record, static_cast<View>(view), options_of(options)); });
}

/// Its arguments are the kind and the message.
void translate(const std::exception_ptr& thrown, void* type) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Error& error) {
        PyErr_SetObject(static_cast<PyObject*>(type),
                        nb::make_tuple(error.kind(), bytes_of(error.what())).ptr());
    }
}

}  // namespace
}  // namespace jordan

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares the parameter
NB_MODULE(_core, module) {
    PyObject* const error = PyErr_NewException("_core.Error", nullptr, nullptr);
    module.attr("Error") = nb::handle(error);
    nb::register_exception_translator(jordan::translate, error);
    module.def("solve", jordan::solve_given);
    module.def("solve_stack", jordan::solve_stack);
    module.def("split", jordan::split_given);
    module.def("similar", jordan::similar_given);
    module.def("render", jordan::render_given);
}
