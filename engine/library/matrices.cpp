// The public calls on matrices that have been read.

#include "core/chooser.hpp"
#include "engine/graph/job_graph.hpp"
#include "engine/library/calls.hpp"
#include "engine/machine.hpp"
#include "jobs/records/record.hpp"
#include "jobs/solve/comparison.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {

struct Matrix::Data : Reading {};

struct MatrixAccess {
    static const Reading& of(const Matrix& matrix) { return *matrix.data_; }
    static Matrix make(Reading reading) {
        return Matrix(std::make_shared<const Matrix::Data>(Matrix::Data{std::move(reading)}));
    }
};

namespace {

/// Over the field of the options, and as the matrix of its graph that they name.
Matrix as_asked(const Matrix& matrix, const Settings& settings) {
    const ReadOptions& read = settings.read;
    for (const std::string& name : parameters_of(*MatrixAccess::of(matrix).matrix.field)) {
        if (read.parameters.values.contains(name))
            refuse("set fixes a parameter as the matrix is read; give it to parse_with or read_with");
    }
    if (!read.field && read.as == GraphMatrix::adjacency) return matrix;
    return MatrixAccess::make(
        as_graph_matrix(over_named_field(MatrixAccess::of(matrix), "matrix", read), "matrix", read));
}

Answer answer_for(const Reading& reading, const Settings& settings, const Options& options, size_t index,
                  size_t threads) {
    const std::string id = std::to_string(index);

    Result result;
    result.id = id;
    result.with = settings.request.with;
    result.account = reading.account;
    const int64_t start = monotonic_time();
    std::optional<KeptJob> kept;
    if (!settings.checkpoint.root.empty())
        kept.emplace(Ticket(), reading.matrix, settings, "", nullptr, false,
                     [&](const std::string& warning) { result.account.warnings.push_back(warning); });
    try {
        run_limited(settings, options, threads, [&](JobTasks& tasks) {
            if (kept) tasks.keep_in(&kept->ledger());
            solve_into(result, reading.matrix, settings, settings.request, tasks);
        });
    } catch (...) {
        if (!kept) throw;
        throw kept->saved_after(current_failure());
    }
    if (kept) kept->succeed();
    result.seconds = seconds_between(start, monotonic_time());
    Answer answer;
    const Structure& structure = result.structure();
    answer.diagonalizable = structure.diagonalizable;
    answer.field = structure.field->name();
    const Letters letters(*structure.field);
    for (const FactorStructure& factor : structure.factors) {
        Factor& shown = answer.factors.emplace_back(
            Factor{letters.outward(to_string(factor.polynomial)), {}, factor.multiplicity, factor.blocks});
        for (const Element& each : factor.polynomial.coefficients())
            shown.coefficients.push_back(letters.outward(to_string(each)));
    }
    append_record(answer.json, result);
    answer.json.pop_back();
    return answer;
}

}  // namespace

Matrix Matrix::from_rows(const std::vector<std::vector<long long>>& rows) {
    return with_public_errors([&] {
        std::vector<Entry> entries;
        for (uint32_t i = 0; i < rows.size(); ++i) {
            if (rows[i].size() != rows.size()) {
                refuse("the matrix is not square: it has " + std::to_string(rows.size()) + " rows, and row " +
                       std::to_string(i + 1) + " has " + std::to_string(rows[i].size()) + " entries");
            }
            for (uint32_t j = 0; j < rows.size(); ++j) entries.push_back({i, j, {rows[i][j]}});
        }
        return MatrixAccess::make({RationalMatrix(rows.size(), std::move(entries)), {}});
    });
}

Matrix Matrix::parse(std::string_view text) {
    return parse_with(text, {});
}

Matrix Matrix::parse_with(std::string_view text, const NamedFlags& flags) {
    return with_public_errors([&] {
        const ReadOptions read = settings_of(flags).read;
        Reading reading = as_graph_matrix(read_matrix(std::string(text), "matrix", read), "matrix", read);
        reading.account.read_as.clear();
        return MatrixAccess::make(std::move(reading));
    });
}

Matrix Matrix::read(const std::string& path) {
    return read_with(path, {});
}

Matrix Matrix::read_with(const std::string& path, const NamedFlags& flags) {
    return with_public_errors([&] {
        const ReadOptions read = settings_of(flags).read;
        return MatrixAccess::make(as_graph_matrix(read_matrix_file(path, path, read), path, read));
    });
}

size_t Matrix::order() const noexcept {
    return data_->order();
}

Answer solve(const Matrix& matrix, const Options& options) {
    return with_public_errors([&] {
        const Settings settings = settings_of(options);
        const Matrix own = as_asked(matrix, settings);
        const Reading& reading = MatrixAccess::of(own);
        const Problem problem{reading.matrix, settings.request};
        const size_t threads =
            is_small(problem) ? 1 : fit_of(problem, threads_of(options), memory_budget()).threads;
        Answer answer;
        run_on_threads(threads, [&] { answer = answer_for(reading, settings, options, 0, threads); });
        return answer;
    });
}

Similarity similar(const Matrix& a, const Matrix& b, const Options& options) {
    return with_public_errors([&] {
        Options own = options;
        const bool wants_transform =
            std::erase_if(own.flags, [](const auto& flag) { return flag.first == "no-transform"; }) == 0;
        const Settings settings = settings_of(own);
        const size_t threads = threads_of(own);
        Comparison comparison;
        run_on_threads(threads, [&] {
            run_limited(settings, own, threads, [&](Tasks& tasks) {
                comparison =
                    compare(MatrixAccess::of(as_asked(a, settings)), MatrixAccess::of(as_asked(b, settings)),
                            settings, wants_transform, tasks);
            });
        });
        Similarity result{comparison.is_similar(), as_json(comparison)};
        result.json.pop_back();
        return result;
    });
}

void solve_batch(const std::function<std::optional<Matrix>()>& next, const std::function<void(Outcome)>& done,
                 const Options& options) {
    const Settings settings = with_public_errors([&] { return settings_of(options); });
    const Request& request = settings.request;
    const size_t threads = threads_of(options);
    std::mutex calling;
    const auto finish = [&](const Matrix& matrix, size_t index, size_t width) {
        Outcome outcome{index, std::nullopt, std::nullopt};
        try {
            outcome.answer = with_public_errors([&] {
                return answer_for(MatrixAccess::of(as_asked(matrix, settings)), settings, options, index,
                                  width);
            });
        } catch (const Error& error) {
            outcome.error = error;
        }
        const std::lock_guard lock(calling);
        done(std::move(outcome));
    };
    size_t count = 0;
    const double budget = memory_budget();
    run_job_graph(threads, budget, [&]() -> std::optional<BundleTask> {
        if (options.stop.stop_requested()) return std::nullopt;
        const std::optional<Matrix> given = next();
        if (!given) return std::nullopt;
        return [&, matrix = *given, index = count++](const auto& pass_on) {
            const Problem problem{MatrixAccess::of(matrix).matrix, request};
            if (is_small(problem)) return finish(matrix, index, 1);
            const Fit fit = fit_of(problem, threads, budget);
            pass_on({fit.bytes, [&finish, matrix, index, fit] { finish(matrix, index, fit.threads); }});
        };
    });
}

}  // namespace jordan
