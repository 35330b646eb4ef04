# C types for the proved part of kernel.py, which setup.py compiles under this name as it stands.
# Indices and arithmetic stay checked, so the result differs from the Python only by raising.
# Cython does not notice a change here: touch kernel.py.

cimport cython

ctypedef long long Int
ctypedef long long[::1] Words

cdef Int variable(Int lit) except? -1
cdef bint holds(Words model, Int lit) except -1
cdef Int image_of(Words steps, Words slot, Int start, Int end, Int lit) except? -9
cdef bint is_false(Words trail, Int size, Words place, Int lit) except -1
cdef Int deny(Words trail, Int size, Words place, Int lit) except? -9
cdef Int unit_of(Words arena, Int zero, Words trail, Int size, Words place) except? -9
cdef Int propagate(
    Words arena, Words trail, Int size, Words place, Words steps, Int start, Int end
) except? -9
cdef Int deny_all(Words trail, Words place, Words cells, Int i, Int j) except? -9
cdef Int deny_images(
    Words trail, Int size, Words place, Words cells, Int i, Int j,
    Words steps, Words slot, Int start, Int end,
) except? -9
cdef bint image_follows(
    Words arena, Words trail, Int size, Words place, Words cells, Int i, Int j, Int owner,
    Words steps, Words slot, Int start, Int end, Int group,
) except -1
cdef Int group_for(Words steps, Int group, Int zero) except? -9
cdef Int zero_near(Words cells, Int k, Int way) except? -9
cdef bint images_follow(
    Words arena, Int low, Int high, Words trail, Int size, Words place,
    Words steps, Words slot, Int start, Int end, Int group,
) except -1
cdef bint is_redundant(
    Words arena, Words first, Words last, Words trail, Int size, Words place,
    Words steps, Words slot, Int i, Int start, Int end, Int group,
) except -1
cdef bint write(Words arena, Words first, Words last, Int k, Int lit) except -1
cdef bint store(Words arena, Words first, Words last, Int zero, Words cells, Int i, Int j) except -1
cdef bint delete(Words arena, Words first, Words last, Int k) except -1
cpdef Int apply_steps(
    Words steps, bint allows_sr, Words arena, Words first, Words last,
    Words trail, Words place, Words slot,
) except? -9
cpdef bint add_clauses(Words formula, Int zero, Words arena, Words first, Words last) except -1
cpdef bint follows(Words literals, Words hints, Words arena, Words trail, Words place) except -1
cpdef bint is_model(Words model, Words formula) except -1

cpdef require(bint condition, why)
cpdef list tokens_of(bytes line)

# The reader of proofs needs no trust.
@cython.final
cdef class Reader:
    cdef public object literals, source
    cdef public Int top
    cdef bint is_lsr, is_deletion
    cdef Words variables, places, sizes, free, numbers, steps
    cdef dict far_places, lines
    cdef Int last_id, clauses, empty_clause, length

    cpdef Py_ssize_t note_clauses(self, Words formula, Int first_id) except? -9
    cpdef Py_ssize_t place_of(self, Int clause_id) except? -9
    cdef bint read_line(self, bytes line) except -1
    @cython.locals(count=Int, value=Int, digits=Int, sign=Int, byte="unsigned char")
    cdef Py_ssize_t scan(self, bytes line) except? -9
    @cython.locals(clause_id=Int, place=Int, size=Int)
    cdef bint read_deletion(self, Int count) except -1
    @cython.locals(zero=Int, size=Int, start=Int, end=Int, hints=Int, last=Int, pivot=Int)
    cdef bint read_lemma(self, Int count) except -1
    cdef Py_ssize_t put(self, Int start, numbers) except? -9
    cdef Py_ssize_t literal(self, Int number) except? -9
    cdef Py_ssize_t allot(self, Int clause_id, Int size, bint may_reuse) except? -9
