"""The engine's C types, as mypy and CPython see them. For each, 0 stands for "none"."""

from typing import TypeAlias

Var: TypeAlias = int  # a dense internal variable, from 1
Lit: TypeAlias = int  # twice its variable, plus one if negative
ClauseRef: TypeAlias = int  # where a clause's literals start in the arena
ClauseId: TypeAlias = int  # a clause's number in the proof
Watch: TypeAlias = int  # a clause and its blocking literal, packed into 64 bits
Outcome: TypeAlias = int  # one of the constants in state.py


def lowest_bit(bits: int) -> int:
    """The index of the lowest bit that is set. There must be one."""
    return (bits & -bits).bit_length() - 1
