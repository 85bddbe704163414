"""What to write instead of the keywords of SciPy's optimisers and of pyswarms."""

from __future__ import annotations

from collections.abc import Collection

# Their keywords; a parameter of ours, without which the advice does not apply; and the advice.
_ADVICE = (
    ("func", "fun", "write fun="),
    ("popsize n_particles", "method", "leave it out, or write method=swarmin.PSO(particles=...)"),
    ("popsize n_particles", "particles", "write particles=, the size of the whole swarm"),
    ("strategy", "method", "leave it out, or write method='pso' or another method's name"),
    (
        "mutation recombination",
        "method",
        "leave it out, or tune a swarm with method=swarmin.PSO(inertia=..., c1=..., c2=...)",
    ),
    ("w", "inertia", "write inertia="),
    ("polish", "method", "leave it out: method='auto' polishes, and the plain swarms do not"),
    ("disp verbose iprint", "progress", "write progress=True"),
    ("init init_pos", "x0", "write x0= with one or more rows of starting points, or leave it out"),
    (
        "atol ftol xtol gtol fatol xatol",
        "tol",
        "leave it out, or write tol= (a share of the box) or target= (a value that is good enough)",
    ),
    ("updating", "method", "leave it out: points go out in batches, with or without workers"),
    ("maxfun max_nfev", "maxfev", "write maxfev="),
    ("iters niter", "maxiter", "write maxiter="),
    ("dimensions", "dim", "write dim="),
    ("n_processes n_jobs", "workers", "write workers="),
    ("random_state", "rng", "write rng="),
    ("fprime grad gradient Dfun", "jac", "write jac="),
    ("options", "method", "pass limits as keywords, such as maxiter=, and parameters in method="),
)


def advise(keywords: Collection[str], allowed: Collection[str]) -> str:
    """Return a sentence for each keyword that has a known counterpart among those allowed."""
    return "".join(
        f" For {keyword}, {advice}."
        for keyword in keywords
        for theirs, ours, advice in _ADVICE
        if keyword in theirs.split() and ours in allowed
    )
