# Independent runs on the core's threads.
from libc.stdint cimport uintptr_t

cimport swarmin.capi as capi

import numpy as np


cdef class Collector:
    cdef Callbacks callbacks
    cdef object collect


cdef int collect_run(size_t run, capi.swarmin_optimizer *optimizer, void *user) noexcept nogil:
    with gil:
        try:
            (<Collector>user).collect(run, result_of(optimizer), history_of(optimizer, []))
            return 0
        except BaseException as failure:
            return (<Collector>user).callbacks.note(failure)


def run_many(problem, dict settings, list objectives, size_t runs, size_t threads, collect):
    """`objectives` holds one Native for all runs, or one for each, differing in user data alone."""
    cdef ProblemView view = ProblemView(problem)
    cdef capi.swarmin_options options = to_options(settings)
    cdef capi.swarmin_objective objective = (<Native?>objectives[0]).c
    cdef Collector collector = Collector()
    cdef void **users = NULL
    cdef capi.swarmin_error error
    cdef capi.swarmin_status status
    if len(objectives) == <Py_ssize_t>runs:
        addresses = np.array([<uintptr_t>(<Native?>each).c.user for each in objectives], np.uintp)
        users = <void **>view.hold(addresses)
    collector.callbacks = view.callbacks
    collector.collect = collect
    objective.threads = threads
    objective.poll = check_signals
    objective.poll_user = <void *>view.callbacks
    with nogil:
        status = capi.swarmin_minimize_many(
            &view.c, &options, &objective, runs, users, collect_run, <void *>collector, &error
        )
    view.callbacks.check(status, &error)
