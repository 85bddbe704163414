"""Fits of the kind that users bring. The data are synthetic, with seeded noise."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Fit:
    objective: Callable[[Any], float]
    bounds: list[tuple[float, float]]
    best: float
    residuals: Callable[[Any], Any] | None = None

    @classmethod
    def of(cls, residuals: Callable[[Any], Any], bounds: Any, solution: Any) -> "Fit":
        def quietly(x: Any) -> Any:
            with np.errstate(all="ignore"):
                return residuals(x)

        def objective(x: Any) -> float:
            with np.errstate(all="ignore"):
                found = residuals(x)
                return float(found @ found)

        return cls(objective, bounds, objective(solution), quietly)

    @property
    def target(self) -> float:
        """The best value to six digits; where that is 0, residuals of a millionth."""
        return self.best + (1e-6 * abs(self.best) if abs(self.best) > 1e-12 else 1e-12)

    def solved_by(self, x: Any) -> bool:
        return self.objective(x) <= self.target


def refined(residuals: Callable[[Any], Any], start: Any) -> Any:
    """The better end of two of SciPy's methods, each at its finest."""
    from scipy.optimize import least_squares

    precise = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "x_scale": "jac"}
    with np.errstate(all="ignore"):
        first = least_squares(residuals, start, method="lm", max_nfev=100_000, **precise)
        # In older releases its differences are too short for a variable near 0.
        second = least_squares(residuals, first.x, jac="3-point", **precise)
    return second.x if second.cost < first.cost else first.x


def _least_squares(
    model: Callable[[Any], Any], truth: list[float], noise: float, bounds: list[tuple[float, float]]
) -> Fit:
    clean = model(np.array(truth))
    data = clean + noise * np.random.default_rng(0).standard_normal(clean.shape)

    def residuals(parameters: Any) -> Any:
        return model(parameters) - data

    return Fit.of(residuals, bounds, refined(residuals, truth))


def exponentials() -> Fit:
    t = np.geomspace(0.1, 2000, 60)
    return _least_squares(
        lambda p: p[:3] @ np.exp(-np.outer(p[3:], t)),
        [4000, 150, 3, 0.9, 0.04, 0.0011],
        0.05,
        [(0, 1e4)] * 3 + [(0, 5)] * 3,
    )


def thermistor() -> Fit:
    """Meyer's model, whose parameters differ by six orders of magnitude."""
    t = np.linspace(50, 125, 16)
    return _least_squares(
        lambda p: p[0] * np.exp(p[1] / (t + p[2])),
        [0.0056, 6181, 345],
        2.5,
        [(0, 1), (1000, 1e4), (100, 1000)],
    )


def rational() -> Fit:
    t = np.linspace(10, 370, 80)
    return _least_squares(
        lambda p: (p[0] + p[1] * t + p[2] * t**2) / (1 + p[3] * t + p[4] * t**2),
        [1.67, -0.139, 2.6e-3, -1.72e-3, 2.17e-5],
        0.15,
        [(-10, 10), (-1, 1), (-0.1, 0.1), (-0.1, 0.1), (0, 1e-2)],
    )


def _predators_and_prey(rates: Any) -> Any:
    """Lotka and Volterra's equations in logarithms, by the leapfrog method."""
    growth, predation, death, conversion = rates.tolist()
    prey, predators, step, seen = 10.0, 5.0, 0.1, []
    for _ in range(20):
        for _ in range(5):
            prey *= 2.718281828459045 ** min(step * (growth - predation * predators), 1)
            predators *= 2.718281828459045 ** min(step * (conversion * prey - death), 1)
        seen += prey, predators
    return np.array(seen)


def ode() -> Fit:
    return _least_squares(_predators_and_prey, [1.1, 0.4, 0.4, 0.1], 0.2, [(0, 5)] * 4)


def solar_cell() -> Fit:
    """The single-diode model of a cell at 33 degrees, with the current taken as measured."""
    volts = np.linspace(-0.2, 0.59, 26)
    truth = [0.7608, 3.23e-7, 0.0364, 53.7, 1.481]

    def current(p: Any, amps: Any) -> Any:
        light, saturation, series, shunt, ideality = p
        across = volts + series * amps
        return light - saturation * np.expm1(across / (0.02638 * ideality)) - across / shunt

    amps = np.zeros(len(volts))
    for _ in range(200):
        amps += 0.2 * (current(truth, amps) - amps)
    bounds = [(0, 1), (0, 1e-6), (0, 0.5), (1, 100), (1, 2)]
    return _least_squares(lambda p: current(p, amps), truth, 1e-3, bounds)


def cluster(atoms: int) -> Fit:
    """Lennard-Jones atoms; the least energies are those of Wales and Doye."""
    first, second = np.triu_indices(atoms, 1)

    def energy(x: Any) -> float:
        places = x.reshape(atoms, 3)
        gaps = places[first] - places[second]
        with np.errstate(all="ignore"):
            inverse = np.einsum("ij,ij->i", gaps, gaps) ** -3
            return 4 * float(inverse @ (inverse - 1))

    return Fit(energy, [(-2, 2)] * (3 * atoms), {7: -16.505384, 13: -44.326801}[atoms])


FITS: dict[str, Callable[[], Fit]] = {
    "three exponentials": exponentials,
    "thermistor": thermistor,
    "rational function": rational,
    "predator-prey ODE": ode,
    "solar cell": solar_cell,
    "7-atom cluster": lambda: cluster(7),
    "13-atom cluster": lambda: cluster(13),
}
