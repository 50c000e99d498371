// Scripts are evaluated. python/tests/test_programs.py holds random ones against the real systems.
#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

const Flags select_a{{"select", "A"}};

TEST(Scripts, ArithmeticFollowsTheLanguage) {
    expect_readings({{"[1 2; 3 4]^2", "7 10; 15 22"},
                     {"[1 2; 3 4].^2", "1 4; 9 16"},
                     {"np.array([[1, 2], [3, 4]])**2", "1 4; 9 16"},
                     {"np.matrix([[1, 2], [3, 4]])**2", "7 10; 15 22"},
                     {"Matrix([[1, 2], [3, 4]])**-1", "-2 1; 3/2 -1/2"},
                     {"np.array([[1, 2], [3, 4]]) * np.array([[1, 0], [0, 1]])", "1 0; 0 4"},
                     {"np.array([[1, 2], [3, 4]]) @ np.array([[0, 1], [1, 0]])", "2 1; 4 3"},
                     {"{{1, 2}, {3, 4}} . {{0, 1}, {1, 0}}", "2 1; 4 3"},
                     {"matrix(c(1, 3, 2, 4), 2) %*% matrix(c(0, 1, 1, 0), 2)", "2 1; 4 3"},
                     {"matrix(c(1, 3, 2, 4), 2) %% 3", "1 2; 0 1"},
                     {"np.array([[-1, 2], [3, 4]]) // 2", "-1 1; 1 2"},
                     {"np.array([[-1, 2], [3, 4]]) % 3", "2 2; 0 1"},
                     {"jordan([1 2; 3 4]^2)", "7 10; 15 22"}});
    expect_refusals({{"[[1, 2], [3, 4]] * [[1, 2], [3, 4]]", "systems differ"},
                     {"np.array([[1, 2], [3, 4]])^2", "no power in Python"},
                     {"np.array([[100, 2], [3, 4]], dtype=np.int8) * 2", "overflow"},
                     {"np.array([[10, 0], [0, 1]])**30", "too long for NumPy"},
                     {"inv([1 2; 2 4])", "singular"},
                     {"2 * expm([1 2; 3 4])", "is computed with"}});
}

TEST(Scripts, Builders) {
    expect_readings({{"2*eye(2) + diag([5], 1)", "2 5; 0 2"},
                     {"np.eye(2, k=-1)", "0 0; 1 0"},
                     {"kron([0 1; 0 0], eye(2))", "0 0 1 0; 0 0 0 1; 0 0 0 0; 0 0 0 0"},
                     {"blkdiag([1 2; 3 4], 5)", "1 2 0; 3 4 0; 0 0 5"},
                     {"[eye(2) [1; 2]; zeros(1, 2) 3]", "1 0 1; 0 1 2; 0 0 3"},
                     {"matdiagonal([1, 2]) + matid(2)", "2 0; 0 3"},
                     {"MatrixExp[DiagonalMatrix[{1, 2}]]", "1 0; 0 2"},
                     {"jordan_block(3, 2)", "3 1; 0 3"}});
}

TEST(Scripts, VariablesAreLookedUp) {
    expect_readings({{"a = 2; b = 1/3;\nA = [a b; 0 a]", "2 1/3; 0 2"},
                     {"i = 3\nA = [[i, 1], [0, 1]]", "3 1; 0 1"},
                     {"A = [1 2; 3 4]\nA = A/4", "1/4 1/2; 3/4 1"},
                     {"A = [1 2; 3 4]\nA(1, 2) = 5", "1 5; 3 4"},
                     {"A = np.array([[1, 2], [3, 4]])\nA[0, 1] = 5\nA @= A", "16 25; 15 31"},
                     {"A = [1 2; 3 4];\njordan(A^2)", "7 10; 15 22"},
                     {"A = [1 2; 3 4]\nB = A/4", "A: 1 2; 3 4 | B: 1/4 1/2; 3/4 1"}});
    EXPECT_TRUE(contains(read_matrix("N = [0 1; 0 0];\njordan(N + N')", "f", {}).account.read_as,
                         "evaluated up to line 2 from 'N'"));
}

