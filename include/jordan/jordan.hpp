// The exact sizes of the Jordan blocks of a matrix over Q, a number field or a finite field, proven.
//
// These calls never print and never exit, and several threads may use them at once. The one exception is
// FLINT's: it aborts the process if memory runs out. The `jordan` command contains that in a worker process.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#define JORDAN_API __attribute__((visibility("default")))

namespace jordan {

class JORDAN_API Error : public std::runtime_error {
public:
    Error(std::string kind, const std::string& message)
        : std::runtime_error(message), kind_(std::move(kind)) {}
    /// As `error.kind` in a record: "input", "limit", "memory", "timeout" or "internal"; or "cancelled".
    const std::string& kind() const noexcept { return kind_; }

private:
    std::string kind_;
};

/// Flags of the command by their names, such as {{"field", "GF(9)"}, {"format", "edges"}}.
using NamedFlags = std::vector<std::pair<std::string, std::string>>;

/// A square matrix. It never changes, and copies are cheap. Each way to make one may throw Error.
class JORDAN_API Matrix {
public:
    static Matrix from_rows(const std::vector<std::vector<long long>>& rows);
    /// From text in any format that the command reads, such as "[[1, 1/2], [0, 1]]".
    static Matrix parse(std::string_view text);
    static Matrix read(const std::string& path);
    /// The same, with the flags for reading.
    static Matrix parse_with(std::string_view text, const NamedFlags& flags);
    static Matrix read_with(const std::string& path, const NamedFlags& flags);

    std::size_t order() const noexcept;

private:
    friend struct MatrixAccess;
    struct Data;
    explicit Matrix(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
    std::shared_ptr<const Data> data_;
};

struct Options {
    /// 0 is all the cores that this process may use.
    std::size_t threads = 0;
    /// These are as the flags of the same names. Empty is the default.
    std::string method{};
    std::string factor{};
    std::string with{};
    /// The seconds that each job may take; 0 is no limit.
    double timeout = 0;
    /// Ends the jobs in hand, and a batch. Both this and the timeout wait for a call of FLINT to return.
    std::stop_token stop{};
    /// Takes a matrix over Q, or over a prime field, to this field. Entries in z need `Matrix::parse_with`.
    std::string field{};
    /// Any other flags, such as {{"form", "real"}, {"digits", "30"}}.
    NamedFlags flags{};
};

struct Factor {
    /// Monic and irreducible over the field, such as "x^2 + 1".
    std::string polynomial;
    /// From the constant up, in lowest terms. Over an extension they are polynomials in z.
    std::vector<std::string> coefficients;
    std::size_t multiplicity = 0;
    /// The sizes of the Jordan blocks at each root, the largest first.
    std::vector<std::size_t> blocks;
};

struct Answer {
    std::vector<Factor> factors;
    /// Unknown only where Options::factor left out factors that could decide it.
    std::optional<bool> diagonalizable;
    /// The record as the command writes it, with what Options::with asked for, and any warnings.
    std::string json;
    /// Such as "GF(9)". The record says what z is.
    std::string field = "Q";
};

/// Throws Error.
JORDAN_API Answer solve(const Matrix& matrix, const Options& options = {});

/// One job of a batch. It has either an answer or an error.
struct Outcome {
    /// The place of its matrix in the batch, from 0.
    std::size_t index = 0;
    std::optional<Answer> answer;
    std::optional<Error> error;
};

/// Solves what `next` gives until it gives nothing, and calls `done` as each job ends. Few matrices are held
/// at a time. Neither function is called twice at once, but they run on other threads, and one may run beside
/// the other. An exception from either ends the batch, and is thrown again here.
JORDAN_API void solve_batch(const std::function<std::optional<Matrix>()>& next,
                            const std::function<void(Outcome)>& done, const Options& options = {});

struct Similarity {
    bool similar = false;
    /// As `jordan similar --json` prints it: with the transform, or the first difference.
    std::string json;
};

/// The flag "no-transform" leaves the transform out. Throws Error.
JORDAN_API Similarity similar(const Matrix& a, const Matrix& b, const Options& options = {});

/// A matrix that is yet to be read.
struct Input {
    /// The data are text or the bytes of a file; a path; or what `split` gave.
    enum class Kind { text, path, part };
    Kind kind = Kind::text;
    /// The id of its record.
    std::string name;
    std::string data;
};

/// An input for each matrix that it holds. Throws Error.
JORDAN_API std::vector<Input> split(const Input& input, const Options& options = {});

struct Record {
    /// Of its input.
    std::size_t index = 0;
    /// An answer or an error. It lasts until `done` returns.
    std::string_view json;
};

/// Reads and solves as `jordan run` does, which for small matrices is several times as fast as `solve_batch`.
/// Calls `done` on one thread at a time, as jobs end. Throws Error for bad options.
JORDAN_API void solve_inputs(std::span<const Input> inputs,
                             const std::function<void(std::span<const Record>)>& done,
                             const Options& options = {});

/// The report for a terminal; for a LaTeX document; as one formula, for MathJax; or the picture.
enum class View { text, latex, formula, svg };

/// Shows the record of an answer. Throws Error.
JORDAN_API std::string render(std::string_view record, View view, const Options& options = {});

}  // namespace jordan
