"""Code that was written for SciPy works, or is told what to write instead."""

import functools
import inspect

import numpy as np
import pytest
import scipy.optimize
from helpers import BOX, bowl

import swarmin
from swarmin import minimize

ONLY_IN_SCIPY = sorted(
    set(inspect.signature(scipy.optimize.differential_evolution).parameters)
    - set(inspect.signature(minimize).parameters)
)


@pytest.mark.parametrize("search", [minimize, swarmin.find_minima, swarmin.minimize_many])
def test_each_keyword_of_differential_evolution_gets_advice(search):
    assert "popsize" in ONLY_IN_SCIPY
    with pytest.raises(TypeError) as caught:
        search(bowl, BOX, **dict.fromkeys(ONLY_IN_SCIPY))
    assert [name for name in ONLY_IN_SCIPY if f"For {name}, " not in str(caught.value)] == []


def test_advice_names_only_what_its_owner_has():
    with pytest.raises(TypeError, match=r"PSO\(particles=...\)\.$"):
        swarmin.Optimizer(BOX, popsize=15, disp=True)
    with pytest.raises(TypeError, match="write particles="):
        swarmin.PSO(popsize=15)


def line(x, slope, offset):
    return slope * x[0] + offset


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: minimize(line, BOX, [1, 2]), r"args=\(1, 2\)"),
        (lambda: minimize(functools.partial(line), BOX, [1, 2]), r"args=\(1, 2\)"),
        (lambda: minimize(line, BOX, np.array([1, 2]), workers=2), r"args=\(a, b\)"),
        (lambda: minimize(bowl, BOX, []), r"args=\(\)"),
        (lambda: swarmin.find_minima(line, BOX, args=[1, 2]), r"args=\(1, 2\)"),
        (lambda: swarmin.minimize_many(line, BOX, run_args=[[1, 2]]), "Only a tuple"),
        (lambda: swarmin.plot.landscape(line, BOX[:2], args=[1, 2]), r"args=\(1, 2\)"),
    ],
)
def test_a_list_of_args_is_told_to_be_a_tuple(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()


def test_a_list_is_still_one_argument():
    @functools.wraps(line)
    def unpacking(*given):
        return line(given[0], *given[1])

    for fun in (lambda x, pair: line(x, *pair), unpacking):
        assert minimize(fun, BOX, [0, 2], maxfev=1).fun == 2
