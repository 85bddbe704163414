"""Constraints, and kinds of variable."""

import numpy as np
import pytest
from helpers import BOX, METHODS, STOCHASTIC, Recorder, bowl
from problems.constrained import CONSTRAINED
from scipy.optimize import LinearConstraint, NonlinearConstraint

from swarmin import Choice, Log, Stop, minimize

SQUARE = [(-5, 5)] * 2
each_stochastic = pytest.mark.parametrize("method", STOCHASTIC)


def solve(f, method, *constraints, bounds=SQUARE):
    limit = None if method == "auto" else 8000
    return minimize(f, bounds, method=method, constraints=constraints, maxfev=limit, rng=1)


def closeness(method):
    return 1e-6 if method == "auto" else 0.03


@each_stochastic
@pytest.mark.parametrize(
    "constraint",
    [
        {"type": "eq", "fun": lambda x, total: x.sum() - total, "args": (2,)},
        LinearConstraint([1, 1], 2, 2),
        NonlinearConstraint(lambda x: 1e-12 * x.sum(), 2e-12, 2e-12),
    ],
)
def test_equality(method, constraint):
    result = solve(lambda x: x @ x, method, constraint)
    np.testing.assert_allclose(result.x, 1, atol=closeness(method))
    assert result.success
    assert result.maxcv <= 1e-8
    assert abs(result.x.sum() - 2) < 1e-7


@each_stochastic
@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
def test_no_penalty_weight_and_no_infeasible_call(method, scale):
    recorder = Recorder(lambda x: scale * (x @ x))
    result = solve(recorder, method, NonlinearConstraint(np.sum, 2, np.inf))
    np.testing.assert_allclose(result.x, 1, atol=closeness(method))
    assert min(map(np.sum, recorder.points)) >= 2
    assert (result.maxcv, result.nfev, result.fun) == (
        0,
        len(recorder.values),
        min(recorder.values),
    )


@each_stochastic
def test_a_tiny_feasible_disc(method):
    result = solve(bowl, method, {"type": "ineq", "fun": lambda x: 1e-4 - ((x - 4) ** 2).sum()})
    assert result.success
    assert np.linalg.norm(result.x - 4) <= 0.01


@each_stochastic
def test_nothing_feasible(method):
    result = solve(
        pytest.fail,
        method,
        LinearConstraint([[1], [1]], [1, -np.inf], [np.inf, 0]),
        bounds=[(-5, 5)],
    )
    assert (result.success, result.nfev, result.status) == (False, 0, Stop.INFEASIBLE)
    assert result.x[0] == pytest.approx(0.5, abs=0.02)
    assert result.maxcv == max(result.x[0], 1 - result.x[0])
    assert "No feasible point" in result.message


def test_constraints_that_are_nan_or_discrete():
    partly_nan = {"type": "ineq", "fun": lambda x: np.nan if x[0] < 2 else 1.0}
    assert solve(bowl, "auto", partly_nan).x[0] == pytest.approx(2, abs=1e-6)
    total = LinearConstraint(np.ones(3), 7, 7)
    result = minimize("sphere", BOX, integrality=True, constraints=total, rng=1)
    assert sorted(result.x) == [2, 2, 3]


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        (bowl, "NonlinearConstraint"),
        ({"type": "less", "fun": bowl}, "ineq, eq"),
        ({"type": "eq", "func": bowl}, "no parameter 'func'"),
        ({"type": "eq", "fun": lambda x: None}, "constraint returned None"),
        ({"type": "ineq", "fun": lambda x: x[x > 0]}, "at first"),
        (NonlinearConstraint(bowl, 2, 1), r"\(2, 1\)"),
        (NonlinearConstraint(bowl, [0, 0], 1), "returned 1 values"),
        (LinearConstraint([1, 1], 0, 1), "for 3 variables"),
    ],
)
def test_bad_constraints(constraint, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(bowl, BOX, constraints=constraint, x0=[1, 1, 1], rng=1)


def test_gipso_refuses_constraints():
    with pytest.raises(ValueError, match="cannot honour constraints"):
        solve(bowl, "gipso", LinearConstraint([1, 1], 2, 2))


@pytest.mark.parametrize("name", CONSTRAINED)
def test_classic_problems(name):
    problem = CONSTRAINED[name]
    limits = {
        "maxfev": 10_000 * len(problem.bounds),
        "target": problem.optimum + 5e-5 * abs(problem.optimum),
    }
    assert problem.solved_by(minimize(problem.objective, **problem.arguments(), **limits, rng=1).x)


@pytest.mark.parametrize("method", METHODS)
def test_integers_choices_and_logs(method):
    def f(x):
        return (
            (x[0] - 2.6) ** 2
            + (x[1] - 0.3) ** 2
            + ((x[2] - 1800) / 900) ** 2
            + np.log10(x[3] / 1e-6) ** 2
        )

    recorder, values = Recorder(f), [7000, 500, 2000, 1000]
    bounds = [(0.5, 4.5), (-1, 1), Choice(values), Log(1e-9, 1e3)]
    result = minimize(recorder, bounds, method=method, integrality=[1, 0, 0, 0], maxfev=6000, rng=1)
    seen = np.array(recorder.points)
    assert (set(seen[:, 0]), set(seen[:, 2])) == ({1, 2, 3, 4}, set(values))
    assert 1e-9 <= seen[:, 3].min() < seen[:, 3].max() <= 1e3
    np.testing.assert_allclose(
        result.x, [3, 0.3, 2000, 1e-6], rtol=1e-6 if method == "auto" else 0.5
    )
