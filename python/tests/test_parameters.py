"""Matrices with symbols, checked by SymPy's own arithmetic."""

import pickle

import pytest
import sympy
from sympy import I, Matrix, Rational, Symbol, symbols

import jordan

a, b, t = symbols("a b t")
gamma = Symbol("\N{GREEK SMALL LETTER GAMMA}", positive=True)

FAMILIES = [
    Matrix([[a, 1], [0, b]]),
    Matrix([[I * gamma, 1], [1, -I * gamma]]),
    Matrix([[0, 1], [-a, -b]]),
    Matrix([[a, 1, 0], [0, a, 1 / b], [0, 0, a]]),
    Matrix([[Symbol("x"), Symbol("z")], [0, sympy.sqrt(2)]]),
    Matrix([[Symbol("lambda"), Symbol("i")], [Symbol("k"), Symbol("E")]]),
    Matrix([[0, 1, 0], [0, 0, 1], [a, 0, 0]]),
    Matrix([[sympy.pi, 1], [0, a]]),
]


def point_of(matrix):
    return {each: Rational(2 * place + 3, 7) for place, each in enumerate(sorted(matrix.free_symbols, key=str))}


def is_tiny(matrix):
    return all(abs(each) < 1e-20 for each in matrix.doit().evalf(40))


@pytest.mark.parametrize("matrix", FAMILIES)
def test_the_form_is_in_the_symbols_of_the_matrix(matrix):
    p, j = jordan.jordan_form(matrix)
    assert p.free_symbols | j.free_symbols <= matrix.free_symbols
    assert j == jordan.jordan_form(matrix, calc_transform=False)
    assert j.is_upper
    point = point_of(matrix)
    assert is_tiny((matrix * p - p * j).subs(point))
    assert abs(p.subs(point).evalf(40).det()) > 1e-9
    p, j = jordan.jordan_form(matrix, form="rational")
    assert (matrix * p - p * j).applyfunc(sympy.simplify).is_zero_matrix


@pytest.mark.parametrize("matrix", FAMILIES)
def test_exp_solves_its_equation_and_a_power_is_a_product(matrix):
    point = point_of(matrix)
    flow = jordan.exp(matrix, t).subs(point).doit()
    assert is_tiny(flow.subs(t, 0) - sympy.eye(matrix.rows))
    assert is_tiny((flow.diff(t) - matrix.subs(point) * flow).subs(t, Rational(1, 3)))
    n = Symbol("n", integer=True)
    assert is_tiny((jordan.power(matrix, n).subs(n, 5) - matrix**5).subs(point))
    assert (jordan.power(matrix, 3) - matrix**3).applyfunc(sympy.simplify).is_zero_matrix


def test_a_parameter_named_t_is_not_the_time():
    assert jordan.exp(Matrix([[t]])) == Matrix([[sympy.exp(t * Symbol("t_"))]])
    assert jordan.exp([[t]], 2) == Matrix([[sympy.exp(2 * t)]])


def test_cases_and_set():
    matrix = FAMILIES[1]
    answer = pickle.loads(pickle.dumps(jordan.solve(matrix)))
    assert {case.where[0] for case in answer.cases} == {gamma - 1, gamma + 1}
    assert [case.eigenvalues[0]["blocks"] for case in answer.cases] == [[2], [2]]
    assert jordan.solve(matrix, set={gamma: 1}).factors[0].blocks == [2]
    assert jordan.solve(FAMILIES[0], set={b: a}).factors[0].blocks == [2]
    assert jordan.solve([[1, 2], [3, 4]]).cases == []
    assert [len(each.cases) for each in jordan.solve_many([matrix, [[1]], [[a, 1], [0, 0]]])] == [2, 0, 1]
    assert jordan.solve("a 1\n0 0", parameters=[a]).cases[0].where == [a]
    with pytest.raises(ValueError, match="no cases"):
        _ = jordan.solve(matrix, only="generic").cases


def test_similar():
    first, second = Matrix([[gamma, 1], [0, b]]), sympy.diag(b, gamma)
    p = jordan.similar(first, second).transform
    assert (first * p - p * second).expand().is_zero_matrix
    assert p.det() != 0


def test_refusals():
    with pytest.raises(ValueError, match="two different symbols"):
        jordan.solve(Matrix([[a, 1], [0, Symbol("a", real=True)]]))
    with pytest.raises(ValueError, match="parameter"):
        jordan.solve(Matrix([[sympy.sin(a)]]))
    with pytest.raises(ValueError, match="form='rational'"):
        jordan.jordan_form(Matrix.companion(sympy.Poly(t**5 + a * t + 1, t)))
