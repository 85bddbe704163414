"""Real-world and competition problems, beside ARRDE, jSO, BiteOpt and SciPy's DE.

The score is the share of all pairs of runs that swarmin wins, with a tie as half. The peers take
long, so their final values are kept in `rugged_peers.json`; runs that it lacks are added to it.
"""

import argparse
import json
import os
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import minionpy
import numpy as np
import scipy.optimize
from common import on_all_cores, print_table, share_won
from problems.cec import SUITES, Counted

import swarmin

KEPT = Path(__file__).with_name("rugged_peers.json")
SEEDS = 5


def run_minion(name: str, f: Counted, seed: int) -> None:
    minionpy.Minimizer(f, f.bounds, algo=name, maxevals=f.left, seed=seed).optimize()


def run_biteopt(f: Counted, seed: int) -> None:
    from fcmaes import bitecpp

    box = scipy.optimize.Bounds(*np.transpose(f.bounds))
    rng = np.random.default_rng(seed)
    bitecpp.minimize(lambda x: f([x.tolist()])[0], box, max_evaluations=f.left, rg=rng)


def run_scipy(f: Counted, seed: int) -> None:
    scipy.optimize.differential_evolution(
        f.of_columns,
        f.bounds,
        maxiter=f.left // (15 * len(f.bounds)),
        tol=0,
        polish=False,
        updating="deferred",
        vectorized=True,
        rng=seed,
    )


def run_swarmin(f: Counted, seed: int) -> None:
    swarmin.minimize(f.of_columns, f.bounds, vectorized=True, maxfev=f.left, rng=seed)


PEERS = {
    "ARRDE": lambda f, seed: run_minion("ARRDE", f, seed),
    "jSO": lambda f, seed: run_minion("jSO", f, seed),
    "BiteOpt": run_biteopt,
    "SciPy DE": run_scipy,
}


def solve(task: tuple[str, str, int, int]) -> float:
    """A solver that stops early is restarted, until the budget is spent."""
    solver, suite, number, seed = task
    f = Counted(suite, number)
    while f.left:
        PEERS.get(solver, run_swarmin)(f, seed)
        seed += 1000
    return f.best


def run_suite(solver: str, suite: str, first_seed: int = 1) -> dict[str, list[float]]:
    numbers, seeds = SUITES[suite].numbers, range(first_seed, first_seed + SEEDS)
    found = on_all_cores(solve, [(solver, suite, i, seed) for i in numbers for seed in seeds])
    return dict(zip(map(str, numbers), np.reshape(found, (-1, SEEDS)).tolist(), strict=True))


def peer_values(peer: str, suite: str) -> dict[str, list[float]]:
    kept = json.loads(KEPT.read_text()) if KEPT.exists() else {}
    key = f"{peer}, {suite}"
    if key not in kept:
        kept[key] = run_suite(peer, suite)
        lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in sorted(kept.items()))
        KEPT.write_text(f"{{\n{lines}\n}}\n")
    return kept[key]


def cell(ours: dict[str, list[float]], theirs: dict[str, list[float]]) -> str:
    shares = {int(i): share_won(ours[i], theirs[i]) for i in ours}
    odd, even = (np.mean([s for i, s in shares.items() if i % 2 == rest]) for rest in (1, 0))
    return f"{np.mean(list(shares.values())):.2f} ({odd:.2f}, {even:.2f})"


def always_lost(ours: dict[str, list[float]], theirs: dict[str, list[float]]) -> str:
    return ", ".join(i for i in ours if share_won(ours[i], theirs[i]) == 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=101, help="of swarmin's runs")
    first_seed = parser.parse_args().first_seed
    ours = {suite: run_suite("swarmin", suite, first_seed) for suite in SUITES}
    rows = ([p, *(cell(ours[s], peer_values(p, s)) for s in SUITES)] for p in PEERS)
    print_table("Share of pairs won: all problems (odd, even)", ["against", *SUITES], rows)
    rows = ([p, *(always_lost(ours[s], peer_values(p, s)) for s in SUITES)] for p in PEERS)
    print_table("Problems on which every pair is lost", ["against", *SUITES], rows)


if __name__ == "__main__":
    main()
