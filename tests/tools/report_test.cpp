// What people see: reports, LaTeX, pictures and suggestions.
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

using ReportTest = InFolder;

size_t widest_line(std::string_view text) {
    size_t widest = 0;
    while (!text.empty()) widest = std::max(widest, display_width(take_line(text)));
    return widest;
}

TEST_F(ReportTest, ShowsEigenvaluesAndBlocksInWords) {
    write("a.txt",
          "[2 1 0 0 0 0 0 0; 0 2 0 0 0 0 0 0; 0 0 2 0 0 0 0 0; 0 0 0 1 1 0 0 0; 0 0 0 1 0 0 0 0;"
          " 0 0 0 0 0 0 1 0; 0 0 0 0 0 0 0 1; 0 0 0 0 0 1 1 0]");
    EXPECT_TRUE(contains(run("jordan solve a.txt --with invariants").out, R"(
  eigenvalue            multiplicity  Jordan blocks
  2                                3  1 of size 2, 1 of size 1
  (1 ± √5)/2                  1 each  1 of size 1
  roots of x^3 - x - 1        1 each  1 of size 1
    ≈ 1.32472, -0.662359 ± 0.562280i

  characteristic polynomial  (x - 2)^3 (x^2 - x - 1) (x^3 - x - 1)
  minimal polynomial         (x - 2)^2 (x^2 - x - 1) (x^3 - x - 1)
  invariant factors          (x - 2)^2 (x^2 - x - 1) (x^3 - x - 1)
                             x - 2
)"));
    EXPECT_TRUE(contains(run("jordan solve --matrix '[1 1; 1 0]' --with form").out,
                         "--form complex gives a diagonal J."));
    EXPECT_FALSE(contains(run("jordan solve --matrix '[1 1; 0 1]' --with form").out, "companion"));
    EXPECT_TRUE(contains(run("jordan solve --matrix '[2 -1; 1 2]' --with chains").out, "(A - a)*v1 = 0"));
}

TEST_F(ReportTest, FitsTheWidth) {
    run("jordan generate --structure '1:2,1 2:2 5:1' --bits 20 --output "
        "'行列行列行列行列行列行列行列行列行列行列行列行列.txt'");
    for (const size_t width : {40, 80, 132}) {
        const Finished done = run("COLUMNS=" + std::to_string(width) +
                                  " jordan solve 行*列.txt --with "
                                  "invariants,annihilators,basis,chains,exp,eigenvalues --form real");
        EXPECT_TRUE(contains(done.out, "exp(A*t)")) << done.err;
        EXPECT_LE(widest_line(done.out), width);
    }
    write("jobs.jsonl", R"({"id":")" + std::string(300, 'x') +
                            R"(","matrix":[[1,0],[0,1]]})"
                            "\n"
                            R"({"id":"b","matrix":[[1,2]]})");
    const std::string summary = run("jordan run jobs.jsonl -o r.jsonl; jordan summary r.jsonl").out;
    EXPECT_TRUE(contains(summary, "x - 1: 2 of size 1"));
    EXPECT_LE(widest_line(summary), 80);
}

TEST_F(ReportTest, ALargeFormIsDescribedByItsBlocks) {
    run("jordan generate --structure '1:4,1x30 2:2' --output a.mtx");
    const std::string report = run("jordan solve a.mtx --with form").out;
    EXPECT_TRUE(contains(report, "30  Jordan block of size 1 at "));
    EXPECT_TRUE(contains(report, "1  chain of 2 companion matrices of x^2"));
    EXPECT_TRUE(contains(run("jordan solve a.mtx --form frobenius").out, "30  companion matrix of x"));
}

