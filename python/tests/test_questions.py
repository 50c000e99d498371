import math

import numpy
import pytest
import scipy.linalg
import sympy

import jordan

CHAIN = [["1/2", "1/2"], ["1/4", "3/4"]]


def test_exp_at_a_float_gives_an_array_for_an_array():
    a = numpy.random.default_rng(1).integers(-3, 4, (6, 6)) / 4
    found = jordan.exp(a, 2.0)
    assert found.dtype == float
    numpy.testing.assert_allclose(found, scipy.linalg.expm(2 * a), rtol=1e-11)
    numpy.testing.assert_allclose(jordan.exp(a, -0.5j), scipy.linalg.expm(-0.5j * a), rtol=1e-11)
    numpy.testing.assert_allclose(jordan.exp(a, 2.0, vector=numpy.ones(6)), found.sum(axis=1), rtol=1e-11)
    assert abs(jordan.exp([[0, 1], [-1, 0]], 2.0)[0, 1] - math.sin(2)) < 1e-14
    assert jordan.exp(a * 0, 2) == sympy.eye(6)


def test_infinity_gives_the_limit():
    third = sympy.Rational(1, 3)
    assert jordan.power(CHAIN, sympy.oo) == sympy.Matrix([[third, 2 * third]] * 2)
    assert jordan.power(CHAIN, math.inf, row_vector=[1, 0]) == sympy.Matrix([[third, 2 * third]])
    assert jordan.exp(numpy.array([[-1, 1], [3, -3]]), math.inf).tolist() == [[0.75, 0.25]] * 2
    with pytest.raises(ValueError, match="limit"):
        jordan.exp([[0, 1], [-1, 0]], sympy.oo)


def test_an_answer_has_what_was_asked():
    a = sympy.Matrix([[4, 1, 0], [0, 4, 0], [0, 0, 0]])
    y = sympy.Symbol("y")
    answer = jordan.solve(a, with_="stability,limit,parts,drazin,order,centralizer", function=sympy.sqrt(y))
    assert (answer.stability["continuous"], answer.limit("mean")) == ("unstable", None)
    assert answer.function() ** 2 == a
    assert answer.parts()[0] == sympy.diag(4, 4, 0)
    assert answer.drazin() * a == sympy.diag(1, 1, 0)
    assert (answer.multiplicative_order, answer.centralizer_dimension) == (None, 3)
    assert "grow like t*exp(4*t)" in " ".join(str(answer).split())
    with pytest.raises(ValueError, match="with_='drazin'"):
        jordan.solve(a).drazin()


def test_vectors_negative_powers_and_graphs():
    a = sympy.Matrix([[1, 1], [1, 0]])
    assert jordan.power(a, -5) == a**-5
    assert jordan.power(a, 10, vector=sympy.Matrix([1, 0])) == sympy.Matrix([89, 55])
    assert jordan.solve([[0, 1], [1, 0]], as_="laplacian").factors[0].polynomial == "x - 2"
    with pytest.raises(ValueError, match="3 entries"):
        jordan.power(a, 2, vector=[1, 2, 3])


def test_a_notebook_shows_chains_forms_and_steps():
    assert "Jordan chains" in jordan.solve([[5, 4], [-1, 1]], with_="chains")._repr_latex_()
    assert "P = " in jordan.solve([[5, 4], [-1, 1]], with_="form")._repr_latex_()
    assert "Step 4" in str(jordan.solve([[5, 4], [-1, 1]], steps=True))
