"""Random programs, run in the real system. Our matrix A is that system's, or is refused."""

import contextlib
import io
import os
import re
import subprocess
import warnings
from fractions import Fraction

import pytest
import sympy

import jordan

ROUNDS = 400 * int(os.environ.get("JORDAN_ROUNDS", "1"))

# M is a matrix, V a variable that holds one, L rows in brackets, R a row, S a scalar, K a small count and J an index.
NUMPY = {
    "head": "import numpy as np",
    "literal": "np.array(<L>)",
    "M": """<V> ¦ <V> ¦ <V> ¦ np.array(<L>) ¦ np.matrix(<L>) ¦ np.array(<L>, dtype=np.int8) ¦
        np.array(<L>, dtype=float) ¦
        <M> + <M> ¦ <M> - <M> ¦ <M> * <M> ¦ <M> @ <M> ¦ <S> * <M> ¦ <M> + <S> ¦ <M> / 2 ¦ <M> // 2 ¦ <M> % 3 ¦ -<M> ¦
        (<M>) ¦ <V>**<K> ¦ <V>^<K> ¦ <V>.T ¦ <V>.copy() ¦ <V>.dot(<M>) ¦ np.dot(<M>, <M>) ¦ np.eye(2) ¦ np.eye(2, k=1) ¦
        np.zeros((2, 2)) ¦ np.ones((2, 2)) ¦ np.diag(<R>) ¦ np.diag(np.diag(<M>)) ¦ np.kron(<M>, <M>) ¦
        np.block([[<V>, <V>], [<V>, <V>]]) ¦ np.linalg.matrix_power(<M>, <K>) ¦ np.transpose(<M>) ¦ np.asarray(<M>) ¦
        np.array(<M>) ¦ np.triu(<M>) ¦ <V>[::-1] ¦ <V>[:] ¦ abs(<M>) ¦ <V>.reshape(2, 2) ¦ np.vstack([<R>, <R>]) ¦
        <V>.astype(int) ¦ (<V> if s > 1 else <V>) ¦ np.array([<R>] * 2) ¦ <V>.view()""",
    "statement": """<V> = <M> ¦ <V> = <M> ¦ <V> = <M> ¦ <V> = <V> ¦ <V> = <V> = <M> ¦ <V>, <V> = <M>, <M> ¦ s = <S> ¦
        s += 1 ¦ <V> += <M> ¦ <V> -= <S> ¦ <V> *= <M> ¦ <V> *= <S> ¦ <V> @= <M> ¦ <V> %= 3 ¦ <V> //= 2 ¦ <V> **= 2 ¦
        <V>[<J>, <J>] = <S> ¦ <V>[<J>, <J>] = 0.5 ¦ <V>[<J>][<J>] = <S> ¦ <V>[<J>, <J>] += 1 ¦ <V>[<J>] = <R> ¦
        <V>[:, <J>] *= 2 ¦ <V>[-1, 0] = 9 ¦ <V>.T[0, 1] = 8 ¦ <V>.sort() ¦ <V>.fill(<S>) ¦ np.fill_diagonal(<M>, 7) ¦
        np.add(<V>, <V>, out=<V>) ¦ np.negative(<V>, <V>) ¦ for k in range(2): <V>[k, k] = <S> ¦
        for k in range(<K>):\n    <V> = <M> ¦ for row in <V>:\n    row *= 2 ¦ if s > 1:\n    <V> = <M> ¦
        if s > 1:\n    s = 0\nelse:\n    <V> = np.array(<L>) ¦ def f(X):\n    X[0, 0] = 6\nf(<V>) ¦
        def g():\n    <V>[1, 1] = 6\ng() ¦ def h():\n    <V> = np.array(<L>) ¦ row = <V>[0]\nrow *= 3 ¦
        both = [<V>, <V>]\nboth[0] += 1 ¦ d = {"m": <V>}\nd["m"] *= 2 ¦ print(<M>) ¦ np.linalg.eig(<M>) ¦
        t = np.trace(<V>) ¦ # <V> = <M> ¦ <V> = <M>  # twice ¦ <V> = <M>; s = <S> ¦ <V> = (<M>\n     + <M>) ¦
        exec("<V> = <V> * 2") ¦ <V>.flat[1] = 5 ¦ print(<V> := <M>) ¦ [X.fill(1) for X in (<V>, <V>)] ¦
        while s < 2:\n    s += 1\n    <V> = <V>.T ¦ <V> = <M> \\\n    + <M> ¦ flip = <V>.sort\nflip() ¦
        print(<V>, np.fill_diagonal(<V>, 2)) ¦ r = [1, np.copyto(<V>, <V>.T * 2)] ¦ (<V>, s) = (<M>, 1) ¦
        [<V>, s] = [<M>, 1] ¦ <V>: object = <M> ¦ try:\n    <V> = <M>\nexcept ValueError:\n    pass ¦
        f = lambda X: X.fill(2)\nf(<V>) ¦ f = lambda: <V>.fill(2)\nprint(f()) ¦ globals()["<V>"] = <M> ¦
        <V> = <M> if s else <M> ¦ s and <V>.fill(1) ¦ <V>.shape = (1, 4) ¦ <V>.real[0, 0] = 4 ¦ np.ravel(<V>)[1] = 4 ¦
        text = "<V> = 0" ¦ v = np.array(<V>, copy=None)\nv += 1 ¦ v = <V>.reshape(4)\nv[1] = 7 ¦ v = +<V>\nv += 1 ¦
        v, w = <V>\nw *= 2 ¦ v = np.asmatrix(<V>)\nv[0, 0] = 9 ¦ if s: pass\nelse: <V> = <M> ¦ if s: s = 1; <V> = <M> ¦
        <V>[[0, 1]] = <V>[[1, 0]] ¦ <V>[[0]] += 1 ¦ <V>[np.array([1]), 0] = 9 ¦
        v = np.linalg.matrix_power(<V>, 1)\nv += 1""",
}
SYMPY = {
    "head": "from sympy import *",
    "literal": "Matrix(<L>)",
    "M": """<V> ¦ <V> ¦ <V> ¦ Matrix(<L>) ¦ Matrix(2, 2, [<S>, <S>, <S>, <S>]) ¦ <M> + <M> ¦ <M> - <M> ¦ <M> * <M> ¦
        <M> @ <M> ¦ <S> * <M> ¦ Rational(1, 2) * <M> ¦ <M> / 2 ¦ <M> % 3 ¦ -<M> ¦ (<M>) ¦ <V>**<K> ¦ <V>**-1 ¦ <V>.T ¦
        <V>.H ¦ <V>.inv() ¦ <V>.copy() ¦ Matrix(<V>) ¦ eye(2) ¦ zeros(2) ¦ ones(2, 2) ¦ diag(<S>, <S>) ¦
        diag(<V>, <V>) ¦
        diag(*<R>) ¦ diag(<R>) ¦ <V>.adjugate() ¦ <V>.multiply_elementwise(<V>) ¦ <V>[::-1, :] ¦ <V>.rref()[0] ¦
        <V>.row_join(<V>).col_join(<V>.row_join(<V>)) ¦ Matrix([[<V>, <V>], [<V>, <V>]]) ¦ kronecker_product(<V>, <V>) ¦
        Matrix.jordan_block(2, <S>) ¦ simplify(<M>) ¦ <V>.applyfunc(abs) ¦ Matrix(2, 2, lambda i, j: i + j) ¦
        <V>.reshape(2, 2) ¦ <V>.subs(1, 2)""",
    "statement": """<V> = <M> ¦ <V> = <M> ¦ <V> = <M> ¦ <V> = <V> ¦ <V>, <V> = <M>, <M> ¦ s = <S> ¦ <V> += <M> ¦
        <V> *= <M> ¦ <V> *= <S> ¦ <V> /= 2 ¦ <V> **= 2 ¦ <V>[<J>, <J>] = <S> ¦ <V>[<J>] = <S> ¦ <V>[<J>, <J>] -= 1 ¦
        <V>[0, :] = Matrix([<R>]) ¦ <V>.row_swap(0, 1) ¦ <V>.col_op(0, lambda v, i: 2*v) ¦ <V>.fill(<S>) ¦
        for k in range(2): <V>[k, k] = <S> ¦ if s > 1:\n    <V> = <M> ¦ def f(X):\n    X[0, 0] = 6\nf(<V>) ¦
        pprint(<M>) ¦ (<M>).charpoly() ¦ d = <V>.det() ¦ s = <V>.trace() ¦ <V>, _ = <V>.rref() ¦ # <V> = <M> ¦
        v = <M>\nv[0, 0] = 8 ¦ <V>.simplify() ¦ <V>.row_del(0) ¦ <V> = <V>.evalf() ¦ P, <V> = <V>.jordan_form()""",
}
GP = {
    "head": "\\\\ PARI/GP",
    "literal": "[<S>, <S>; <S>, <S>]",
    "M": """<V> ¦ <V> ¦ <V> ¦ [<S>, <S>; <S>, <S>] ¦ <M> + <M> ¦ <M> - <M> ¦ <M> * <M> ¦ <S> * <M> ¦ <M> + <S> ¦
        <M> / 2 ¦
        <M> % 3 ¦ <M> \\ 2 ¦ - <M> ¦ (<M>) ¦ <V>^<K> ¦ <V>^-1 ¦ <V>~ ¦ <V>' ¦ 1 / <V> ¦ <M> / <V> ¦ mattranspose(<M>) ¦
        matid(2) ¦ matdiagonal(<R>) ¦ matconcat([<V>, <V>; <V>, <V>]) ¦ matadjoint(<M>) ¦ Mat(<M>) ¦ matrix(2, 2) ¦
        matrix(2, 2, i, j, i + j) ¦ Mat([<R>~, <R>~]) ¦ abs(<M>) ¦ matcompanion(x^2 + 1) ¦ (<V> = <M>)""",
    "statement": """<V> = <M>; ¦ <V> = <M>; ¦ <V> = <M>; ¦ <V> = <V>; ¦ <V> = <V> = <M>; ¦ [<V>, <V>] = [<M>, <M>]; ¦
        s = <S>; ¦ s++; ¦ <V> += <M>; ¦ <V> *= <M>; ¦ <V> *= <S>; ¦ <V> /= 2; ¦ <V> %= 3; ¦ <V> \\= 2; ¦
        <V>[<J> + 1, <J> + 1] = <S>; ¦ <V>[1, 2]++; ¦ <V>[1, ] = <R>; ¦ <V>[, 2] *= 2; ¦
        for(k = 1, 2, <V>[k, k] = <S>); ¦ for(k = 1, <K>, <V> = <M>; s = 1); ¦ if(s > 1, <V> = <M>); ¦
        if(s > 1, <V> = [<S>, 1; 1, 1]); ¦ f() = <V>[1, 1] = 6;\nf(); ¦ g(X) = X^2;\n<V> = g(<V>); ¦
        h(X) = s = 1; <V> = <M>; ¦ {\n<V> = <M>;\n<V> = <M>;\n} ¦ charpoly(<M>); ¦ s = matdet(<V>); ¦ \\\\ <V> = <M>; ¦
        /* <V> = <M>; */ ¦ eval("<V> = 2 * <V>"); ¦ while(s < 2, s++; <V> = <V>~);""",
}


