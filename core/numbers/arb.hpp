// The functions of Arb that are in use.
#pragma once

#include "core/base/lazy_library.hpp"
#include "core/numbers/integer.hpp"

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <arb_fmpz_poly.h>
#endif

namespace jordan {

struct Arb : LazyLibrary {
    Arb();

    JORDAN_LAZY_FUNCTION(acb_clear);
    JORDAN_LAZY_FUNCTION(acb_set);
    JORDAN_LAZY_FUNCTION(acb_set_fmpq);
    JORDAN_LAZY_FUNCTION(acb_add);
    JORDAN_LAZY_FUNCTION(acb_sub);
    JORDAN_LAZY_FUNCTION(acb_mul);
    JORDAN_LAZY_FUNCTION(acb_div);
    JORDAN_LAZY_FUNCTION(acb_root_ui);
    JORDAN_LAZY_FUNCTION(acb_overlaps);
    JORDAN_LAZY_FUNCTION(acb_contains_zero);
    JORDAN_LAZY_FUNCTION(arb_sin_cos_pi_fmpq);
    JORDAN_LAZY_FUNCTION(arb_fmpz_poly_complex_roots);
    JORDAN_LAZY_FUNCTION(arb_get_interval_fmpz_2exp);
    JORDAN_LAZY_FUNCTION(arb_gt);
    JORDAN_LAZY_FUNCTION(arb_is_negative);
    JORDAN_LAZY_FUNCTION(arb_contains_zero);
    JORDAN_LAZY_FUNCTION(arb_fmpz_poly_evaluate_acb);
    JORDAN_LAZY_FUNCTION(arb_zero);
    JORDAN_LAZY_FUNCTION(acb_abs);
    JORDAN_LAZY_FUNCTION(acb_add_error_arb);
    JORDAN_LAZY_FUNCTION(acb_conj);
    JORDAN_LAZY_FUNCTION(acb_get_mid);
    JORDAN_LAZY_FUNCTION(acb_is_finite);
    JORDAN_LAZY_FUNCTION(acb_mul_2exp_si);
    JORDAN_LAZY_FUNCTION(acb_rel_accuracy_bits);
    JORDAN_LAZY_FUNCTION(acb_set_d_d);
    JORDAN_LAZY_FUNCTION(acb_union);
    JORDAN_LAZY_FUNCTION(arf_abs_bound_lt_2exp_si);
    JORDAN_LAZY_FUNCTION(arf_cmp);
    JORDAN_LAZY_FUNCTION(arf_get_d);
    JORDAN_LAZY_FUNCTION(acb_addmul);
    JORDAN_LAZY_FUNCTION(acb_arg);
    JORDAN_LAZY_FUNCTION(acb_cos);
    JORDAN_LAZY_FUNCTION(acb_exp);
    JORDAN_LAZY_FUNCTION(acb_log);
    JORDAN_LAZY_FUNCTION(acb_sin);
    JORDAN_LAZY_FUNCTION(acb_pow_fmpz);
    JORDAN_LAZY_FUNCTION(acb_mat_init);
    JORDAN_LAZY_FUNCTION(acb_mat_clear);
    JORDAN_LAZY_FUNCTION(acb_mat_exp);
    JORDAN_LAZY_FUNCTION(acb_mat_mul);
    JORDAN_LAZY_FUNCTION(arb_const_pi);
    JORDAN_LAZY_FUNCTION(arb_get_abs_ubound_arf);
    JORDAN_LAZY_FUNCTION(arb_is_positive);
};

/// It is loaded at the first call.
const Arb& arb();

}  // namespace jordan
