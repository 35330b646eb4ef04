"""Hashes of numbers. A set's hash is the sum of those of its members."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Bits, Long


@cfunc
@inline
@nogil
@exceptval(check=False)
def mixed(number: Long) -> Long:
    """A positive hash of 62 bits. Sums of two need `wrapped`."""
    multiplier: Bits = 0x9E3779B97F4A7C15
    every_bit: Bits = 0xFFFFFFFFFFFFFFFF
    bits: Bits = (cython.cast(Bits, number + 1) * multiplier) & every_bit
    bits = ((bits ^ (bits >> 32)) * multiplier) & every_bit
    return (bits ^ (bits >> 29)) >> 2 | 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def wrapped(number: Long) -> Long:
    low_bits: Long = 0x3FFFFFFFFFFFFFFF
    return number & low_bits


@cfunc
@inline
@nogil
@exceptval(check=False)
def scatter(number: Long) -> Long:
    """A positive hash of 40 bits, so that many can be summed without wrapping."""
    return 1 + (mixed(number) >> 22)
