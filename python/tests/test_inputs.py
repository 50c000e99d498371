import decimal
import io
import subprocess
import sys
from fractions import Fraction

import flint
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sparse
import sympy
from sympy.polys.matrices import DomainMatrix

import jordan

ROWS = [[2, 1, 0], [0, 2, 0], [3, 0, -1]]


def as_read(matrix, **flags):
    """The matrix itself comes back as its first power."""
    return jordan.power(matrix, 1, **flags)


@pytest.mark.parametrize(
    "matrix",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        [np.array(row) for row in ROWS],
        [[str(x) for x in row] for row in ROWS],
        "2 1 0\n0 2 0\n3 0 -1",
        b"[2 1 0; 0 2 0; 3 0 -1]",
        r"\begin{pmatrix} 2&1&0 \\ 0&2&0 \\ 3&0&-1 \end{pmatrix}",
        *(np.array(ROWS, dtype=kind) for kind in ("i1", ">i4", "f2", "f4", "f8", "c16", object)),
        np.asfortranarray(ROWS, dtype=float),
        *(sparse.coo_array(np.array(ROWS)).asformat(kind) for kind in ("coo", "csc", "dok", "lil", "dia")),
        sparse.csr_matrix(np.array(ROWS, dtype="f4")),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, index=list("abc"), columns=list("abc"))[list("cab")],
        sympy.Matrix(ROWS),
        sympy.ImmutableSparseMatrix(ROWS),
        DomainMatrix.from_list(ROWS, sympy.QQ),
        flint.fmpz_mat(ROWS),
        flint.fmpq_mat(ROWS),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_each_kind_is_read_entry_for_entry(matrix):
    assert as_read(matrix) == sympy.Matrix(ROWS)


def test_paths_and_files(tmp_path, monkeypatch):
    jordan.solve(ROWS)
    monkeypatch.chdir(tmp_path)
    np.save("a.npy", ROWS)
    for given in ("a.npy", tmp_path / "a.npy", io.StringIO(str(ROWS))):
        assert as_read(given) == sympy.Matrix(ROWS)
    with pytest.raises(ValueError, match=r"missing\.mtx"):
        jordan.solve("missing.mtx")


def test_numbers_of_any_size_and_kind():
    huge = 7**9000
    assert as_read([[Fraction(huge, 3)]])[0] == sympy.Rational(huge, 3)
    assert as_read(sympy.Matrix([[-huge]]))[0] == -huge
    assert as_read(np.array([[2**64 - 1]], dtype="u8"))[0] == 2**64 - 1
    mixed = as_read([[decimal.Decimal("0.25"), True], [1 - 2j, "sqrt(2)"]])
    assert mixed == sympy.Matrix([[sympy.Rational(1, 4), 1], [1 - 2 * sympy.I, sympy.sqrt(2)]])


@pytest.mark.parametrize("wrap", [list, np.array, sympy.Matrix, pd.DataFrame, sparse.coo_array])
def test_floats_follow_the_rules_for_arrays(wrap):
    assert as_read(wrap([[0.1, 2.0**-40], [0.0, 1.0]]))[0, :] == sympy.Matrix([["1/10", sympy.Rational(1, 2**40)]])
    with pytest.warns(jordan.InputWarning) as caught:
        jordan.solve(wrap([[1 / 3]]))
    assert caught[0].filename == __file__
    assert as_read(wrap([[1 / 3]]), rationalize=1e-9)[0] == sympy.Rational(1, 3)
    with pytest.raises(ValueError, match=r"(?i)nan"):
        jordan.solve(wrap([[float("nan")]]))


def test_a_narrow_float_keeps_its_decimal():
    assert as_read([[np.float32(0.1)]])[0] == as_read(pd.DataFrame([[0.1]], dtype="f4"))[0] == sympy.Rational(1, 10)


def test_sparse_matrices_and_graphs_stay_sparse():
    for path in (sparse.eye(50_000, k=1, dtype=int), nx.path_graph(50_000, nx.DiGraph)):
        assert jordan.solve(path, memory_limit="1G").factors[0].blocks == [50_000]


def test_graphs_agree_with_networkx():
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph):
        graph = kind([("b", "a", {"weight": 2}), ("b", "a", {"weight": 5}), ("a", "a", {}), ("c", "b", {"cost": 9})])
        graph.add_node("alone")
        assert as_read(graph) == sympy.Matrix(nx.to_numpy_array(graph, dtype=int))
        assert as_read(graph, weights="none") == sympy.Matrix(nx.to_numpy_array(graph, dtype=int, weight=None))
    with pytest.raises(ValueError, match="no attribute 'cost'"):
        jordan.solve(graph, weights="cost")


def test_fields_come_with_the_matrix():
    rotation = [[0, -1], [1, 0]]
    for matrix, field in [
        (flint.nmod_mat(rotation, 5), "GF(5)"),
        (flint.fmpz_mod_mat(rotation, flint.fmpz_mod_ctx(13)), "GF(13)"),
        (DomainMatrix.from_list(rotation, sympy.GF(5)), "GF(5)"),
        (DomainMatrix.from_list(rotation, sympy.QQ_I), "Q(i)"),
        (DomainMatrix.from_list(rotation, sympy.QQ.algebraic_field(sympy.sqrt(2), sympy.I)), "Q(sqrt(2),I)"),
    ]:
        answer = jordan.solve(matrix)
        assert (answer.field, [factor.degree for factor in answer.factors]) == (field, [1, 1])
    with pytest.raises(ValueError, match="GF"):
        jordan.solve(flint.nmod_mat(rotation, 5), field="GF(7)")