def program(dialect, rng):
    def expanded(text, depth):
        def filled(found):
            kind = found[1]
            simple = {
                "V": rng.choice("AAB"),
                "L": "[[<S>, <S>], [<S>, <S>]]",
                "R": "[<S>, <S>]",
                "S": rng.choice(["0", "1", "2", "3", "5", "(-1)", "(-4)", "s" if depth else "2"]),
                "K": rng.choice("0123"),
                "J": rng.choice("01"),
            }
            if kind == "M":
                return expanded(rng.choice(dialect["M"].split("¦")).strip() if depth < 3 else "<V>", depth + 1)
            return expanded(simple[kind], depth)

        return re.sub(r"<([MVLRSKJ])>", filled, text)

    end = ";" if dialect is GP else ""
    first = [dialect["head"], f"s = {rng.randint(0, 3)}{end}"]
    first += [expanded(f"{name} = {dialect['literal']}{end}", 0) for name in "AB"]
    more = [rng.choice(dialect["statement"].split("¦")).strip() for _ in range(rng.randint(1, 4))]
    return "\n".join(first + [expanded(each, 1) for each in more]) + "\n"


def in_python(text):
    names = {}
    try:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            exec(text, names)
        return sympy.Matrix([[sympy.Rational(Fraction(str(x))) for x in row] for row in names["A"].tolist()])
    except Exception:
        return None


