// The checks of certificate.hpp over a field other than Q, by plain arithmetic in that field.
#pragma once

#include "core/certificate/certificate.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan::certificate {

struct FactorOverField {
    FieldPolynomial coefficients;
    std::vector<size_t> blocks;
    std::vector<size_t> ranks{};
    std::vector<FieldVector> basis{};
    /// Each entry is a polynomial in the root.
    std::optional<std::vector<std::vector<std::vector<FieldPolynomial>>>> chains{};
};

struct CertificateOverField {
    std::vector<FactorOverField> factors;
    bool is_partial = false;
    /// These need all the factors, or the form.
    std::optional<std::vector<std::vector<size_t>>> annihilators;
    const RationalMatrix* basis_of_space = nullptr;
    /// By rows; empty if there is no form.
    std::vector<FieldVector> form;
    std::vector<FieldVector> transform;
};

/// Throws a Rejection. All vectors have the order of the matrix. Gives the factors: those of the form, if
/// there is one.
std::vector<FactorOverField> check_over_field(const FieldMatrix& matrix,
                                              const CertificateOverField& certificate);

}  // namespace jordan::certificate
