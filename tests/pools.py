"""Each kind of workers, by name."""

import concurrent.futures
import contextlib
import multiprocessing

LOCAL = {
    "host": "127.0.0.1",
    "protocol": "tcp://",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}


@contextlib.contextmanager
def open_workers(kind, size=2):
    if kind == "number":
        yield size
    elif kind == "threads":
        with concurrent.futures.ThreadPoolExecutor(size) as executor:
            yield executor
    elif kind == "spawn":
        spawn = multiprocessing.get_context("spawn")
        with concurrent.futures.ProcessPoolExecutor(size, spawn) as executor:
            yield executor
    else:
        from distributed import Client, LocalCluster

        processes = {"dask": False, "dask process": True}[kind]
        with (
            LocalCluster(
                n_workers=1, threads_per_worker=size, processes=processes, **LOCAL
            ) as ours,
            Client(ours) as client,
        ):
            yield client
