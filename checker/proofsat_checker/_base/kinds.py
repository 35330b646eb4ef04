"""The C types and functions of base.pxi, as mypy and CPython see them."""

from array import array
from typing import TYPE_CHECKING, TypeAlias

Int: TypeAlias = int  # 32 bits, signed
Long: TypeAlias = int  # 64 bits, signed
Bits: TypeAlias = int  # 64 bits, unsigned
Byte: TypeAlias = int  # 8 bits, signed
Flag: TypeAlias = bool
Void: TypeAlias = None  # an int in C, so that a function without the GIL can still raise
Text: TypeAlias = bytes  # the contents of a bytes object, readable without the GIL

if TYPE_CHECKING:
    Memory: TypeAlias = array[int] | array[float]
    BytePtr: TypeAlias = array[int]
    IntPtr: TypeAlias = array[int]
    LongPtr: TypeAlias = array[int]
    FloatPtr: TypeAlias = array[float]
else:  # Python 3.11 cannot subscript `array`
    Memory = BytePtr = IntPtr = LongPtr = FloatPtr = array


def prefetch(address: object) -> None:
    """Hint that memory will soon be read. It does nothing under CPython."""


def ask_for_huge_pages(memory: Memory, size: int) -> None:
    """Hint that a large block is read all over. It does something only in C on Linux."""


def realloc(memory: Memory, size: int) -> Memory:
    """Move `memory` to a block of `size` bytes.

    New bytes hold junk and the old block is emptied, so a read of unset memory or through a stale
    pointer goes as wrong here as it does in C.
    """
    old = memory.tobytes()[:size]
    del memory[:]
    return array(memory.typecode, old + b"\x55" * (size - len(old)))


if TYPE_CHECKING:  # used only where `cython.compiled` holds

    def free(memory: Memory) -> None: ...
    def memcpy(target: object, source: object, size: int) -> None: ...
