#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

void expect_the_usual(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) expect_readings({{text, "1 2; 3 4"}});
}

TEST(Pasted, Brackets) {
    expect_readings({{"[]", ""},
                     {"[[]]", ""},
                     {"[;]", ""},
                     {"Mat(5)", "5"},
                     {"[7]", "7"},
                     {"matrix(ZZ, 2, {(0, 1): 5})", "0 5; 0 0"}});
    expect_the_usual({"((1, 2), (3, 4),)",
                      "<<1|2>, <3|4>>",
                      "<1, 3 | 2, 4>",
                      "np.array([[1, 2], [3, 4]], dtype=np.int64)",
                      "{{1, 2}, {3, 4}} // MatrixForm",
                      "[1, 2\n 3, 4]",
                      "// mine\n[[1,2],[3,4]]",
                      "{{1,2}{3,4}}",
                      "[1; 3;; 2; 4]",
                      "[[1; 3] [2; 4]]",
                      "[1, 2], [3, 4]",
                      "np.matrix('1 2; 3 4')",
                      "matrix(c(1,3,2,4), nrow=2)",
                      "m <- matrix(c(1, 2,\n 3, 4), 2, 2, byrow = TRUE)",
                      "cbind(c(1, 3), c(2, 4))",
                      "rbind(a = c(1, 2), b = c(3, 4))",
                      "structure(c(1, 3, 2, 4), dim = c(2L, 2L))",
                      "np.array([1, 2, 3, 4]).reshape(2, 2)",
                      "reshape([1 3 2 4], 2, 2)",
                      "int a[2][2] = {{1, 2}, {3, 4}};",
                      "[1|2]\n[-+-]\n[3|4]",
                      "⎡1  2⎤\n⎢    ⎥\n⎣3  4⎦",
                      "DomainMatrix([[1, 2], [3, 4]], (2, 2), ZZ)",
                      "the Jordan form of {{1,2},{3,4}}",
                      "[1 2 % first\n 3 4]",
                      "P, J = Matrix([[1, 2], [3, 4]]).jordan_form()"});
    expect_doubts({{"[[1,3] [2,4]]", "1 2; 3 4"}, {"Matrix([[1, 2], [3, 4]], twist=1)", "1 2; 3 4"}});
    expect_refusals({{"[[1, 2],\n [3]]", "f:2: row 2 has 1 entry, the rows before it have 2"},
                     {"[[1, 2], [3, 4]", "is not closed"},
                     {"[[1, 2], [3, 4]]]", "closes nothing"},
                     {"[1 - 2; 3 4 5; 6 7 8]", "row 2 has 3 entries"},
                     {"[[1, 2 -3], [1, 2, 3], [1, 2, 3]]", "a comma is missing"},
                     {"[[1,,2], [3, 4]]", "missing before a comma"},
                     {"[1:2; 3 4]", "a range"},
                     {"Matrix(2, {(1, 2) = 5}, shape = symmetric)", "changes the entries"},
                     {"np.array([[1.5]], dtype=int)", "changes the entry '3/2'"},
                     {"Matrix(3, 3, [[1, 2], [3, 4]])", "given as 3"},
                     {"matrix(c(1, 2), 2, 2)", "does not fit"},
                     {"[[[1]]]", "two levels"},
                     {"Adjugate[{{1, 2}, {3, 4}}]", "not a known way"}});
}

TEST(Pasted, OneGrammarServesEntriesAndWhatStandsAround) {
    expect_readings({{"Matrix([[S(1)/2, -Rational(1, 2)], [2^-1 + 1, -2**2]])", "1/2 -1/2; 3/2 -4"},
                     {"[1 - 2 (1+2)*3; 1 -2]", "-1 9; 1 -2"},
                     {"[50% 25%; True 1e1]", "1/2 1/4; 1 10"},
                     {"[ 1  - 2 ]\n[        ]\n[ - 3  4 ]", "1 -2; -3 4"}});
    expect_the_usual({"[1 3; 2 4]'", "np.array([[1, 3], [2, 4]]).T", "Transpose[{{1, 3}, {2, 4}}]",
                      "[1, 3; 2, 4]~", "t(matrix(c(1, 2, 3, 4), 2))", "1/3*matrix([[3, 6], [9, 12]])",
                      "np.array([[4, 8], [12, 16]])/4", "-[[-1, -2], [-3, -4]]", "1/2 {{2, 4}, {6, 8}}",
                      "(1/2) * [2 6; 4 8].'", "matrix(c(2, 6, 4, 8) / 2, 2)", "[2 4; 6 8]//2"});
    expect_refusals({{"[1 2; 3 4] + 1", "systems differ"},
                     {"K*[1 2; 3 4]", "may be a matrix"},

                     {"Matrix([[1, 2], [3, 4]]).adjugate()", "the method 'adjugate'"},
                     {"[[2^3^2]]", "power of a power"},
                     {"[[0^-1]]", "divides by zero"},
                     {"[[2e + 1]]", "2e"}});
}

