"""Processes, executors and Dask."""

import concurrent.futures
import multiprocessing
import os
import signal
import time

import numpy as np
import pytest
from distributed import Client, LocalCluster
from helpers import BOX, fingerprint

from swarmin import Auto, find_minima, minimize, minimize_many


def make_objective():
    """A closure, which only pickling by value can send."""
    shift = 0.3
    return lambda x: (abs(x - shift) ** 1.5 + np.cos(3 * x)).sum(axis=0)


@pytest.fixture(scope="module")
def client():
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as opened,
    ):
        yield opened


@pytest.fixture(params=["number", "threads", "spawn", "map", "dask"])
def workers(request):
    if request.param == "dask":
        yield request.getfixturevalue("client")
    elif request.param in ("number", "map"):
        yield 2 if request.param == "number" else map
    else:
        spawn = multiprocessing.get_context("spawn")
        threads = request.param == "threads"
        with (
            concurrent.futures.ThreadPoolExecutor(3)
            if threads
            else concurrent.futures.ProcessPoolExecutor(2, spawn) as executor
        ):
            yield executor
            assert executor.submit(abs, -1).result() == 1


def test_one_seed_one_answer(workers):
    f, half = make_objective(), {"type": "ineq", "fun": lambda x: x[0] - 1}
    for search, options in [
        (minimize, {"maxfev": 101}),
        (minimize, {"method": "qipso", "maxiter": 3, "vectorized": True}),
        (minimize, {"maxfev": 60, "constraints": half}),
        (find_minima, {"method": Auto(16), "maxfev": 400}),
        (minimize_many, {"runs": 11, "maxfev": 40}),
    ]:
        expected = fingerprint(search(f, BOX, rng=1, **options))
        assert fingerprint(search(f, BOX, rng=1, workers=workers, **options)) == expected


def test_an_exception_arrives_with_the_best_point(workers):
    def f(x):
        if x @ x < 0.5:
            raise ArithmeticError("too close")
        return x @ x

    with pytest.raises(ArithmeticError, match="too close") as caught:
        minimize(f, BOX, method="pso", workers=workers, rng=1)
    assert f(caught.value.partial_result.x) == caught.value.partial_result.fun


def test_a_dying_process_is_an_error_and_the_next_run_works():
    with pytest.raises(concurrent.futures.BrokenExecutor) as caught:
        minimize(
            lambda x: os._exit(1) if x @ x < 0.5 else x @ x, BOX, method="pso", workers=2, rng=1
        )
    assert caught.value.partial_result.nfev >= 30
    assert minimize(make_objective(), BOX, workers=2, maxfev=30).nfev == 30


def test_large_args_reach_processes():
    data = np.arange(10**6, dtype=float)
    result = minimize(
        lambda x, d: (x[0] - d[3]) ** 2, [(0, 9)], (data,), workers=2, maxfev=40, rng=1
    )
    assert result.x[0] == pytest.approx(3)


def test_maxtime_ends_a_long_batch():
    with concurrent.futures.ThreadPoolExecutor(2) as executor:
        result = minimize(
            lambda x: time.sleep(0.05) or 1, BOX, method="gpso", maxtime=0.1, workers=executor
        )
    assert result.nfev < 200


def test_a_map_that_loses_results_is_refused():
    with pytest.raises(ValueError, match="like map"):
        minimize(make_objective(), BOX, workers=lambda f, items: [])


def test_dask_gets_large_args_once(client, tmp_path):
    log = tmp_path / "sent"

    class Data:
        def __reduce__(self):
            with log.open("a") as file:
                file.write("x")
            return float, (2.0,)

    result = minimize(
        lambda x, d: (x[0] - float(d)) ** 2, [(0, 9)], (Data(),), workers=client, maxfev=40, rng=1
    )
    assert result.x[0] == pytest.approx(2)
    assert log.read_text() == "x"


@pytest.mark.parametrize("victims", [1, 2])
def test_dask_outlives_killed_workers(client, victims):
    client.wait_for_workers(2)
    pids = list(client.run(os.getpid).values())
    plain = make_objective()

    def kill(result):
        for pid in pids[:victims] if result.nit == 2 else ():
            os.kill(pid, signal.SIGTERM if os.name == "nt" else signal.SIGKILL)

    options = {"method": "pso", "maxiter": 6, "rng": 1}
    result = minimize(
        lambda x: time.sleep(0.002) or plain(x), BOX, workers=client, callback=kill, **options
    )
    assert fingerprint(result) == fingerprint(minimize(plain, BOX, **options))
    assert pids[0] not in client.run(os.getpid).values()
