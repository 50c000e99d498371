// Each condition of `verify`, over each kind of field: a record that breaks that one is rejected for it.
#include "core/derived/vectors.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "tests/support/values.hpp"
#include "tools/planted/planted.hpp"

namespace jordan::test {
namespace {

class Conditions : public Seeded, public testing::WithParamInterface<const char*> {
protected:
    FieldPointer field = field_named(GetParam(), {});
    /// Its factors are in the order of `Factor`.
    FieldMatrix matrix = plant(field, {{1, {1}}, {1, {1}}, {2, {2, 1}}}, 3, random).matrix();
    enum Factor { simple, other_simple, repeated };

    /// To the true record with these extras, once its structure is changed.
    std::string objection(const Extras& with, const std::function<void(Structure&)>& change) const {
        Request request;
        request.with = with;
        Structure structure = solved(matrix, request);
        EXPECT_EQ(verify_record(record_of(structure, with), matrix).reason, "");
        change(structure);
        return rejection_of(record_of(structure, with), matrix);
    }

    /// The same for a change to its text.
    std::string objection(const Extras& with, const std::string& from, const std::string& to) const {
        Request request;
        request.with = with;
        std::string record = record_of(matrix, request);
        EXPECT_TRUE(contains(record, from));
        return rejection_of(record.replace(record.find(from), from.size(), to), matrix);
    }

    /// The same for the values of a matrix with a block of size 2 at 2.
    std::string objection_to_values(const Flags& flags,
                                    const std::function<void(WrittenValues&)>& change) const {
        Flags all = flags;
        all.emplace_back("field", GetParam());
        const Solved job("[2 1 0; 0 2 0; 0 0 1]", all);
        EXPECT_EQ(job.objection(), "");
        change(*job.result.values);
        return rejection_of(job.record(), job.reading.matrix);
    }

    static std::string rejection_of(const std::string& record, const FieldMatrix& of) {
        const Verification verification = verify_record(record, of);
        return verification.verdict == Verification::Verdict::rejected ? verification.reason
                                                                       : "it is not rejected";
    }

    SparseFieldVector sum(const SparseFieldVector& a, const SparseFieldVector& b) const {
        FieldVector total = dense(a, matrix.order());
        add_multiple(total, field->one(), dense(b, matrix.order()));
        return sparse(total);
    }