def in_gp(text):
    ending = 'print(if(type(A) == "t_MAT", [Vec(row) | row <- Vec(A~)]))\n'
    done = subprocess.run(["gp", "-q", "-f"], input=text + ending, capture_output=True, text=True, check=False)
    rows = re.findall(r"\[([-\d/, ]+)\]", done.stdout)
    if done.stderr or not rows or "x" in done.stdout:
        return None
    return sympy.Matrix([[sympy.Rational(x) for x in row.split(", ")] for row in rows])


@pytest.mark.filterwarnings("ignore::jordan.InputWarning")
@pytest.mark.parametrize(
    ("dialect", "run"), [(NUMPY, in_python), (SYMPY, in_python), (GP, in_gp)], ids=["numpy", "sympy", "gp"]
)
def test_our_matrix_is_that_of_the_real_system(dialect, run, rng):
    read = 0
    misread = []
    for _ in range(ROUNDS):
        text = program(dialect, rng)
        if (truth := run(text)) is None:
            continue
        with contextlib.suppress(ValueError):
            transform, form = jordan.solve(text, select="A", form="rational").form()
            read += 1
            if transform.shape != truth.shape or truth * transform != transform * form:
                misread.append(f"{text}gives {truth}, and not {transform * form * transform.inv()}")
    assert not misread, "\n\n".join(sorted(misread, key=len)[:12])
    assert read > ROUNDS // 10