TEST(Pasted, EachStatementIsAccountedFor) {
    expect_the_usual(
        {"from sympy import *\nn = 5\nA = Matrix([[1, 2], [3, 4]])\nP, J = A.jordan_form()\nprint(J)",
         "A = [1 2; 3 4]; b = [1; 0]; c = [1 k];"});
    expect_readings({{"A = [1 2;3 4];\nB = [5 6;7 8];", "A: 1 2; 3 4 | B: 5 6; 7 8"},
                     {"A = [1 2;3 4], B = [5 6;7 8]", "A: 1 2; 3 4 | B: 5 6; 7 8"},
                     {"[[1]]\n[[2]]", "1: 1 | 2: 2"},
                     {"[1 2]\n[3 4]\n[5 6]\n[7 8]", "1: 1 2; 3 4 | 2: 5 6; 7 8"},
                     {"array([[[1, 2], [3, 4]],\n\n [[5, 6], [7, 8]]])", "1: 1 2; 3 4 | 2: 5 6; 7 8"}});
    expect_readings({{"A = [1 2;3 4];\nB = [5 6;7 8];", "B: 5 6; 7 8"}}, {{"select", "B"}});
    expect_readings({{"A = [1 2;3 4];\nB = [5 6;7 8];", "B: 5 6; 7 8"}}, {{"select", "2"}});
    expect_refusals({{"A = [1 2;3 4];\nB = [5 6;7 8];", "no matrix 'C' to select, only 'A', 'B'"}},
                    {{"select", "C"}});
    for (const std::string rest : {"C = [1 2 3; 4 5 6]", "/4"})
        expect_doubts({{"A = [1 2; 3 4]\n" + rest, "1 2; 3 4"}});
    expect_doubts({{"A = 1/2\n[[1, 2], [3, 4]]", "1 2; 3 4"}});
}

TEST(Pasted, Sessions) {
    expect_the_usual(
        {">>> A = Matrix([[1, 2],\n...             [3, 4]])\n>>> A\nMatrix([\n[1, 2],\n[3, 4]])",
         ">> A = [1 2\n3 4]\n\nA =\n\n     1     2\n     3     4\n\n>> ", ">> B'\nans =\n 1 2\n 3 4",
         "? m\n%3 = \n[1 2]\n\n[3 4]\n\n? ", "In [4]: a\nOut[4]: \narray([[1, 2],\n       [3, 4]])",
         "In[1]:= m\n\nOut[1]= {{1, 2}, {3, 4}}", "sage: A = matrix(QQ, [[1, 2], [3, 4]]); A\n[1 2]\n[3 4]",
         "julia> A\n2×2 Matrix{Int64}:\n 1  2\n 3  4", "> m\n     [,1] [,2]\n[1,]    1    2\n[2,]    3    4",
         "(%i1) m;\n         [ 1  2 ]\n(%o1)    [      ]\n         [ 3  4 ]", "gap> m := [[1,2],\n> [3,4]];;",
         "> 1 2\n> 3 4"});
}

