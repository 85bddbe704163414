# Objectives that run without the GIL: built-in ones, and compiled functions of several signatures.
from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_GetName, PyCapsule_GetPointer
from libc.stdint cimport uintptr_t

cimport swarmin.capi as capi

import numpy as np

ctypedef struct Foreign:
    void *function
    void *user

ctypedef double (*by_int_user)(int, const double *, void *) noexcept nogil
ctypedef double (*by_int)(int, const double *) noexcept nogil
ctypedef double (*by_size)(size_t, const double *) noexcept nogil
ctypedef double (*point_first)(const double *, size_t, void *) noexcept nogil


cdef double call_by_int_user(size_t dim, const double *x, void *foreign) noexcept nogil:
    return (<by_int_user>(<Foreign *>foreign).function)(<int>dim, x, (<Foreign *>foreign).user)


cdef double call_by_int(size_t dim, const double *x, void *foreign) noexcept nogil:
    return (<by_int>(<Foreign *>foreign).function)(<int>dim, x)


cdef double call_by_size(size_t dim, const double *x, void *foreign) noexcept nogil:
    return (<by_size>(<Foreign *>foreign).function)(dim, x)


cdef double call_point_first(size_t dim, const double *x, void *foreign) noexcept nogil:
    return (<point_first>(<Foreign *>foreign).function)(x, dim, (<Foreign *>foreign).user)


cdef class Native:
    """A built-in or compiled objective. `owners` keeps the code and its data alive."""

    cdef capi.swarmin_objective c
    cdef Foreign foreign
    cdef readonly object owners
    cdef size_t width

    def __cinit__(
        self, int benchmark, str form="", uintptr_t address=0, uintptr_t user=0, owners=None
    ):
        capi.swarmin_objective_init(&self.c)
        self.c.benchmark = <capi.swarmin_benchmark>benchmark
        self.owners, self.width = owners, 1
        self.foreign = Foreign(<void *>address, <void *>user)
        self.c.user = &self.foreign
        if form == "point":
            self.c.point = <capi.swarmin_point_function>address
            self.c.user = <void *>user
        elif form == "batch":
            self.c.batch = <capi.swarmin_batch_function>address
            self.c.user = <void *>user
        elif form == "row":
            self.c.outputs = <capi.swarmin_outputs_function>address
            self.c.user = <void *>user
        elif form == "by_int_user":
            self.c.point = call_by_int_user
        elif form == "by_int":
            self.c.point = call_by_int
        elif form == "by_size":
            self.c.point = call_by_size
        elif form == "point_first":
            self.c.point = call_point_first

    @property
    def builtin(self):
        return self.c.benchmark != capi.SWARMIN_BENCHMARK_NONE

    @property
    def writes_row(self):
        return self.c.outputs != NULL

    def expect_row(self, size_t width, str reason):
        if self.c.batch == NULL and self.c.outputs == NULL:
            raise ValueError(
                f"{reason} from fun, but this one gives a single number. A compiled one can write "
                "a row of them, if it is void f(size_t dim, const double *x, double *values, "
                "void *user), or void f(size_t count, size_t dim, const double *points, "
                "double *values, void *user)"
            )
        self.width = width

    def __call__(self, point):
        """Evaluate a compiled objective at one point, for an executor's threads."""
        x, row = as_doubles(point, 1), np.zeros(self.width)
        cdef size_t dim = x.shape[0]
        cdef double *at = data(x)
        cdef double *values = data(row)
        with nogil:
            if self.c.point != NULL:
                values[0] = self.c.point(dim, at, self.c.user)
            elif self.c.batch != NULL:
                self.c.batch(1, dim, at, values, self.c.user)
            elif self.c.outputs != NULL:
                self.c.outputs(dim, at, values, self.c.user)
        return row if self.width > 1 else values[0]

    def __reduce__(self):
        raise TypeError(
            "a compiled objective cannot be sent to another process; "
            "give workers a number, to run it on threads"
        )


def open_capsule(capsule):
    """Return the address that a capsule holds, and its context."""
    cdef void *address = PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))
    return <uintptr_t>address, <uintptr_t>PyCapsule_GetContext(capsule)
