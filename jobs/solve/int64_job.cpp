#include "jobs/solve/int64_job.hpp"

#include "jobs/formats/parts/readers.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/syntax/polynomial_text.hpp"

namespace jordan {
namespace {

bool asks_only_for_blocks(const Settings& settings) {
    const Request& request = settings.request;
    return request.method == Method::automatic && settings.factor.empty() &&
           settings.characteristic.empty() && !settings.read.field && !request.basis &&
           !request.with.needs_basis() && !request.with.invariants && !request.with.annihilators &&
           !request.with.has_values() && !request.with.on_vector && !request.with.decimals &&
           settings.read.as == GraphMatrix::adjacency && !settings.timings && !settings.draws &&
           !settings.at && !request.only_repeated && settings.read.parameters.values.empty();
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

}  // namespace jordan
