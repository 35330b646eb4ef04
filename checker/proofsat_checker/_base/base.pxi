# What every unit includes first. kinds.py says the same for mypy and CPython.

from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

cdef extern from *:
    """
    #ifdef __linux__
    #include <sys/mman.h>
    #include <unistd.h>
    static void ask_for_huge_pages(void *memory, size_t size) {
        size_t before = (size_t)memory % getpagesize();
        madvise((char *)memory - before, before + size, MADV_HUGEPAGE);
    }
    #else
    #define ask_for_huge_pages(memory, size) ((void)0)
    #endif
    """
    void ask_for_huge_pages(void *, size_t) noexcept nogil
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
