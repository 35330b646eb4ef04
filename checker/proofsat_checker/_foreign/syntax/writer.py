"""Turns a stream of proof steps into the bytes of a DRAT, LRAT, DSR, LSR or LIDRUP file."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints, Longs
    from ..._base.kinds import BytePtr, Flag, Int, Long, Void
    from ..._base.text import put_decimal


@final
@cclass
class ProofWriter:
    hinted: Flag  # DRAT is the same steps without ids and hints
    lidrup: Flag
    lsr_bytes: Flag  # binary LSR has its own tags, and a placeholder as text has
    binary: Flag
    delete_units: Flag
    last_id: Long  # the placeholder that starts a deletion in text LRAT
    steps: Longs
    out: Bytes

    def __init__(self, proof_format: str, input_count: int = 0, delete_units: bool = True) -> None:
        self.hinted = not proof_format.startswith(("drat", "dsr"))
        self.lidrup = proof_format == "lidrup"
        self.lsr_bytes = proof_format == "lsr-binary"
        self.binary = proof_format.endswith("-binary")
        self.delete_units = delete_units
        self.last_id = input_count
        self.steps = Longs()
        self.out = Bytes()

    def encode_inputs(self, literals: bytes, first_id: int) -> bytes:
        """Only LIDRUP writes input clauses. The other formats count them."""
        lits = Ints()
        lits.extend(literals)
        self.last_id = first_id - 1
        if not self.lidrup:
            for i in range(lits.size):
                self.last_id += lits.at[i] == 0
            return b""
        self.out.size = 0
        for i in range(lits.size):
            self.out.reserve(self.out.size + 44)
            if i == 0 or lits.at[i - 1] == 0:
                self.last_id += 1
                self.write_tag(ord("i"))
                self.write_number(self.last_id)
            self.write_number(lits.at[i])
            if lits.at[i] == 0:
                self.end_line()
        return self.out.packed()

    def encode(self, steps: bytes) -> bytes:
        self.steps.size = self.out.size = 0
        self.steps.extend(steps)
        with cython.nogil:
            start: Long = 0
            while start < self.steps.size:
                length = 3 + self.steps.at[start + 1] + self.steps.at[start + 2]
                self.out.reserve(self.out.size + 22 * (length + 2))  # 22 bytes hold any number
                if self.steps.at[start] > 0:
                    self.write_lemma(start)
                elif self.delete_units or self.steps.at[start + 1] > 1:
                    self.write_deletion(start)
                start += length
        return self.out.packed()

    @cfunc
    @nogil
    @exceptval(check=False)
    def write_lemma(self, start: Long) -> Void:
        size = self.steps.at[start + 1]
        self.last_id = self.steps.at[start]
        if self.lsr_bytes:
            self.write_tag(3)
        elif self.binary or self.lidrup:
            self.write_tag(ord("a") if self.binary else ord("l"))
        if self.hinted:
            self.write_number(self.last_id)
        self.write_list(start + 3, size)
        if self.hinted:
            self.write_list(start + 3 + size, self.steps.at[start + 2])
        self.end_line()

    @cfunc
    @nogil
    @exceptval(check=False)
    def write_deletion(self, start: Long) -> Void:
        if self.hinted and not self.binary and not self.lidrup:
            self.write_number(self.last_id)
        self.write_tag(4 if self.lsr_bytes else ord("d"))
        if self.lsr_bytes:
            self.write_number(self.last_id)
        if self.hinted:
            self.write_number(-self.steps.at[start])
            self.write_number(0)
        else:
            self.write_list(start + 3, self.steps.at[start + 1])
        self.end_line()

    @cfunc
    @nogil
    @exceptval(check=False)
    def write_list(self, start: Long, size: Long) -> Void:
        for i in range(start, start + size):
            self.write_number(self.steps.at[i])
        self.write_number(0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def write_number(self, number: Long) -> Void:
        if self.binary:
            self.out.size = put_varint(self.out.at, self.out.size, number)
        else:
            self.out.size = put_decimal(self.out.at, self.out.size, number, ord(" "))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def write_tag(self, letter: Int) -> Void:
        self.out.at[self.out.size] = letter
        self.out.at[self.out.size + 1] = ord(" ")
        self.out.size += 1 if self.binary else 2

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end_line(self) -> Void:
        if not self.binary:
            self.out.at[self.out.size - 1] = ord("\n")  # in place of the last space


@cfunc
@inline
@nogil
@exceptval(check=False)
def put_varint(out: BytePtr, end: Long, number: Long) -> Long:
    code: Long = 2 * abs(number) + (number < 0)
    while code > 127:
        out[end] = (code & 127) - 128  # the top bit, in a signed byte
        end += 1
        code >>= 7
    out[end] = code
    return end + 1