TEST_F(ReportTest, NamesStayTextInLatexAndInPictures) {
    write("a_<b>&%$.txt", "[3 1 0; 0 3 0; 0 0 1/2]");
    const Finished done = run("jordan solve a_* --latex --with exp --svg a.svg");
    EXPECT_TRUE(done.out.starts_with("\\documentclass") && done.out.ends_with("\\end{document}\n"));
    EXPECT_TRUE(contains(
        done.out, R"(a\texttt{\symbol{95}}\texttt{\symbol{60}}b\texttt{\symbol{62}}\texttt{\symbol{38}})"));
    EXPECT_TRUE(contains(done.out, "t e^{3 t}"));
    for (const char* part : {">a_&#60;b&#62;&#38;%$.txt<", ">at 3<", ">1 of size 2<", ">1/2<"})
        EXPECT_TRUE(contains(read("a.svg"), part));
    const Finished limited = run("jordan solve a_* --json --timeout 60 --svg b.svg");
    EXPECT_FALSE(contains(limited.out, "roots"));
    EXPECT_EQ(read("b.svg"), read("a.svg"));
    write("notes.txt", "mine");
    EXPECT_EQ(run("jordan solve a_* --svg notes.txt").status, 2);
    EXPECT_EQ(run("jordan solve a_* a_* --svg a.svg").status, 2);
}

TEST_F(ReportTest, SlipsGetASuggestion) {
    EXPECT_TRUE(contains(run("jordan sovle a.txt").err, "did you mean 'solve'?"));
    EXPECT_TRUE(contains(run("jordan solve a.txt --digit=5").err, "did you mean '--digits'?"));
    EXPECT_TRUE(contains(run("jordan solve a.txt --with eigenvals").err, "did you mean 'eigenvalues'?"));
    EXPECT_TRUE(contains(run("jordan solve '[[1,1],[0,1]]'").err, "put --matrix before it"));
}

TEST_F(ReportTest, SimilarHasThreeStatuses) {
    write("a.txt", "[0 -1; 1 0]");
    const Finished same = run("jordan similar a.txt --matrix '[I 0; 0 -I]'");
    EXPECT_EQ(same.status, 0);
    EXPECT_TRUE(contains(same.out, "A = a.txt, B = matrix: similar over Q(i) (proven)"));
    const Finished unlike = run("jordan similar --matrix '[0 1; 0 0]' a.txt");
    EXPECT_EQ(unlike.status, 1);
    EXPECT_TRUE(contains(unlike.out, "differ at 0:\n  A has  1 of size 2\n  B has  none\n"));
    EXPECT_EQ(run("jordan similar --matrix '[1 I; 0 1]' --matrix '[1 sqrt(2); 0 1]'").status, 0);
    EXPECT_EQ(run("jordan similar a.txt a.txt --json --no-transform").out, "{\"similar\":true}\n");
    EXPECT_EQ(run("jordan similar a.txt missing.txt").status, 2);
    EXPECT_EQ(run("jordan similar a.txt").status, 2);
    EXPECT_EQ(run(std::string(make_slow_matrix) + "; jordan similar slow.mtx slow.mtx --timeout 0.2").status,
              2);
}

TEST_F(ReportTest, DigitsStandOnlyWhereTheySayMore) {
    const auto has_digits = [&](const std::string& matrix) {
        return contains(run("jordan solve --with eigenvalues --matrix '" + matrix + "'").out, "≈");
    };
    for (const char* matrix : {"[[3]]", "[0 1; -1 0]", "[0 1; -5 -2]"})
        EXPECT_FALSE(has_digits(matrix)) << matrix;
    for (const char* matrix : {"[[1/3]]", "[0 1; -2 0]"}) EXPECT_TRUE(has_digits(matrix)) << matrix;
}

TEST_F(ReportTest, JobsOfABatchHaveTheirOwnValues) {
    write("jobs.jsonl", R"({"id":"a","matrix":[[0,2],[1,0]],"with":"eigenvalues","jordan.digits":4.0}
{"id":"b","matrix":[[0,2],[1,0]],"jordan.form":"complex","form":"mine"}
{"id":"c","matrix":[[0,2],[1,0]]}
)");
    EXPECT_EQ(run("jordan run jobs.jsonl -o r.jsonl --with power").status, 0);
    EXPECT_TRUE(
        contains(records("r.jsonl")["a"], R"x({"re":"1.414","im":"0","radius":"3e-4","exact":"sqrt(2)"})x"));
    EXPECT_TRUE(contains(records("r.jsonl")["b"], R"x("form":[["-sqrt(2)","0"],["0","sqrt(2)"]])x"));
    EXPECT_TRUE(contains(records("r.jsonl")["c"], R"("power":)"));
    EXPECT_TRUE(contains(run("jordan verify jobs.jsonl r.jsonl").err, "3 verified"));
}

}  // namespace
}  // namespace jordan::test
