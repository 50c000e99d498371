// Checks exp, power and f(A): exact ones by their identities, and decimals against balls.
#include "jobs/syntax/functions.hpp"
#include "core/derived/ball_functions.hpp"
#include "core/derived/powers.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/values/ball_values.hpp"
#include "jobs/values/interpolation.hpp"
#include "jobs/values/taylor.hpp"
#include "jobs/verify/claims.hpp"
#include "jobs/verify/values.hpp"

namespace jordan {
namespace {

using certificate::require;
using Balls = std::vector<Ball>;
using Approximations = std::function<Balls(slong)>;

/// Beyond this, precision is taken to be of no use.
constexpr slong most_bits_of_a_check = 1 << 21;

class FunctionCheck {
public:
    FunctionCheck(const Action& action, const Structure& structure)
        : action_(action), record_(action.record), structure_(structure), field_(structure.field) {}

    std::string all() const {
        std::string remark;
        require(!field_->is_finite() || !(has(record_, "exp") || has(record_, "decimals")),
                "it has 'exp' or decimals over a finite field");
        const std::optional<Expr> at =
            has(record_, "at") ? std::optional(parse_constant(text_in(record_["at"].value()), record_limits))
                               : std::nullopt;
        require(!at || has(record_, "exp") || has(record_, "power"), "'at' belongs to nothing");
        for (const std::string key : {"exp", "power"}) {
            if (!has(record_, key)) continue;
            if (at) {
                key == "exp" ? within_radius(key, exp_at(*at)) : power_at(*at);
            } else if (has(record_, "decimals")) {
                at_samples(key);
                remark = "closed forms in decimals are checked at a few points";
            } else {
                closed_form(key == "exp");
            }
        }
        if (has(record_, "function") &&
            function(parse_function(text_in(record_["function_of"].value()), record_limits)))
            remark += std::string(remark.empty() ? "" : ", and ") + "'function' is checked to 100 digits";
        return remark;
    }

private:
    /// One solution of X' = A X, or of X(k + 1) = A X(k), has that start.
    void closed_form(bool is_exp) const {
        Symbols symbols(field_, is_exp ? "t" : "k");
        SymbolReader reader(symbols);
        const FormalRows x = formal_rows_in(record_[is_exp ? "exp" : "power"].value(), structure_.order,
                                            reader, action_.is_vector);
        for (size_t i = 0; i < x.size(); ++i) {
            for (size_t j = 0; j < x[i].size(); ++j) {
                require(symbols.at_zero(x[i][j]) == Symbols::constant(action_.start[i][j]),
                        action_.is_vector ? "a function of the matrix does not start at the vector"
                        : is_exp          ? "'exp' is not the identity at t = 0"
                                          : "'power' is not the identity at k = 0");
                require(symbols.stepped(x[i][j]) == entry_of_product(action_.rows[i], x, j),
                        is_exp ? "the derivative of 'exp' is not A times it"
                               : "'power' at k + 1 is not A times it");
            }
        }
    }

    /// A^|k| X by plain products, from the top bit of k down.
    FieldRows plain_power(const Integer& k, FieldRows x) const {
        // A false k must not make the check endless.
        const size_t most_bits = 64 * simdjson::minify(record_).size() + (1 << 16);
        const auto bounded = [&](FieldRows rows) {
            for (const FieldVector& row : rows) {
                if (std::ranges::any_of(row, [&](const Element& each) { return each.bits() > most_bits; })) {
                    require(action_.is_vector || has(record_, "decimals"),
                            "the powers of A grow beyond its 'power'");
                    throw Undecided("the exact power is too large");
                }
            }
            return rows;
        };
        Integer count;
        fmpz_abs(count, k);
        if (action_.is_vector && is_taken_step_by_step(count, structure_.order)) {
            for (size_t step = fmpz_get_ui(count); step-- > 0;) x = bounded(plain_product(action_.rows, x));
            return x;
        }
        FieldRows power = identity_rows(field_->one(), structure_.order);
        for (size_t bit = count.bits(); bit-- > 0;) {
            power = bounded(plain_product(power, power));
            if (fmpz_tstbit(count, bit) != 0) power = plain_product(action_.rows, power);
        }
        return plain_product(power, x);
    }

    Approximations of_exact(FieldRows rows) const {
        return [this, rows = std::move(rows)](slong bits) {
            Balls balls;
            const Ball z = z_of(*field_, bits);
            for (const FieldVector& row : rows) {
                for (const Element& entry : row) balls.push_back(value_at(entry, z));
            }
            return balls;
        };
    }

    FieldVector start_vector() const {
        FieldVector vector;
        for (const FieldVector& row : action_.start) vector.push_back(row[0]);
        return vector;
    }

    Approximations exp_at(const Expr& time) const {
        return [this, time](slong bits) {
            Tasks alone;
            const Ball t = BallValues(rationals(), bits)(time);
            return action_.is_vector ? exponential_at(action_.matrix, t, start_vector(), alone)
                                     : exponential_at(action_.matrix, t, alone);
        };
    }

    Approximations interpolated(const Expr& f) const {
        return [this, f](slong bits) {
            try {
                Tasks alone;
                const Balls p = interpolant(f, structure_, bits, alone);
                return action_.is_vector ? polynomial_at(p, action_.matrix, start_vector(), alone)
                                         : polynomial_at(p, action_.matrix, alone);
            } catch (const Undefined&) {
                throw certificate::Rejection("its function is undefined at an eigenvalue");
            }
        };
    }

