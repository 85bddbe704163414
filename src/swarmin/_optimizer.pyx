"""The ask-and-tell interface."""
import threading
from collections.abc import Iterator

from swarmin._checks import check_keywords
from swarmin._core import Run
from swarmin._problem.problem import make_problem
from swarmin._result import read_result
from swarmin._settings import make_settings

KEYWORDS = (
    "bounds", "dim", "method", "x0", "constraints", "integrality", "noisy", "prior", "maxfev",
    "maxiter", "maxtime", "target", "tol", "rng", "seed", "history",
)


cdef class Optimizer:
    """A search that hands out points and takes back their values.

    The arguments are those of `minimize`. It can be pickled at any moment, if its constraints
    can.

    Examples
    --------
    >>> optimizer = swarmin.Optimizer([(-5, 5)] * 2, rng=1, maxfev=500)
    >>> while not optimizer.done:
    ...     points = optimizer.ask()
    ...     optimizer.tell([((x - 1) ** 2).sum() for x in points])
    >>> optimizer.result.x.round(3)
    array([1., 1.])
    """

    cdef object run
    cdef bint busy  # inside the core, which may be calling a constraint
    cdef object asker  # the thread whose points are waiting for values

    def __init__(
        self, bounds, *, dim=None, method="auto", x0=None, constraints=(), integrality=None,
        noisy=False, prior=None, maxfev=None, maxiter=None, maxtime=None, target=None, tol=None,
        rng=None, seed=None, history=False, **unknown,
    ):
        check_keywords("Optimizer", unknown, KEYWORDS)
        settings = make_settings(
            method, maxfev, maxiter, maxtime, target, tol, rng, seed, history, noisy
        )
        problem = make_problem(None, bounds, dim, x0, constraints, integrality, prior)
        self.run = Run(problem, settings)

    cdef object idle_run(self):
        if self.busy:
            raise RuntimeError(
                "this Optimizer is already in use, by another thread or by its own constraint"
            )
        return self.run

    @property
    def done(self):
        """Whether the search has ended."""
        return self.run.done

    @property
    def result(self):
        """The `Result` so far."""
        return read_result(self.idle_run())

    def ask(self):
        """Return the next points, shaped (points, dimensions). Their number varies.

        Asking again before `tell` gives the same points. If the search ends before another point
        that is feasible and new turns up, there are none.
        """
        thread = threading.current_thread()
        run = self.idle_run()
        self.busy = True
        try:
            if self.asker is not None and self.asker is not thread and self.asker.is_alive():
                raise RuntimeError("another thread has asked this Optimizer, and has yet to tell")
            points = run.ask()
            while not len(points) and not run.done:
                run.tell(())
                if not run.done:
                    points = run.ask()
            self.asker = thread
            return points
        finally:
            self.busy = False

    def tell(self, values):
        """Take a value for each point from `ask`, in the same order. NaN marks a failure.

        With an `OutputConstraint`, each is ``(cost, values)``.
        """
        if isinstance(values, Iterator):
            values = list(values)
        run = self.idle_run()
        self.busy = True
        try:
            if self.asker is None or not run.done or len(values):
                run.tell(values)
            self.asker = None
        finally:
            self.busy = False

    def __reduce__(self):
        run = self.idle_run()
        return restore, (run.save(), run.callbacks.constraints)


def restore(saved, constraints):
    """Unpickle an Optimizer. Pickles name this function and its module, so both must stay."""
    cdef Optimizer optimizer = Optimizer.__new__(Optimizer)
    optimizer.run = Run(constraints, None, saved)
    return optimizer
