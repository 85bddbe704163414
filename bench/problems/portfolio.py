"""The least variance of a portfolio that holds only a few assets, each with a binary switch."""

import itertools
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint


class Portfolio:
    """The variables are the weights, and then the switches."""

    def __init__(self, rng: np.random.Generator, assets: int = 10, most_held: int = 3) -> None:
        loadings = rng.normal(size=(assets, assets))
        self.covariance = loadings @ loadings.T / assets + np.diag(rng.uniform(0.05, 0.3, assets))
        self.assets, self.most_held = assets, most_held
        self.bounds = [(0, 1)] * (2 * assets)
        self.integrality = np.arange(2 * assets) >= assets
        self.constraints = [
            LinearConstraint(~self.integrality, 1, 1),
            LinearConstraint(self.integrality, ub=most_held),
            LinearConstraint(np.hstack([np.eye(assets), -np.eye(assets)]), ub=0),
        ]

    def variance(self, x: Any) -> float:
        return float(x[: self.assets] @ self.covariance @ x[: self.assets])

    def optimum(self) -> float:
        """By trying every set of assets; each has a formula, which holds if no weight is short."""
        variances = []
        for count in range(1, self.most_held + 1):
            for held in itertools.combinations(range(self.assets), count):
                weights = np.linalg.solve(self.covariance[np.ix_(held, held)], np.ones(count))
                if (weights >= 0).all():
                    variances.append(1 / weights.sum())
        return float(min(variances))
