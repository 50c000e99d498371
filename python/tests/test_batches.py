import itertools

import numpy as np
import pytest

import jordan


def roots(answers):
    return [-int(answer.factors[0].coefficients[0]) for answer in answers]


@pytest.mark.parametrize("dtype", ["i1", "i8", "u2", "f4", "?", "c8"])
def test_a_stack_gives_what_each_matrix_gives(rng, dtype):
    stack = np.random.default_rng(rng.getrandbits(32)).integers(0, 2, (300, 4, 4)).astype(dtype)[::-1]
    assert list(jordan.solve_many(stack)) == [jordan.solve(each) for each in stack]


def test_a_stack_of_any_numbers():
    assert roots(jordan.solve_many(np.array([2**63 - 1, -(2**63), 5]).reshape(3, 1, 1))) == [2**63 - 1, -(2**63), 5]
    assert roots(jordan.solve_many(np.array([[[2**64 - 1]]], dtype="u8"))) == [2**64 - 1]
    outcomes = list(jordan.solve_many(np.array([0.5, np.nan, 2]).reshape(3, 1, 1), return_errors=True))
    assert outcomes[0].factors[0].polynomial == "x - 1/2" and "matrix 1" in str(outcomes[1])
    assert list(jordan.solve_many(np.zeros((0, 3, 3)))) == []


def test_it_is_lazy_and_in_order():
    numbers = itertools.count()
    answers = jordan.solve_many([[n]] for n in numbers)
    assert roots(itertools.islice(answers, 3000)) == list(range(3000))
    assert next(numbers) < 50_000


def test_a_failure_comes_in_its_turn_and_loses_nothing():
    matrices = [[[1]], [[1, 2]], [[3]], [["q?"]], [[5]]]
    outcomes = list(jordan.solve_many(matrices, return_errors=True))
    assert roots(outcomes[::2]) == [1, 3, 5]
    assert [(type(each), str(each)[:8]) for each in outcomes[1::2]] == [(ValueError, f"matrix {n}") for n in (1, 3)]

    def failing():
        yield [[7]]
        raise KeyError

    for source, error in ((matrices, ValueError), (failing(), KeyError)):
        answers = jordan.solve_many(source)
        assert next(answers).order == 1
        with pytest.raises(error):
            next(answers)


def test_a_timeout_is_for_each_job(slow):
    outcomes = list(jordan.solve_many([[[1]], slow, [[3]]], timeout=0.3, return_errors=True))
    assert roots(outcomes[::2]) == [1, 3] and isinstance(outcomes[1], TimeoutError)


def test_a_file_of_several_matrices(tmp_path):
    np.savez(tmp_path / "a.npz", first=np.eye(2), second=2 * np.eye(2))
    answers = list(jordan.solve_many(tmp_path / "a.npz"))
    assert roots(answers) == [1, 2] and answers[1].record["id"].endswith("a.npz#second")
    assert roots([jordan.solve(tmp_path / "a.npz", select="second")]) == [2]
