import pickle
import xml.dom.minidom

import numpy
import pytest
import sympy
from sympy import I, Matrix, Rational, sqrt

import jordan

t = sympy.Symbol("t")
k = sympy.Symbol("k", integer=True, nonnegative=True)
QUINTIC = Matrix.companion(sympy.Poly(t**5 - t - 1))
MATRICES = [
    Matrix([[5, 4], [-1, 1]]),
    Matrix([[1, 1], [1, 0]]),
    Matrix([[0, 1, 0], [0, 0, 1], [0, 0, Rational(1, 2)]]),
    Matrix([[2, -1, 1, 0], [1, 2, 0, 1], [0, 0, 2, -1], [0, 0, 1, 2]]),
    Matrix([[I, 1], [0, sqrt(2)]]),
    Matrix([[sqrt(2), -1], [2, 0]]),
]


def is_zero(matrix):
    return matrix.expand().is_zero_matrix


def test_an_answer_has_typed_parts_and_pickles():
    answer = jordan.solve([[0, 2, 1], [1, 0, 0], [0, 0, 3]], with_=["eigenvalues", "form"], digits=5)
    assert (answer.order, answer.field, answer.diagonalizable) == (3, "Q", True)
    assert [(each.polynomial, each.blocks) for each in answer.factors] == [("x - 3", [1]), ("x^2 - 2", [1])]
    assert answer.factors[1].roots[1] == jordan.Root("1.4142", "0", "2e-5", "sqrt(2)")
    copy = pickle.loads(pickle.dumps(answer))
    assert copy == answer != jordan.solve([[1]])
    assert (copy.record, copy.form(), hash(copy)) == (answer.record, answer.form(), hash(answer))
    assert pickle.loads(pickle.dumps(answer.factors)) == answer.factors
    assert jordan.solve([[1, 0], [0, 2]], factor=t - 1).diagonalizable is None
    with pytest.raises(ValueError, match="with_='exp'"):
        answer.exp()


def test_an_answer_shows_itself():
    answer = jordan.solve([[I, 1], [0, I]], with_="exp")
    assert "1 of size 2" in str(answer)
    assert r"t e^{i t}" in answer._repr_latex_()
    assert r"\begin{longtable}" in answer.latex()
    texts = xml.dom.minidom.parseString(answer.picture()._repr_svg_()).getElementsByTagName("text")
    assert "at i" in [each.firstChild.data for each in texts]
    assert repr(answer) == "<Answer of order 2 over Q(i): x - z: [2]>"


@pytest.mark.parametrize("a", MATRICES)
def test_exp_solves_its_equation(a):
    x = jordan.exp(a, t)
    assert is_zero(x.diff(t) - a * x)
    assert is_zero(x.subs(t, 0) - sympy.eye(a.rows))


@pytest.mark.parametrize("a", [*MATRICES, QUINTIC])
def test_power_is_right_from_zero(a):
    for count in (0, 1, 2, 7):
        assert is_zero(jordan.power(a, count) - a**count)
    assert jordan.power(a, k).free_symbols == {k}


def test_power_over_finite_fields_and_outside_its_range():
    assert jordan.power([[1, 1], [1, 0]], 10, field="GF(7)") == (Matrix([[1, 1], [1, 0]]) ** 10) % 7
    assert jordan.power([["z", 1], [0, "z"]], 3, field="GF(4)") == Matrix([[1, sympy.Symbol("z") + 1], [0, 1]])
    with pytest.raises(ValueError, match="needs an inverse"):
        jordan.power([[0]], -1)


def test_exp_of_a_quintic_sums_over_its_roots():
    x = jordan.exp(QUINTIC, t)
    assert isinstance(x[0, 0], sympy.RootSum)
    assert jordan.exp(QUINTIC, 0) == sympy.eye(5)


@pytest.mark.parametrize("a", MATRICES)
def test_jordan_form_stands_in_for_sympys(a):
    p, j = jordan.jordan_form(a)
    assert is_zero(j - a.jordan_form(calc_transform=False))
    assert is_zero(a * p - p * j)
    assert p.det().expand() != 0
    assert jordan.jordan_form(a, calc_transform=False) == j


