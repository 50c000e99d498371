#include <fmt/format.h>
#include <fmt/ranges.h>

#include "jobs/records/record_index.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "jobs/verify/verify.hpp"
#include "tools/cli/commands.hpp"

namespace jordan {
namespace {

using Verdict = Verification::Verdict;

class Verifier {
public:
    Verifier(std::string results, const Settings& settings)
        : results_(std::move(results)), settings_(settings) {}

    void check_manifest(const std::string& path) {
        RecordIndex records(File::to_read(results_), on_torn_line());
        Manifest manifest(path, settings_.read);
        const BatchContext context{settings_, manifest.name(), manifest.folder()};
        while (const std::optional<Ticket> ticket = manifest.next()) {
            const StoredRecord* const record = records.claim(ticket->id, ticket->occurrence);
            if (record == nullptr) {
                report(ticket->id, {Verdict::cannot_be_checked, "the job has no record"});
                continue;
            }
            try {
                check(*record, reading_for(*record, [&](const Settings& own) {
                    return &own == &settings_
                               ? Job(*ticket, context).read()
                               : Job(*ticket, {own, manifest.name(), manifest.folder()}).read();
                }));
            } catch (const Failure& failure) {
                report(ticket->id, {Verdict::cannot_be_checked, failure.what()});
            }
        }
        records.for_unclaimed([&](const StoredRecord& record) {
            report(record.id, {Verdict::cannot_be_checked, "the manifest has no such job"});
        });
    }

    /// Each record is taken to be about this matrix, whatever its id.
    void check_matrix(const std::string& path) {
        std::map<std::string, Reading, std::less<>> by_field;
        const auto read = [&](const Settings& own) { return read_matrix_file(path, path, own.read); };
        const auto take = [&](const StoredRecord& record) {
            const std::string key = fmt::format("{};{}", record.field, record.set);
            auto known = by_field.find(key);
            if (known == by_field.end()) known = by_field.emplace(key, reading_for(record, read)).first;
            check(record, known->second);
        };
        read_records(File::to_read(results_), take, on_torn_line());
    }

    int finish() const {
        say(fmt::format("{} verified, {} rejected, {} could not be checked", counts_[0], counts_[1],
                        counts_[2]));
        if (counts_[0] > 0)
            say(fmt::format("not checked, as they tell of the run: {}",
                            fmt::join(words_of(unchecked_keys), ", ")));
        return counts_[0] > 0 && counts_[1] + counts_[2] == 0 ? all_succeeded : some_failed;
    }

private:
    Warn on_torn_line() {
        return [this](const std::string& message) { report(message, {Verdict::cannot_be_checked, ""}); };
    }

    void check(const StoredRecord& record, const Reading& reading) {
        // Without --as, it is the matrix of the graph that the record names.
        Settings own = settings_;
        if (!record.as.empty() && reading.account.as == GraphMatrix::adjacency)
            own.set("as", std::string(record.as));
        const auto against = [&](const Reading& meant) {
            report(record.id, verify_record(record.text, meant.matrix, settings_.request.basis.get()));
        };
        own.read.as == GraphMatrix::adjacency
            ? against(reading)
            : against(as_graph_matrix(reading, std::string(record.id), own.read));
    }

    /// Without --field, the matrix is read over the field that its record names, unless it has that field by
    /// itself.
    Reading reading_for(const StoredRecord& record,
                        const std::function<Reading(const Settings&)>& read) const {
        Settings own = settings_;
        if (!record.set.empty() && own.read.parameters.values.empty())
            own.set("set", std::string(record.set));
        if (record.field.empty() || own.read.field) return read(record.set.empty() ? settings_ : own);
        try {
            Reading reading = read(own);
            if (reading.matrix.field->name() == record.field) return reading;
        } catch (const Failure&) {
            // Its entries may be in z.
        }
        own.set("field", std::string(record.field));
        return read(own);
    }

    void report(std::string_view id, const Verification& verification) {
        const auto verdict = static_cast<size_t>(verification.verdict);
        ++counts_[verdict];
        print(for_terminal(fmt::format("{}: {}{}{}", id,
                                       std::array{"verified", "rejected", "cannot be checked"}[verdict],
                                       verification.reason.empty() ? "" : ": ", verification.reason)) +
              '\n');
    }

    std::string results_;
    const Settings& settings_;
    std::array<size_t, 3> counts_{};
};

}  // namespace

int verify_command(const Arguments& arguments) {
    CommandLine line(
        "jordan verify FILE RESULTS [FLAGS]\n\nChecks records against their matrix file or manifest, and "
        "trusts "
        "nothing of the solver.\nThey must hold a basis, a form, eigenvalues, or an answer such as exp or "
        "stability.",
        "  jordan solve a.mtx --with basis --json > a.json && jordan verify a.mtx a.json\n  jordan verify "
        "jobs.jsonl results.jsonl\n");
    line.option("basis", "FILE", "the basis that the annihilators belong to, if the run had one");
    add_reading_flags(line);
    if (!line.parse(arguments)) return all_succeeded;
    const Arguments paths = line.operands(2, 2, "a matrix or a manifest, and a result file");
    const Settings settings = settings_from(line);
    Verifier verifier(paths[1], settings);
    is_manifest(paths[0], settings) ? verifier.check_manifest(paths[0]) : verifier.check_matrix(paths[0]);
    return verifier.finish();
}

}  // namespace jordan
