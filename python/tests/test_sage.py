"""With passagemath, and python-flint beside it."""

import pickle

import flint
import pytest

import jordan

sage = pytest.importorskip("sage.all__sagemath_modules")
pytest.importorskip("sage.all__sagemath_flint")
from sage.rings.qqbar import QQbar  # noqa: E402

ROWS = [[5, 4, 0], [-1, 1, 0], [1, 0, 2]]


def number_field():
    return sage.QQ.extension(sage.QQ["x"]([-2, 0, 0, 1]), "a")


@pytest.mark.parametrize(
    "ring", [lambda: sage.ZZ, lambda: sage.QQ, lambda: sage.GF(7), lambda: sage.GF(9, "b"), number_field]
)
def test_matrices_come_back_over_their_field(ring):
    ring = ring()
    a = sage.matrix(ring, ROWS) * ring.gen()
    p, j = jordan.jordan_form(a)
    assert p.base_ring() is ring.fraction_field()
    assert a * p == p * j and p.is_invertible() and j[0, 1] + j[1, 2] == 1
    q = pickle.loads(pickle.dumps(jordan.similar(a, a.transpose()))).transform
    assert a * q == q * a.transpose() and q.is_invertible()
    assert int(flint.fmpz_mat(ROWS).det()) == int(sage.matrix(sage.ZZ, ROWS).det()) == 18


@pytest.mark.parametrize("rows", [[[0, -1], [1, 0]], [[0, 1, 0], [0, 0, 1], [1, 1, 0]]])
def test_eigenvalues_outside_the_field_are_algebraic_numbers(rows):
    a = sage.matrix(sage.QQ, rows, sparse=True)
    p, j = jordan.jordan_form(a)
    assert j.base_ring() is QQbar and j.is_diagonal() and a * p == p * j and p.det() != 0


def test_rings_that_are_no_fields_are_refused():
    for ring in (sage.Zmod(4), sage.GF(5)["x"]):
        with pytest.raises(ValueError):
            jordan.solve(sage.matrix(ring, ROWS))


def test_numbers_and_fields_serve_by_themselves():
    assert jordan.solve([[sage.QQ(1) / 2]], field=sage.GF(7)).factors[0].polynomial == "x + 3"
    assert jordan.solve(sage.matrix(sage.RDF, [[0.1]])).factors[0].polynomial == "x - 1/10"


@pytest.mark.parametrize("ring", [lambda: sage.QQ["s"], lambda: sage.QQ["s, x"], lambda: sage.QQ["s"].fraction_field()])
def test_parameters_come_back_in_their_own_ring(ring):
    ring = ring()
    s, last = ring.gen(), ring.gens()[-1]
    a = sage.matrix(ring, [[s, last**2], [0, 1]])
    assert jordan.solve(a).cases[0].where == [s - 1]
    p, j = jordan.jordan_form(a)
    assert p.base_ring() is ring.fraction_field()
    assert a * p == p * j and p.is_invertible() and j.is_diagonal()


def test_the_symbolic_ring_has_parameters():
    ring = pytest.importorskip("sage.symbolic.ring").SR
    g, t, x = ring.var("g t x")
    unit = ring(-1).sqrt()
    for a in (sage.matrix(ring, [[unit * g, 1], [1, -unit * g]]), sage.matrix(ring, [[x, 1 / g], [0, 1]])):
        p, j = jordan.jordan_form(a)
        assert (a * p - p * j).expand().subs({g: 3, x: 5}).n().norm() < 1e-12 < abs(p.det().subs({g: 3, x: 5}).n())
        flow = jordan.exp(a, t)
        assert (flow.derivative(t) - a * flow).subs({g: 3, x: 5, t: 1}).n().norm() < 1e-9
    assert jordan.solve(a).cases[0].where == [x - 1]
