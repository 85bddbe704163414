"""Tuning three scikit-learn models, beside Optuna's TPE and random search."""

import itertools
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import optuna
from common import on_all_cores, print_table, share_won
from sklearn import datasets
from sklearn.base import clone
from sklearn.linear_model import SGDRegressor
from sklearn.model_selection import KFold
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from swarmin import Integer, Log
from swarmin.integration import OptunaSampler, SwarmSearchCV

SEEDS = range(100, 106)
BUDGETS = (50, 200)
SAMPLERS = {
    "OptunaSampler": OptunaSampler,
    "TPE": optuna.samplers.TPESampler,
    "random": optuna.samplers.RandomSampler,
}
SEARCHES = ["SwarmSearchCV", *SAMPLERS]


class Model(NamedTuple):
    estimator: Any
    load: Callable[..., Any]
    space: dict[str, Any]


MODELS = {
    "SVC, digits": Model(
        SVC(),
        datasets.load_digits,
        {
            "C": Log(1e-2, 1e4),
            "gamma": Log(1e-7, 1),
            "coef0": (-1, 1),
            "kernel": ["rbf", "poly", "sigmoid"],
        },
    ),
    "Tree, breast cancer": Model(
        DecisionTreeClassifier(random_state=0),
        datasets.load_breast_cancer,
        {
            "max_depth": Integer(1, 12),
            "min_samples_leaf": Integer(1, 40),
            "max_features": (0.05, 1),
            "ccp_alpha": Log(1e-5, 0.1),
            "criterion": ["gini", "entropy"],
        },
    ),
    "Linear SGD, diabetes": Model(
        SGDRegressor(loss="huber", penalty="elasticnet", max_iter=20, tol=None, random_state=0),
        datasets.load_diabetes,
        {
            "alpha": Log(1e-7, 1),
            "l1_ratio": (0, 1),
            "epsilon": Log(0.1, 100),
            "eta0": Log(1e-4, 1),
            "power_t": (0.1, 0.9),
            "learning_rate": ["constant", "invscaling"],
            "average": [False, True],
        },
    ),
}
ROWS = 300  # of each data set, to keep the fits short


def suggest(trial: optuna.Trial, name: str, entry: Any) -> Any:
    if isinstance(entry, list):
        return trial.suggest_categorical(name, entry)
    if isinstance(entry, Integer):
        return trial.suggest_int(name, entry.low, entry.high)
    if isinstance(entry, Log):
        return trial.suggest_float(name, entry.low, entry.high, log=True)
    return trial.suggest_float(name, *entry)


def tune(task: tuple[str, str, int]) -> list[float]:
    """No search plans by its budget, so one run serves for all. The seed also picks the rows."""
    name, search, seed = task
    estimator, load, space = MODELS[name]
    x, y = load(return_X_y=True)
    rows = np.random.default_rng(seed).permutation(len(y))[:ROWS]
    x, y, folds = x[rows], y[rows], list(KFold(2).split(rows))
    if search == "SwarmSearchCV":
        options = {"n_iter": max(BUDGETS), "cv": folds, "refit": False, "random_state": seed}
        results = SwarmSearchCV(estimator, space, **options).fit(x, y).cv_results_
        return [results["mean_test_score"][:n].max() for n in BUDGETS]

    def objective(trial: optuna.Trial) -> float:
        params = {key: suggest(trial, key, entry) for key, entry in space.items()}
        model = clone(estimator).set_params(**params)
        return np.mean([model.fit(x[fit], y[fit]).score(x[test], y[test]) for fit, test in folds])

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(direction="maximize", sampler=SAMPLERS[search](seed=seed))
    study.optimize(objective, n_trials=max(BUDGETS))
    return [max(trial.value for trial in study.trials[:n]) for n in BUDGETS]


def milliseconds_per_trial(sampler: str, trials: int) -> float:
    space = MODELS["Tree, breast cancer"].space

    def objective(trial: optuna.Trial) -> float:
        values = [suggest(trial, key, entry) for key, entry in space.items()]
        return sum(np.sin(value) for value in values if not isinstance(value, str))

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=SAMPLERS[sampler](seed=SEEDS[0]))
    started = time.process_time()
    study.optimize(objective, n_trials=trials)
    return 1000 * (time.process_time() - started) / trials


def main() -> None:
    tasks = list(itertools.product(MODELS, SEARCHES, SEEDS))
    shape = len(MODELS), len(SEARCHES), len(SEEDS), len(BUDGETS)
    scores = np.reshape(on_all_cores(tune, tasks), shape)
    rows = []
    for (model, name), (column, budget) in itertools.product(enumerate(MODELS), enumerate(BUDGETS)):
        best = dict(zip(SEARCHES, scores[model, :, :, column], strict=True))
        row = [name, budget, *(f"{best[search].mean():.4f}" for search in SEARCHES)]
        for ours in SEARCHES[:2]:
            pairs = zip(best[ours], best["TPE"], strict=True)
            row.append(f"{sum(share_won([-a], [-b]) for a, b in pairs):g}")
        rows.append(row)
    head = ["model", "trials", *SEARCHES, *(f"{ours} beats TPE" for ours in SEARCHES[:2])]
    print_table(f"The mean best score, and the wins in {len(SEEDS)} seeds", head, rows)

    rows = [[n, *(milliseconds_per_trial(each, n) for each in SAMPLERS)] for n in (200, 1000)]
    print_table("Milliseconds for a trial that costs nothing", ["trials", *SAMPLERS], rows)


if __name__ == "__main__":
    main()
