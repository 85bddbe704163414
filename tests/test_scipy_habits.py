"""Code that was written for SciPy works, or is told what to write instead."""

import inspect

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