@pytest.mark.parametrize("a", [QUINTIC, Matrix.companion(sympy.Poly((t**3 - 2) ** 2 * (t - 1)))])
def test_jordan_form_is_exact_at_any_degree(a):
    p, j = jordan.jordan_form(a)
    assert not p.has(sympy.Float) and not j.has(sympy.Float)
    digits = {root: root.eval_approx(40) for root in j.atoms(sympy.CRootOf)}
    a, p, j = (numpy.array(each.xreplace(digits).evalf(), dtype=complex) for each in (a, p, j))
    assert numpy.allclose(p @ j @ numpy.linalg.inv(p), a, rtol=0, atol=1e-9)


def test_jordan_form_keeps_sympys_habits():
    p, j = jordan.jordan_form(sympy.ImmutableMatrix([[0.5, 1], [0, 0.5]]))
    assert type(p) is sympy.ImmutableMatrix and j == Matrix([[0.5, 1.0], [0, 0.5]])
    with pytest.raises(sympy.NonSquareMatrixError):
        jordan.jordan_form(Matrix([[1, 2]]))
    assert jordan.jordan_form([[2, -1], [1, 2]], form="real")[1] == Matrix([[2, 1], [-1, 2]])
    assert jordan.jordan_form([[0, -1], [1, 0]], False, field="GF(5)") == sympy.diag(3, 2)
    assert jordan.jordan_form([]) == (Matrix(), Matrix())


def test_similar(rng):
    a = sympy.diag(*MATRICES[:3])
    shear = sympy.eye(7) + Matrix(7, 7, lambda i, j: rng.randint(-3, 3) if i > j else 0)
    b = shear.inv() * a * shear
    result = pickle.loads(pickle.dumps(jordan.similar(a, b)))
    assert result and a * result.transform == result.transform * b and result.transform.det() != 0
    assert jordan.similar(a, b, transform=False).transform is None
    unlike = jordan.similar([[1, 1], [0, 1]], sympy.eye(2))
    assert not unlike and unlike.difference == {"polynomial": "x - 1", "blocks": [[2], [1, 1]]}


def test_a_large_power_is_the_workers():
    rows = [[2, 1], [0, 3]]
    assert jordan.power(rows, 5000) == sympy.Matrix(rows) ** 5000
    assert jordan.power(rows, 10**18, field="GF(7)")[1, 1] == pow(3, 10**18, 7)
    answer = jordan.solve([[1, "sqrt(2)"], [0, "I"]], with_="power")
    assert answer.power(4 * 10**30 + 1) == answer.power(1)
    with pytest.raises(ValueError, match="max-digits"):
        jordan.power(rows, 10**12, max_digits=1000)
    with pytest.raises(TimeoutError):
        jordan.power(rows, 10**9, max_digits=10**9, timeout=0.2)
    with pytest.raises(ValueError, match="only the power at k = 7"):
        jordan.solve(rows, with_="power", at=7).power(8)


def test_t_and_k_are_numbers_or_expressions(capsys):
    for call in (jordan.exp, jordan.power):
        for value in ("print(42)", ("print(42)",), ["print(42)"], {"print(42)": 1}):
            with pytest.raises(ValueError):
                call([[1]], value)
    assert not capsys.readouterr().out
    assert jordan.exp([[-1]], sympy.oo) == sympy.zeros(1)
    assert jordan.exp([[-1, 1], [0, -1]], sympy.oo) == sympy.zeros(2)


def test_roots_over_a_number_field_without_radicals():
    rows = [[0, 0, 0, 0, "sqrt(2)"], [1, 0, 0, 0, 1], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0]]
    roots = [complex(each.eval_approx(15)) for each in jordan.jordan_form(rows, calc_transform=False).diagonal()]
    assert len(set(roots)) == 5
    assert all(abs(x**5 - x - 2**0.5) < 1e-9 for x in roots)