@pytest.mark.parametrize(
    ("matrix", "flags", "message"),
    [
        ([[1, 2]], {}, "not square"),
        ([[]], {}, "not square"),
        ([1, 2], {}, "a row of a matrix"),
        (None, {}, "NoneType"),
        ([[None]], {}, "NoneType"),
        ([["1,2"]], {}, "not a number"),
        (np.zeros((2, 2, 2)), {}, "solve_many"),
        (np.ma.array([[1]], mask=True), {}, "masked"),
        (sympy.Matrix([[sympy.Symbol("i")]]), {"field": "GF(5)"}, "free parameter"),
        (sympy.Matrix([[sympy.sqrt(sympy.pi)]]), {}, "pi"),
        (flint.nmod_mat([[1]], 6), {}, "6"),
        ([[1]], {"colour": "red"}, "no option"),
        ([[1]], {"timeout": -1}, "timeout"),
        ([[1]], {"threads": 0}, "threads"),
        (ROWS, {"max_order": 2}, "order"),
    ],
)
def test_bad_input_is_a_value_error(matrix, flags, message):
    with pytest.raises(ValueError, match=message):
        jordan.solve(matrix, **flags)


def test_no_other_library_is_loaded():
    code = "import sys, jordan; jordan.solve([[1]]); print({'numpy', 'sympy', 'scipy', 'sage'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_an_object_keeps_its_ring_or_is_refused():
    import galois

    nine = galois.GF(9, irreducible_poly="x^2 + 1", compile="python-calculate")
    array = nine([[3, 1], [0, 7]])
    z = sympy.Symbol("z")
    assert jordan.solve(array).field == "GF(3)[z]/(z^2 + 1)"
    assert as_read(array) == sympy.Matrix([[z, 1], [0, 2 * z + 1]])
    assert next(jordan.solve_many(array[None])) == jordan.solve(array)
    assert jordan.solve([[1]], field=nine).field == "GF(3)[z]/(z^2 + 1)"
    ones = [[1, 1], [1, 1]]
    for domain in (sympy.GF(3)[z], sympy.GF(3).frac_field(z)):
        assert jordan.solve(DomainMatrix.from_list(ones, domain)).field == "GF(3)"
    for refused in (DomainMatrix.from_list(ones, sympy.GF(4)), flint.nmod_mat(ones, 4), list(array)):
        with pytest.raises(ValueError, match=r"not prime|not a number"):
            jordan.solve(refused)
    with pytest.raises(ValueError, match="not prime"):
        jordan.solve(ones, field=sympy.GF(4))


def test_a_finite_extension_of_sympy_keeps_its_modulus():
    from sympy.polys.agca.extensions import FiniteExtension

    ring = FiniteExtension(sympy.Poly(sympy.Symbol("w") ** 2 + 1, modulus=3))
    answer = jordan.solve(DomainMatrix([[ring.generator]], (1, 1), ring))
    assert (answer.field, answer.factors[0].polynomial) == ("GF(3)[z]/(z^2 + 1)", "x + 2*z")


def test_the_tree_of_an_entry_is_walked():
    root = sympy.sqrt(2)
    for value in (
        2 * sympy.AlgebraicNumber(1 + root),
        sympy.tan(sympy.pi / 7),
        1 / (1 + root),
        sympy.TribonacciConstant,
    ):
        assert abs(complex(jordan.solve([[value]], with_="eigenvalues").factors[0].roots[0]) - complex(value)) < 1e-12
    for value in (sympy.zeta(3), sympy.E, sympy.Function("sqrt")(2), sympy.oo):
        with pytest.raises(ValueError, match=r"algebraic|parameter|infinite"):
            jordan.solve([[value]])


def test_crootof_has_the_order_of_sympy(rng):
    x = sympy.Symbol("x")
    polynomials = [x**4 - 2 * x**2 + 9, x**4 + 3 * x**2 + 1, x**6 + x**3 + 1]
    polynomials += [rng.randint(1, 3) * x**6 + sum(rng.randint(-9, 9) * x**k for k in range(6)) for _ in range(6)]
    for f in polynomials:
        for root in sympy.Poly(f).all_roots(radicals=False):
            for own in root.atoms(sympy.CRootOf):
                ours = jordan.solve([[own]], with_="eigenvalues").factors[0].roots[0]
                assert abs(complex(ours) - complex(own.eval_approx(15))) < 1e-9, own


def test_booleans_strings_and_weights():
    assert as_read(sparse.coo_array(([True, True, False], ([0, 0, 0], [0, 0, 0])))) == sympy.Matrix([[1]])
    assert as_read(np.array([["1/2"]], dtype=np.dtypes.StringDType()))[0] == sympy.S.Half
    graph = nx.DiGraph([(0, 0, {"Weight": 5})])
    with pytest.warns(jordan.InputWarning, match="weights='Weight'"):
        jordan.solve(graph)
    assert as_read(graph, weights="Weight")[0] == 5
