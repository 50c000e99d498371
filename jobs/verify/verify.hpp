// Holds a record against its matrix: the certificate in it, and every field that follows from that.
#pragma once

#include "core/numbers/field_matrix.hpp"

namespace jordan {

struct Verification {
    enum class Verdict { verified, rejected, cannot_be_checked };
    Verdict verdict;
    std::string reason;
};

/// `basis` has as its columns the vectors that the annihilators belong to; null stands for the unit vectors.
Verification verify_record(std::string_view record, const FieldMatrix& matrix,
                           const RationalMatrix* basis = nullptr);

}  // namespace jordan