    static constexpr Extras basis{.basis = true};
    static constexpr Extras chains{.basis = true, .chains = true};
    static constexpr Extras form{.form = true};
};

INSTANTIATE_TEST_SUITE_P(Fields, Conditions,
                         testing::Values("Q", "GF(3)", "GF(9)", "GF(2^127-1)", "Q(i)", "Q[z]/(z^3-2)"),
                         [](const auto& each) { return std::to_string(each.index); });

/// Leaves the factor its first block, and gives the factor with the other.
FactorStructure split_off(FactorStructure& factor) {
    FactorStructure rest{factor.polynomial, 1, {1}, {factor.basis.back()}};
    factor = {factor.polynomial, 2, {2}, {factor.basis.front()}};
    return rest;
}

ExprRows rows_of(std::initializer_list<std::initializer_list<const char*>> texts) {
    ExprRows rows;
    for (const auto& row : texts)
        std::ranges::transform(row, std::back_inserter(rows.emplace_back()), parse_expression);
    return rows;
}

TEST_P(Conditions, OfTheFactors) {
    EXPECT_EQ(objection(basis,
                        [](Structure& s) {
                            s.factors[simple].polynomial += FieldPolynomial(s.factors[simple].polynomial);
                        }),
              "a factor is not monic");
    EXPECT_EQ(objection(basis, [](Structure& s) { s.factors.push_back(split_off(s.factors[repeated])); }),
              "a factor stands twice");
    EXPECT_EQ(objection(basis,
                        [&](Structure& s) {
                            const FactorStructure& a = s.factors[simple];
                            const FactorStructure& b = s.factors[other_simple];
                            s.factors[other_simple] = {
                                a.polynomial * b.polynomial, 1, {1}, {sum(a.basis[0], b.basis[0])}};
                            s.factors.erase(s.factors.begin());
                        }),
              "a factor is not irreducible");
    EXPECT_EQ(objection(basis, [](Structure& s) { s.factors.erase(s.factors.begin()); }),
              "the blocks do not fill the space");
    EXPECT_EQ(objection(basis, [](Structure& s) { s.is_partial = true; }),
              "it says 'partial', but its blocks fill the space");
}

TEST_P(Conditions, OfTheBlocksAndTheBasis) {
    EXPECT_EQ(objection(basis,
                        [](Structure& s) {
                            std::ranges::reverse(s.factors[repeated].blocks);
                            std::ranges::reverse(s.factors[repeated].basis);
                        }),
              "the blocks are not listed from the largest");
    EXPECT_EQ(objection(basis, [](Structure& s) { s.factors[repeated].blocks[0] = 3; }),
              "the blocks do not fit the order of the matrix");
    EXPECT_EQ(objection(basis, R"("rank":2)", R"("rank":3)"),
              "the blocks are not those that the ranks of the basis say");
    EXPECT_EQ(objection(basis,
                        [&](Structure& s) {
                            s.factors[simple].basis[0] =
                                sum(s.factors[simple].basis[0], s.factors[other_simple].basis[0]);
                        }),
              "a basis vector is not killed by its power of f(A)");
    const std::string dependent = "the Krylov vectors of the basis are linearly dependent";
    EXPECT_EQ(objection(basis, [](Structure& s) { s.factors[simple].basis[0] = {}; }), dependent);
    EXPECT_EQ(
        objection(chains,
                  [](Structure& s) { s.factors[repeated].basis[1] = s.factors[repeated].chains[0][0][1]; }),
        dependent);
    EXPECT_EQ(objection(basis,
                        [](Structure& s) {
                            split_off(s.factors[repeated]);
                            s.factors = {s.factors[repeated]};
                            s.is_partial = true;
                        }),
              "the basis does not fill the space of its factor");
}

TEST_P(Conditions, OfTheChains) {
    const auto of_chains =
        [&](const std::function<void(std::vector<Chain>&, const FieldPolynomial&)>& change) {
            return objection(chains, [&](Structure& s) {
                change(s.factors[repeated].chains, s.factors[repeated].polynomial);
            });
        };
    EXPECT_EQ(of_chains([](auto& all, const auto&) { all[0].pop_back(); }),
              "the lengths of the chains are not the blocks");
    EXPECT_EQ(of_chains([](auto& all, const auto&) { all.clear(); }),
              "the lengths of the chains are not the blocks");
    EXPECT_EQ(of_chains([&](auto& all, const FieldPolynomial& f) {
                  // The first entry gains f(a), which is 0.
                  RootVector& vector = all[1][0];
                  vector.resize(f.length());
                  for (size_t k = 0; k < f.length(); ++k) vector[k] = sum(vector[k], sparse({f[k]}));
              }),
              "an entry of a chain is not reduced modulo its factor");
    EXPECT_EQ(of_chains([](auto& all, const auto&) { all[0][1] = all[1][0]; }),
              "a chain fails (A - a) v_k = v_(k-1)");
    EXPECT_EQ(of_chains([](auto& all, const auto&) { all[1][0] = all[0][0]; }),
              "the eigenvectors of the chains are linearly dependent");
}

TEST_P(Conditions, OfTheForm) {
    const auto of_columns = [&](const std::function<void(SparseFieldRows&)>& change) {
        return objection(form, [&](Structure& s) {
            SparseFieldRows columns = transposed(s.form->transform);
            change(columns);
            s.form->transform = transposed(columns);
        });
    };
    EXPECT_EQ(of_columns([](SparseFieldRows& columns) { columns[0].swap(columns[1]); }), "A P is not P J");
    EXPECT_EQ(of_columns([](SparseFieldRows& columns) { columns[0] = {}; }), "the transform is singular");
    EXPECT_EQ(objection(form, [](Structure& s) { s.factors[repeated].blocks = {3}; }),
              "the form does not have the blocks of the factors");
    EXPECT_EQ(objection(form,
                        [](Structure& s) {
                            s.factors = {{s.factors[repeated].polynomial, 2, {2}}};
                            s.is_partial = true;
                        }),
              "the form does not have the blocks of the factors");
    EXPECT_EQ(objection(form, R"("form":[[)", R"("form":[["0",)"), "a vector or a row has the wrong length");
}

TEST_P(Conditions, AFormCannotHideABlockInAReducibleFactor) {
    const FieldPolynomial x{Element(), field->one()};
    Structure claim{field, 3, {{x, 1, {1}}, {x * x + x, 1, {1}}}};
    const SparseFieldRows j = form_of_blocks(claim);
    claim.form = {j, {{{0, field->one()}}, {{1, field->one()}}, {{2, field->one()}}}};
    claim.factors.pop_back();
    claim.is_partial = true;
    EXPECT_EQ(rejection_of(record_of(claim, form), FieldMatrix::of(field, dense(j))),
              "a factor is not irreducible");
}

TEST_P(Conditions, OfTheAnnihilatorsAndInvariants) {
    const Extras all{.invariants = true, .annihilators = true, .basis = true};
    EXPECT_EQ(objection(all, [](Structure& s) { s.annihilators.clear(); }),
              "the annihilators are not one for each basis vector");
    EXPECT_EQ(objection(all, [](Structure& s) { s.annihilators[0].pop_back(); }),
              "an annihilator does not have one exponent for each factor");
    EXPECT_EQ(objection(all, [](Structure& s) { ++s.annihilators[0][simple]; }), "an annihilator is wrong");
    EXPECT_EQ(objection(all, [](Structure& s) { --*std::ranges::max_element(s.annihilators.back()); }),
              "an annihilator is wrong");
    EXPECT_EQ(objection(all, R"("characteristic_polynomial":")", R"("characteristic_polynomial":"1 + )"),
              "the characteristic polynomial is wrong");
    EXPECT_EQ(objection(all, R"("minimal_polynomial":")", R"("minimal_polynomial":"1 + )"),
              "the minimal polynomial is wrong");
    EXPECT_EQ(objection(all, [](Structure& s) { s.invariant_factors.pop_back(); }),
              "the invariant factors are wrong");
}

TEST_P(Conditions, OfWhatTheRecordSaysBeside) {
    EXPECT_EQ(objection(basis, R"("n":8)", R"("n":9)"), "its order is not that of the matrix");
    EXPECT_EQ(objection(basis, R"("n":8)", R"("n":8,"n":8)"), "the key 'n' stands twice");
    EXPECT_EQ(objection(basis, R"("n":8)", R"("n":8,"error":{})"), "it holds both an answer and an error");
    EXPECT_EQ(objection(basis, R"("proven":true)", R"("proven":false)"),
              "it says that it is not proven, as no answer of ours does");
    EXPECT_EQ(field->is_q() ? objection(basis, R"("n":8)", R"("n":8,"field":{})")
                            : objection(basis, R"("modulus":")", R"("modulus":"1 + )"),
              "it is over another field than the matrix");
    EXPECT_EQ(objection(basis, R"("polynomial":")", R"("polynomial":"1 + )"),
              "a polynomial is not its coefficients");
    EXPECT_EQ(objection(basis, R"("degree":2)", R"("degree":1)"), "a degree is wrong");
    EXPECT_EQ(objection(basis, R"("multiplicity":3)", R"("multiplicity":2)"),
              "a multiplicity is not the sum of its blocks");
    EXPECT_EQ(objection(basis, R"("counts":[1,1])", R"("counts":[3])"),
              "the counts are not those of the blocks");
    EXPECT_EQ(objection(basis, [](Structure& s) { s.diagonalizable = true; }),
              "'diagonalizable' contradicts the blocks");
}

TEST_P(Conditions, OfFunctions) {
    const ExprRows identity = rows_of({{"1", "0", "0"}, {"0", "1", "0"}, {"0", "0", "1"}});
    // A column of zeros still solves the equation.
    EXPECT_EQ(objection_to_values({{"with", "power"}},
                                  [](WrittenValues& v) { v.matrices["power"].rows[2][2] = {}; }),
              "'power' is not the identity at k = 0");
    EXPECT_EQ(objection_to_values({{"with", "power"}},
                                  [&](WrittenValues& v) { v.matrices["power"].rows = identity; }),
              "'power' at k + 1 is not A times it");
    if (field->is_finite()) return;
    EXPECT_EQ(
        objection_to_values({{"with", "exp"}}, [](WrittenValues& v) { v.matrices["exp"].rows[2][2] = {}; }),
        "'exp' is not the identity at t = 0");
    EXPECT_EQ(
        objection_to_values({{"with", "exp"}}, [&](WrittenValues& v) { v.matrices["exp"].rows = identity; }),
        "the derivative of 'exp' is not A times it");
}

TEST_P(Conditions, OfRootsAndOtherForms) {
    const Flags frobenius{{"form", "frobenius"}};
    EXPECT_EQ(objection_to_values(frobenius,
                                  [](WrittenValues& v) { v.form->transform[0].swap(v.form->transform[2]); }),
              "A P is not P J");
    EXPECT_EQ(
        objection_to_values(frobenius, [](WrittenValues& v) { v.form->transform[2] = std::vector<Expr>(3); }),
        "the transform is not shown to be invertible");
    EXPECT_EQ(objection_to_values(frobenius,
                                  [](WrittenValues& v) {
                                      v.form = {rows_of({{"2", "1", "0"}, {"0", "2", "0"}, {"0", "0", "1"}}),
                                                rows_of({{"1", "0", "0"}, {"0", "1", "0"}, {"0", "0", "1"}})};
                                  }),
              "the form does not have the shape of its kind");
    if (field->is_finite()) return;
    const Flags roots{{"with", "eigenvalues"}};
    EXPECT_EQ(objection_to_values(roots, [](WrittenValues& v) { v.roots[0].clear(); }),
              "a factor has the wrong number of roots");
    EXPECT_EQ(objection_to_values(roots, [](WrittenValues& v) { v.roots[0][0].decimal.re = "3"; }),
              "the roots do not lie within their radii");
    EXPECT_EQ(objection_to_values(roots, [](WrittenValues& v) { v.roots[0][0].exact = Expr::count(3); }),
              "an exact root is wrong");
}

}  // namespace
}  // namespace jordan::test
