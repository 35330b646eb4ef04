"""Seeded pseudo-random numbers, the same compiled and interpreted."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Bits, Long


@final
@cclass
class Random:
    """A 64-bit linear congruential generator with Knuth's MMIX constants."""

    state: Bits

    def __init__(self, seed: Long) -> None:
        self.state = seed

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def below(self, bound: Long) -> Long:
        """A number in `range(bound)`, for a bound under 2^32."""
        multiplier: Bits = 6364136223846793005
        increment: Bits = 1442695040888963407
        every_bit: Bits = 0xFFFFFFFFFFFFFFFF
        self.state = (self.state * multiplier + increment) & every_bit
        return (self.state >> 32) * cython.cast(Bits, bound) >> 32
