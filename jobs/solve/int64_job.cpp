#include "jobs/solve/int64_job.hpp"

#include "jobs/formats/parts/readers.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/records/record_fields.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {
namespace {

bool asks_only_for_blocks(const Settings& settings) {
    const Request& request = settings.request;
    return request.method == Method::automatic && settings.factor.empty() &&
           settings.characteristic.empty() && !settings.read.field && !request.basis &&
           !request.with.needs_basis() && !request.with.invariants && !request.with.annihilators &&
           !request.with.eigenvalues && !request.with.has_functions() && !settings.timings && !settings.draws;
}

}  // namespace

Int64Job::Int64Job(const BatchContext& context)
    : context_(context), suits_settings_(asks_only_for_blocks(context.settings)) {}

bool Int64Job::solve(const Ticket& ticket, Tasks& tasks) {
    const ReadOptions& read = context_.settings.read;
    const bool is_literal =
        ticket.kind == Ticket::Kind::literal && read.format == Format::automatic && read.select.empty();
    if (!suits_settings_ || (ticket.kind != Ticket::Kind::json && !is_literal) || ticket.occurrence > 1)
        return false;
    matrix_ = is_literal ? ticket.text : sole_matrix(ticket.text).value_or("");
    std::array<slong, int64_order * int64_order> entries;
    order_ = read_plain_int64(matrix_, read.limits, entries);
    return order_ > 0 && solve_in_int64({entries.data(), order_ * order_}, order_, factors_, tasks);
}

void Int64Job::append_record(std::string& json, const Ticket& ticket, double seconds, bool has_hash) const {
    Pen pen(json);
    write_opening(pen, ticket.id);
    write_verdict(pen, order_, std::ranges::all_of(factors_.list(), [](const Int64Factor& each) {
                      return each.blocks[0] == 1;
                  }));
    write_list(pen << R"(,"factors":)", factors_.list(), [&](const Int64Factor& factor) {
        write_blocks_of_factor(pen,
                               std::span(factor.polynomial.coefficients).first(factor.polynomial.degree + 1),
                               std::span(factor.blocks).first(factor.block_count));
        pen << '}';
    });
    if (has_hash) write_hash(pen, {fingerprint_of_matrix(matrix_), context_.run_fingerprint});
    write_seconds(pen << R"(,"seconds":)", seconds);
    pen << "}\n";
}

}  // namespace jordan
