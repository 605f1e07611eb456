# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
"""The inner loop of the sampling of delays, run without the GIL.

Indexing is unchecked, so the function first checks every shape, and works on its own checked
copy of every array of indices: another thread may write to the caller's while the loop runs.
"""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
cimport cython


@cython.final
@cython.internal
@cython.auto_pickle(False)
cdef class JobIndices:
    """A private copy of ``count`` job positions, each from ``least`` up to ``jobs - 1``."""

    cdef Py_ssize_t* at

    def __cinit__(
        self,
        const Py_ssize_t[::1] values not None,
        Py_ssize_t count,
        Py_ssize_t least,
        Py_ssize_t jobs,
    ):
        cdef Py_ssize_t k
        if values.shape[0] != count:
            raise ValueError("the arrays differ in length")
        self.at = <Py_ssize_t*> PyMem_Malloc(count * sizeof(Py_ssize_t))
        if self.at == NULL:
            raise MemoryError()
        for k in range(count):
            self.at[k] = values[k]
            if not least <= self.at[k] < jobs:
                raise IndexError("a job position is out of range")

    def __dealloc__(self):
        PyMem_Free(self.at)


def retime_trucks(
    inbound,
    outbound,
    ahead,
    const double[::1] gap not None,
    const double[::1] wait not None,
    const double[:, ::1] late not None,
    const double[:, ::1] slow not None,
    double[:, ::1] delays not None,
):
    """Write the delays of each truck's two jobs, taking the trucks in the order of docking.

    A truck docks late by what remains of its own delay after its planned ``wait``, or by what
    remains of the delay of job ``ahead``, which clears its door (-1 for none), after the ``gap``.
    """
    cdef Py_ssize_t runs = delays.shape[0], jobs = delays.shape[1], trucks = gap.shape[0]
    if not (
        wait.shape[0] == late.shape[1] == slow.shape[1] == trucks
        and late.shape[0] == slow.shape[0] == runs
    ):
        raise ValueError("the arrays differ in shape")
    cdef JobIndices move_in = JobIndices(inbound, trucks, 0, jobs)
    cdef JobIndices move_out = JobIndices(outbound, trucks, 0, jobs)
    cdef JobIndices clears = JobIndices(ahead, trucks, -1, jobs)
    cdef Py_ssize_t run, truck
    cdef double delay
    with nogil:
        for run in range(runs):
            for truck in range(trucks):
                delay = max(late[run, truck] - wait[truck], 0.0)
                if clears.at[truck] >= 0:
                    delay = max(delay, delays[run, clears.at[truck]] - gap[truck])
                delays[run, move_in.at[truck]] = delay
                delays[run, move_out.at[truck]] = delay + slow[run, truck]