TEST(Pasted, Latex) {
    for (const std::string name :
         {"matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "bNiceMatrix"})
        expect_the_usual({"\\begin{" + name + "} 1 & 2 \\\\ 3 & 4 \\\\ \\end{" + name + "}"});
    expect_the_usual(
        {R"(Let $A = \left( \begin{array}{c|c} 1 & 2 \\ \hline 3 & 4 \end{array} \right)$. Find its 2 eigenvalues.)",
         R"(\begin{pmatrix*}[r] \phantom{-}1 & \frac42 \\[2pt] \color{red}{3} & {8 \over 2} \end{pmatrix*})",
         R"(\[ A = \frac{1}{2} \begin{bmatrix} 2 & 6 \\ 4 & 8 \end{bmatrix}^{\top}, \quad b = \begin{bmatrix} 1 \\ 0 \end{bmatrix} \])",
         R"(\pmatrix{1 & 2 \cr 3 & 4})", R"(1 & 2 \\ 3 & 4)",
         R"(\left\{\matrix{1 & 3 \\ 2 & 4}\right\}^\mathsf{T})",
         R"(\begin{tabular}{lrr} & b & a \\ \midrule a & 2 & 1 \\ b & \frac{8}{2} & 3 \\ \end{tabular})",
         R"(\begin{array}{c|cc} & 0 & 1 \\ 0 & 1 & 2 \\ 1 & 3 & 4 \end{array})",
         R"({\displaystyle A={\begin{pmatrix}1&2\\3&4\end{pmatrix}}.})",
         R"(\begin{equation} M = -\begin{pmatrix} -1 & -2 \\ -3 & -2^{2} \end{pmatrix} \end{equation})"});
    expect_readings(
        {{R"(\pmatrix{\mathrm{e}^{\mathrm{i}\pi} & {\rm e}^{2\pi\mathrm{i}} \\ 0 & \mathrm{i}^2})",
          "-1 1; 0 -1"},
         {R"(\pmatrix{1&2\\0&1}^{-2})", "1 -4; 0 1"},
         {R"(\begin{matrix} 0{,}5 & \\ & -\dfrac{1}{3} \end{matrix})", "1/2 0; 0 -1/3"},
         {R"($A_1=\pmatrix{1&2\\3&4}$ and $B=\pmatrix{5&6\\7&8}$)", "A_1: 1 2; 3 4 | B: 5 6; 7 8"}});
    expect_doubts({{R"($\frac{1}{2}$ $\pmatrix{1&2\\3&4}$)", "1 2; 3 4"},
                   {R"(det\pmatrix{1&2\\3&4})", "1 2; 3 4"},
                   {R"(\begin{matrix} 1 \\ 3 & 4 \end{matrix})", "1 0; 3 4"}});
    expect_refusals({{"\\begin{matrix} 1 & 2 \\\\\n a! & 4 \\end{matrix}", "f:2: "},

                     {R"(\pmatrix{1&2\\3&4}\pmatrix{1&2\\3&4})", "a product"},
                     {R"(\pmatrix{1&\cdots\\3&4})", "printed in part"},
                     {R"(\pmatrix{1\frac12&2\\3&4})", "is not a number"},
                     {R"(\pmatrix{1 2&2\\3&4})", "comma is missing"},
                     {R"(\begin{matrix} 1 & 2)", "has no end"}});
}

TEST(Pasted, JsonObjects) {
    expect_the_usual(
        {R"({"matrix": [[1, 2], [3, 4]], "n": 2})",
         R"({"columns":["b","a"],"index":["a","b"],"data":[[2,1],[4,3]]})",
         R"([{"a": 1, "b": 2}, {"b": 4, "a": 3}])",
         R"({"schema": {"fields": [], "primaryKey": ["index"]}, "data": [{"index": "a", "b": 2, "a": 1}, {"index": "b", "b": 4, "a": 3}]})"});
    expect_readings({{R"({"form": [["1"]], "transform": [["1/2"]]})", "form: 1 | transform: 1/2"}});
    expect_doubts({{R"({"a": {"a": 1, "b": 3}, "b": {"a": 2, "b": 4}})", "1 2; 3 4"},
                   {R"({"matrix": [[1, 2], [3, 4]], "scale": 0.5})", "1 2; 3 4"}});
    expect_refusals({{R"({"columns":[0],"index":[0],"data":[[null]]})", "missing value"},
                     {R"({"matrix": [[1]], "matrix": [[2]]})", "stands twice"}});
}

TEST(Pasted, OctaveFiles) {
    const auto saved = [](const std::string& type, const std::string& rest) {
        return "# name: A\n# type: " + type + '\n' + rest;
    };
    const std::string size = "# rows: 2\n# columns: 2\n";
    expect_readings(
        {{"# Created by Octave\n" + saved("matrix", size + " 1 2\n 3 4\n\n\n# name: n\n# type: scalar\n2\n"),
          "1 2; 3 4"},
         {saved("diagonal matrix", size + "1\n2"), "1 0; 0 2"},
         {saved("int32 matrix", "# ndims: 2\n 2 2\n 1\n 3\n 2\n 4"), "1 2; 3 4"},
         {saved("sparse matrix", "# nnz: 2\n" + size + "2 1 5\n2 2 7"), "0 0; 5 7"},
         {saved("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1"), "0 0 1; 1 0 0; 0 1 0"}});
    expect_refusals(
        {{saved("complex matrix", size), "ends before"}, {saved("matrix", size + "1 2\n3"), "ends before"}});
}

}  // namespace
}  // namespace jordan::test
