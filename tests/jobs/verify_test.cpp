#include "jobs/verify/verify.hpp"

#include "tests/support/support.hpp"
#include "tests/support/values.hpp"

namespace jordan::test {
namespace {

using VerifyTest = Seeded;
using Verdict = Verification::Verdict;

Request with_everything() {
    Request request;
    request.with = {true, true, true, true, true};
    return request;
}

TEST_F(VerifyTest, TrueRecordsPass) {
    for (size_t round = 0; round < rounds(25); ++round) {
        const Case integral = hidden(random_shapes(random, 5), random);
        const Case planted = round % 2 == 0 ? integral : made_rational(integral, random);
        Request request = with_everything();
        if (round % 3 == 0) {
            request.with = {.basis = true, .chains = true};
            request.factor = planted.truth.factors[0].polynomial;
        }
        const Verification verification = verify_record(record_of(planted.matrix, request), planted.matrix);
        EXPECT_EQ(verification.verdict, Verdict::verified) << verification.reason;
    }
    EXPECT_EQ(verify_record(record_of(matrix_of("[]"), with_everything()), matrix_of("[]")).verdict,
              Verdict::verified);
}

TEST_F(VerifyTest, EachKindOfChangeIsRejected) {
    const RationalMatrix matrix = matrix_of("[2 1 0 0 0; 0 2 0 0 0; 0 0 2 0 0; 0 0 0 0 -1; 0 0 0 1 0]");
    const std::string record = record_of(matrix, with_everything());
    const std::vector<std::array<std::string, 3>> changes{
        {R"("n":5)", R"("n":6)", "order"},
        {R"("n":5)", R"("n":5,"partial":true)", "its blocks fill the space"},
        {R"("n":5)", R"("n":5,"error":{})", "both an answer and an error"},
        {R"("proven":true)", R"("proven":false)", "not proven"},
        {R"("status":"ok")", R"("status":"ok","st\u0061tus":"error")", "'status' stands twice"},
        {R"("blocks":[2,1])", R"("blocks":[2,1],"blocks":[3])", "'blocks' stands twice"},
        {R"("diagonalizable":false)", R"("diagonalizable":true)", "contradicts"},
        {R"("blocks":[2,1])", R"("blocks":[1,1,1])", "not those that the ranks"},
        {R"("multiplicity":3)", R"("multiplicity":4)", "multiplicity"},
        {R"("counts":[1,1])", R"("counts":[3])", "counts"},
        {R"("degree":2)", R"("degree":1)", "degree"},
        {R"("polynomial":"x - 2")", R"("polynomial":"x - 3")", "not its coefficients"},
        {R"(["-2","1"])", R"(["-3","1"])", "not killed"},
        {R"(["-2","1"])", R"(["-4","2"])", "not monic"},
        {R"(["1","0","1"])", R"(["4","-4","1"])", "not irreducible"},
        {R"(["1","0","1"])", R"(["-2","1"])", "twice"},
        {R"("vector":["0","1","0","0","0"])", R"("vector":["0","1","0","1","0"])", "not killed"},
        {R"("vector":["0","1","0","0","0"])", R"("vector":["1","0","0","0","0"])", "dependent"},
        {R"("vector":["0","0","1","0","0"])", R"("vector":["1","0","0","0","0"])", "dependent"},
        {R"("vector":["0","0","1","0","0"])", R"("vector":["0","0","0","0","0"])", "dependent"},
        {R"("vector":["0","0","1","0","0"])", R"("vector":["0","0","1","0"])", "wrong length"},
        {R"("blocks":[2,1],"counts":[1,1],"basis":[{"rank":2)",
         R"("blocks":[1,1],"counts":[2],"basis":[{"rank":1)", "do not fill"},
        {R"("blocks":[2,1],"counts":[1,1],"basis":[{"rank":2)",
         R"("blocks":[99999999999,1],"counts":[],"basis":[{"rank":99999999999)", "do not fit"},
        {R"("chains":[[["1",)", R"("chains":[[["2",)", "(A - a)"},
        {R"([["0","0","1","0","0"]]])", R"([["1","0","0","0","0"]]])", "eigenvectors"},
        {R"("minimal_polynomial":"x^4)", R"("minimal_polynomial":"x^5)", "minimal polynomial"},
        {R"("characteristic_polynomial":"x^5)", R"("characteristic_polynomial":"x^6)",
         "characteristic polynomial"},
        {R"(,"x - 2"])", "]", "invariant factors"},
        {R"("annihilators":[[1,0])", R"("annihilators":[[2,0])", "annihilator"},
        {R"("form":[["2","1")", R"("form":[["2","0")", "the form"},
        {R"("transform":[["1")", R"("transform":[["3")", "A P is not P J"},
        {R"("coefficients")", R"("other")", "missing"}};
    for (const auto& [from, to, reason] : changes) {
        ASSERT_TRUE(contains(record, from));
        const Verification verification =
            verify_record(std::string(record).replace(record.find(from), from.size(), to), matrix);
        EXPECT_EQ(verification.verdict, Verdict::rejected) << to;
        EXPECT_TRUE(contains(verification.reason, reason)) << to;
    }
    EXPECT_EQ(verify_record(record, matrix.transposed()).verdict, Verdict::rejected);
}

TEST_F(VerifyTest, AMissingFactorOrBlockIsRejected) {
    Request request;
    request.with.basis = true;
    request.factor = FieldPolynomial::of({-2, 1});
    std::string record = record_of(matrix_of("[2 1 0; 0 2 0; 0 0 5]"), request);
    EXPECT_TRUE(contains(verify_record(record, matrix_of("[2 1 0; 0 2 0; 0 0 2]")).reason,
                         "does not fill the space of its factor"));
    record.erase(record.find(R"(,"partial":true)"), 15);
    EXPECT_TRUE(
        contains(verify_record(record, matrix_of("[2 1 0; 0 2 0; 0 0 5]")).reason, "do not fill the space"));
}

TEST_F(VerifyTest, ARecordWithoutABasisIsNeverPassed) {
    const RationalMatrix matrix = matrix_of("[1 1; 0 1]");
    EXPECT_EQ(verify_record(record_of(matrix, {}), matrix).verdict, Verdict::cannot_be_checked);
    EXPECT_EQ(verify_record(R"({"schema":1,"id":"a","status":"error"})", matrix).verdict,
              Verdict::cannot_be_checked);
}

TEST_F(VerifyTest, AFormAndItsTransformAreACertificate) {
    Request request;
    request.with = {.invariants = true, .annihilators = true, .form = true};
    for (size_t round = 0; round < rounds(12); ++round) {
        const Case planted = made_rational(hidden(random_shapes(random, 4), random), random);
        request.factor =
            round % 2 == 0 ? std::nullopt : std::optional(planted.truth.factors.back().polynomial);
        const Verification verification = verify_record(record_of(planted.matrix, request), planted.matrix);
        EXPECT_EQ(verification.verdict, Verdict::verified) << verification.reason;
    }
    request.with = {.form = true};
    const RationalMatrix matrix = matrix_of("[2 1 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 5]");
    for (const std::optional<FieldPolynomial>& factor :
         {std::optional<FieldPolynomial>(), std::optional(monic_of("x - 2"))}) {
        request.factor = factor;
        std::string record = record_of(matrix, request);
        EXPECT_TRUE(contains(verify_record(record, matrix.transposed()).reason, "A P is not P J"));
        const std::string truth = R"("blocks":[2,1],"counts":[1,1])";
        record.replace(record.find(truth), truth.size(), R"("blocks":[3],"counts":[0,0,1])");
        EXPECT_TRUE(contains(verify_record(record, matrix).reason, "the form does not have the blocks"));
    }
}

TEST_F(VerifyTest, AFormCannotHideABlockInAReducibleFactor) {
    // The companion matrix of (x - 2)(x - 3) holds a second block at 2.
    const std::string form = R"([["2","0","0"],["0","0","-6"],["0","1","5"]])";
    const std::string record =
        R"({"schema":1,"id":"a","status":"ok","n":3,"proven":true,"diagonalizable":null,"partial":true,"factors":[)"
        R"({"polynomial":"x - 2","coefficients":["-2","1"],"degree":1,"multiplicity":1,"blocks":[1],"counts":[1]}],)"
        R"("transform":[["1","0","0"],["0","1","0"],["0","0","1"]],"form":)" +
        form + "}";
    EXPECT_TRUE(contains(verify_record(record, matrix_of(form)).reason, "not irreducible"));
}

std::string with_replaced(std::string record, const std::string& old, const std::string& other) {
    return record.replace(record.find(old), old.size(), other);
}

TEST_F(VerifyTest, ARootIsNotListedTwice) {
    const Solved solved("[0 6; 1 0]", {{"with", "eigenvalues"}});
    std::string record = with_replaced(solved.record(), "\"-sqrt(6)\"", "\"sqrt(2)*sqrt(3)\"");
    record.insert(record.find("\"radius\":\"") + 10, "9e9\",\"note\":\"");
    EXPECT_TRUE(contains(solved.objection(record), "listed twice"));
}

TEST_F(VerifyTest, AKeyThatIsNotOursIsNamed) {
    const Solved solved("[1 1; 0 1]", {{"with", "basis"}});
    const Verification verification = verify_record(
        with_replaced(solved.record(), "\"rank\"", "\"stable\":true,\"rank\""), solved.reading.matrix);
    EXPECT_EQ(verification.verdict, Verdict::verified);
    EXPECT_EQ(verification.reason, "but 'stable' not checked");
    EXPECT_TRUE(contains(solved.objection(with_replaced(solved.record(), "\"n\"", R"("graph6":"A_","n")")),
                         "its graph"));
}

TEST_F(VerifyTest, TrueValuesPassWhateverNamesTheirField) {
    for (const std::string entry :
         {"cos(pi/7)", "sin(pi/5)", "I*sqrt(1 + sqrt(2))", "CRootOf(x^3 - x - 1, 1)", "sqrt(2)*3^(1/3) + 1",
          "cos(pi/9) + sqrt(2)"}) {
        const std::string matrix = "[[" + entry + ", 1], [0, 1]]";
        EXPECT_EQ(Solved(matrix, {{"with", "eigenvalues,exp,power"}, {"form", "complex"}}).objection(), "")
            << entry;
    }
    for (const std::string field : {"Q(i)[z]/(z^2-i)", "Q(i)[z]/(z^2+i)", "Q(sqrt(2))[z]/(z^2-3)"})
        EXPECT_EQ(Solved("[[z, 1], [2, 1]]", {{"field", field}, {"with", "eigenvalues,exp,chains,basis"}})
                      .objection(),
                  "")
            << field;
}

}  // namespace
}  // namespace jordan::test
