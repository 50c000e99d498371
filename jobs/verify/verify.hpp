// Holds a record against its matrix: the certificate in it, and every field that follows from that.
#pragma once

#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// They tell of the run, and not of the matrix.
inline constexpr std::string_view unchecked_keys = "id occurrence read_as warnings hash seconds timings";

struct Verification {
    enum class Verdict { verified, rejected, cannot_be_checked };
    Verdict verdict;
    /// For a verified record, it names any keys that we never write.
    std::string reason;
};

/// `basis` has as its columns the vectors that the annihilators belong to; null stands for the unit vectors.
Verification verify_record(std::string_view record, const FieldMatrix& matrix,
                           const RationalMatrix* basis = nullptr);

}  // namespace jordan
