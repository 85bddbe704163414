from collections.abc import Iterable
from typing import SupportsFloat

from numpy.typing import ArrayLike

from swarmin._methods import MethodLike
from swarmin._problem.variables import BoundsLike
from swarmin._result import Result
from swarmin._types import Constraints, Count, Floats, PriorLike, Seed

class Optimizer:
    def __init__(
        self,
        bounds: BoundsLike,
        *,
        dim: Count | None = None,
        method: MethodLike = "auto",
        x0: ArrayLike | None = None,
        constraints: Constraints = (),
        integrality: ArrayLike | None = None,
        noisy: bool = False,
        prior: PriorLike | None = None,
        maxfev: Count | None = None,
        maxiter: Count | None = None,
        maxtime: float | None = None,
        target: float | None = None,
        tol: float | None = None,
        rng: Seed = None,
        seed: Seed = None,
        history: bool | str = False,
    ) -> None: ...
    @property
    def done(self) -> bool: ...
    @property
    def result(self) -> Result: ...
    def ask(self) -> Floats: ...
    def tell(
        self, values: Iterable[SupportsFloat | ArrayLike | tuple[SupportsFloat, ArrayLike]]
    ) -> None: ...
