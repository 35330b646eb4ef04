# What every unit includes first. kinds.py says the same for mypy and CPython.

from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void *) noexcept nogil

ctypedef int Int
ctypedef long long Long
ctypedef unsigned long long Bits
ctypedef signed char Byte
ctypedef bint Flag
ctypedef int Void
ctypedef void *Memory
ctypedef Byte *BytePtr
ctypedef Int *IntPtr
ctypedef Long *LongPtr
ctypedef double *FloatPtr
ctypedef const unsigned char *Text

include "proofsat_checker/_base/arrays.py"
include "proofsat_checker/_base/maps.py"
include "proofsat_checker/_base/sort.py"
include "proofsat_checker/_base/text.py"
