# Arrays to and from the core, and checks on what an objective returns.
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from libc.string cimport memcpy

import numpy as np


cdef inline double *data(cnp.ndarray array) noexcept:
    return <double *>cnp.PyArray_DATA(array)


cdef cnp.ndarray as_doubles(source, int ndim):
    return cnp.PyArray_FROMANY(source, cnp.NPY_DOUBLE, ndim, ndim, cnp.NPY_ARRAY_IN_ARRAY)


# Python gets only copies, so it can keep or overwrite whatever it is given.
cdef cnp.ndarray new_array(const void *source, int ndim, cnp.npy_intp *shape, int kind, bint by_column):
    cdef cnp.ndarray array = cnp.PyArray_EMPTY(ndim, shape, kind, by_column)
    if source != NULL:
        memcpy(cnp.PyArray_DATA(array), source, cnp.PyArray_SIZE(array) * 8)
    return array


cdef inline cnp.ndarray new_vector(const double *source, cnp.npy_intp size):
    return new_array(source, 1, &size, cnp.NPY_DOUBLE, False)


cdef cnp.ndarray new_counts(const void *source, cnp.npy_intp size):
    return new_array(source, 1, &size, cnp.NPY_INT64, False)


cdef cnp.ndarray new_rows(const double *source, size_t count, size_t dim):
    cdef cnp.npy_intp[2] shape = [count, dim]
    return new_array(source, 2, shape, cnp.NPY_DOUBLE, False)


# Each point stays contiguous, so NumPy sums it in the same order as it would a single point.
cdef cnp.ndarray new_columns(const double *source, size_t count, size_t dim):
    cdef cnp.npy_intp[2] shape = [dim, count]
    return new_array(source, 2, shape, cnp.NPY_DOUBLE, True)


cdef cnp.ndarray real_numbers(returned, str who):
    """Convert to an array of doubles, refusing what NumPy would quietly turn into numbers."""
    if cnp.PyArray_CheckExact(returned) and cnp.PyArray_TYPE(returned) == cnp.NPY_DOUBLE:
        return cnp.PyArray_GETCONTIGUOUS(returned)
    try:
        array = np.asarray(returned)
        if array.dtype.kind == "O":
            real = all([hasattr(item, "__float__") for item in array.flat])
        else:
            real = array.dtype.kind in "fiub"
        if real:
            return array.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        pass
    raise TypeError(
        f"{who} {repr(returned)[:80]} ({type(returned).__name__}), "
        "but a real number is wanted for each point"
    )


cpdef double to_value(returned) except? -1:
    if PyFloat_Check(returned):
        return PyFloat_AS_DOUBLE(returned)
    array = real_numbers(returned, "the objective returned")
    if cnp.PyArray_SIZE(array) != 1:
        raise ValueError(
            f"the objective returned an array of shape {(<object>array).shape}, but one real number "
            "(a scalar) is wanted; for a function of many points at once, pass vectorized=True"
        )
    return data(array)[0]


cpdef cnp.ndarray to_values(returned, size_t dim, size_t count):
    array = real_numbers(returned, "the vectorized objective returned")
    shape = (<object>array).shape
    if shape == (count,) or shape == (count, 1) or shape == (1, count):
        return array
    raise ValueError(
        f"the vectorized objective returned shape {shape} for x of shape ({dim}, {count}), but "
        f"shape ({count},) is wanted: x is (dimensions, points), so reduce over axis 0"
    )


def constraint_size(returned):
    return cnp.PyArray_SIZE(real_numbers(returned, "a constraint returned"))