    void power_at(const Expr& at) const {
        const std::optional<Integer> k = whole_number(at);
        if (!k) throw certificate::Rejection("'at' is no exponent");
        const bool is_inverse = fmpz_sgn(*k) < 0;
        require(!is_inverse || std::ranges::none_of(
                                   structure_.factors,
                                   [](const FactorStructure& each) { return each.polynomial[0].is_zero(); }),
                "a negative power has no inverse");
        if (has(record_, "decimals"))
            return within_radius("power", is_inverse ? interpolated(Expr::power(Expr::name("x"), at))
                                                     : of_exact(plain_power(*k, action_.start)));
        const FieldRows claimed = field_rows_in(record_["power"].value(), action_.matrix, action_.is_vector);
        require(
            plain_power(*k, is_inverse ? claimed : action_.start) == (is_inverse ? action_.start : claimed),
            "'power' is not that power of A");
    }

    Balls claimed(const std::string& key, BallValues& values) const {
        Balls balls;
        for (Balls& row : grid_in(record_[key].value(), structure_.order, action_.is_vector,
                                  [&](std::string_view text) { return values(parse_expression(text)); }))
            std::ranges::move(row, std::back_inserter(balls));
        return balls;
    }

    static Ball largest_of(const Balls& balls) {
        Ball largest;
        for (const Ball& each : balls) largest = largest.hull(each.bound()).bound();
        return largest;
    }

    /// Raises the precision until each difference is shown to be within the tolerance, or beyond it.
    static void compare(const Approximations& claim, const Approximations& truth,
                        const std::function<Ball(const Balls&)>& tolerance, const std::string& key) {
        for (slong bits = 512, last_gain = bits; bits <= std::min(most_bits_of_a_check, 64 * last_gain);
             bits *= 2) {
            const Balls ours = truth(bits);
            const Balls theirs = claim(bits);
            const Ball allowed = tolerance(ours);
            bool is_shown = true;
            for (size_t i = 0; i < ours.size(); ++i) {
                const Ball difference = theirs[i] - ours[i];
                const Ball excess = difference.modulus() - allowed;
                if (excess.has_positive_real_part())
                    throw certificate::Rejection("an entry of '" + key + "' is wrong");
                is_shown = is_shown && (difference.is_zero() || excess.has_negative_real_part());
            }
            if (is_shown) return;
            if (!allowed.may_be_zero() && largest_of(ours).exponent() - allowed.exponent() > bits / 2)
                last_gain = bits;
        }
        throw Undecided("balls do not decide on '" + key + "'");
    }

    /// A radius of 0 is held to a thousand digits.
    void within_radius(const std::string& key, const Approximations& truth) const {
        const Ball radius = ball_in(record_[key + "_radius"].value(), 128);
        const auto claim = [&](slong bits) {
            BallValues values(field_, bits);
            return claimed(key, values);
        };
        // An entry may lie at the very radius.
        compare(
            claim, truth,
            [&](const Balls& ours) {
                return radius.is_zero() ? largest_of(ours).scaled(-3400) : radius + radius.scaled(-60);
            },
            key);
    }

    void at_samples(const std::string& key) const {
        const size_t digits = count_in(record_["decimals"].value());
        require(digits > 0 && digits <= 100'000, "'decimals' is no number of digits");
        const slong bits = 2 * bits_for(digits) + 64;
        const slong size = largest_of(of_exact(dense(action_.rows))(64)).exponent();
        for (const slong sample : {0, 1, 2, 3, 7}) {
            Rational point{sample};
            if (key == "exp" && size > 0 && size < 1 << 20)
                fmpz_mul_2exp(point.denominator, point.denominator, size);
            point = Rational::reduced(point.numerator, point.denominator);
            BallValues values(field_, bits);
            values.widen_decimals(digits);
            values.bind(key == "exp" ? "t" : "k", {point, bits});
            const Balls theirs = claimed(key, values);
            const Balls ours = (key == "exp" ? exp_at(Expr::number(point))
                                             : of_exact(plain_power(sample, action_.start)))(bits);
            // It stands for the negligible parts that were left out.
            const Ball slack =
                largest_of(ours) * Ball(Rational{10}, bits).power(1 - static_cast<slong>(digits));
            for (size_t i = 0; i < ours.size(); ++i) {
                if (!theirs[i].is_finite() || !theirs[i].widened(slack.bound()).meets(ours[i]))
                    throw certificate::Rejection("an entry of '" + key + "' is wrong at a point");
            }
        }
    }

    /// True if it is checked by its digits, though it is exact.
    bool function(const Expr& f) const {
        if (field_->is_finite()) {
            const std::optional<FieldPolynomial> p =
                structure_.order == 0 ? FieldPolynomial() : as_polynomial(f, structure_);
            require(p && plain_product(*p, action_.rows, action_.start) ==
                             field_rows_in(record_["function"].value(), action_.matrix, action_.is_vector),
                    "'function' is not that function of A");
            return false;
        }
        if (has(record_, "decimals")) {
            within_radius("function", interpolated(f));
            return false;
        }
        const auto claim = [&](slong bits) {
            BallValues values(field_, bits);
            return claimed("function", values);
        };
        // Where f(A) is 0, the digits count from 1.
        compare(
            claim, interpolated(f),
            [](const Balls& ours) {
                return (std::ranges::all_of(ours, &Ball::may_be_zero) ? Ball::of(1, 64) : largest_of(ours))
                    .scaled(-340);
            },
            "function");
        return true;
    }

    const Action& action_;
    Json record_;
    const Structure& structure_;
    const FieldPointer& field_;
};

}  // namespace

std::string check_functions(const Action& action, const Structure& structure) {
    return FunctionCheck(action, structure).all();
}

}  // namespace jordan