TEST(Scripts, WhatIsNotUnderstoodSpoilsTheMatrix) {
    const std::string start = "A = np.array([[1, 2], [3, 4]])\n";
    for (const std::string rest :
         {"A.sort()", "A[0] = [1, 1]", "np.fill_diagonal(A, 0)", "A = mystery(A)", "np.dot(A, A, out=A)",
          "for k in range(2): A[k, k] = 0", "if flag: A = A.T", "exec(text)", "A[A > 2] = 0",
          "A[[0, 1]] = A[[1, 0]]", "ready and A.sort()", "A.real[0, 0] = 4", "print(A, scramble(A))",
          "print(A := f(3))", "A = B = np.diag([1, 2])"})
        expect_refusals({{start + rest, "line 2 may change 'A'"}}, select_a);
    for (const std::string rest : {"B = A\nB[0, 0] = 5", "B = A.T\nB += 1", "row = A[0]\nrow[0] = 7",
                                   "flip = A.sort\nflip()", "B = np.linalg.matrix_power(A, 1)\nB += 1",
                                   "both = [A, A]\nscramble(both)", "def f(): A[0, 0] = 5\nf()"})
        expect_refusals({{start + rest, "may change 'A'"}}, select_a);
    for (const std::string rest :
         {"A = A'", "{\nA = 2*A;\n}", "[A, B] = [A^2, A]", "B = (A = matid(2))", "f(x) = 1; A = 2*A\nf(1)"})
        expect_refusals({{"A = matid(2) + [0, 1; 0, 0];\n" + rest, "may change 'A'"}}, select_a);
    expect_refusals({{"A = [1 2; 3 4];\nfor k = 1:2, A(k, k) = 6; end", "line 2 may change 'A'"}});
}

TEST(Scripts, ANameIsNotSelectedFromABlockThatMayNeverRun) {
    for (const std::string block : {"def h():", "if flag:"}) {
        for (const std::string between : {"", "print(A.copy())\n", "print(A.T)\nA = A @ A\n"})
            expect_refusals({{"A = np.array([[1, 0], [4, 4]])\n" + between + block +
                                  "\n    A = np.array([[5, 4], [1, 0]])\n",
                              "no matrix 'A' to select"}},
                            select_a);
    }
}

TEST(Scripts, AQuestionAboutAnUnknownMatrixIsNotAnsweredForAnother) {
    for (const std::string rest : {"jordan(A - 2I)", "eig(triu(A))", "B = triu(A); [V, J] = jordan(B)"}) {
        expect_refusals(
            {{"A = [1 2; 3 4];\n" + rest, "line 2 asks about a matrix that cannot be evaluated"}});
        EXPECT_TRUE(reading_of("A = [1 2; 3 4];\n" + rest, select_a).ends_with("1 2; 3 4"));
    }
}

TEST(Scripts, ALookChangesNothing) {
    EXPECT_EQ(reading_of("def main():  # mine\n    A = np.array([[1, 2], [3, 4]])\n    print(A)\n"),
              "1 2; 3 4");
    const std::string start = "A = np.array([[1, 2], [3, 4]])\n";
    for (const std::string rest :
         {"print(A)", "d = np.linalg.det(A)", "w, v = np.linalg.eig(A)", "x = mystery(3)"})
        EXPECT_EQ(reading_of(start + rest), "1 2; 3 4") << rest;
    EXPECT_TRUE(reading_of(start + "B = A.copy()\nB[0, 0] = 5", select_a).ends_with("1 2; 3 4"));
}

TEST(Scripts, WorkAndSizeAreLimited) {
    std::string doubling = "A = [1 1; 1 1];\n";
    for (int k = 0; k < 40; ++k) doubling += "A = kron(A, A);\n";
    expect_refusals(
        {{doubling, "--max-"}, {"ones(3000)^1000", "--max-bytes"}, {"[2 1; 0 2]^(10^9)", "--max-"}},
        {{"max-bytes", "1M"}});
    expect_refusals({{"eye(10^9)", "--max-order"}});
}

}  // namespace
}  // namespace jordan::test
