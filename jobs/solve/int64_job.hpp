// The commonest job of a batch, solved from the manifest's bytes in 64-bit integers: a small inline matrix of
// integers, with no options.
#pragma once

#include "core/routes/small/int64.hpp"
#include "jobs/manifest/job.hpp"

namespace jordan {

class Int64Job {
public:
    explicit Int64Job(const BatchContext& context);

    /// False if the ticket must take the general way.
    bool solve(const Ticket& ticket, Tasks& tasks);

    /// Of the ticket that was just solved.
    size_t order() const { return order_; }
    std::span<const Int64Factor> factors() const { return factors_.list(); }
    Fingerprint fingerprint() const { return {fingerprint_of_matrix(matrix_), context_.run_fingerprint}; }

private:
    const BatchContext& context_;
    bool suits_settings_;
    std::string_view matrix_;
    size_t order_ = 0;
    Int64Factors factors_;
};

}  // namespace jordan
