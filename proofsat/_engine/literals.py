"""The encoding of literals."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Int, Long

    from .kinds import Lit, Var


@cfunc
@inline
@nogil
@exceptval(check=False)
def var_of(lit: Lit) -> Var:
    return lit >> 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def positive(var: Var) -> Lit:
    return 2 * var


@cfunc
@inline
@nogil
@exceptval(check=False)
def negated(lit: Lit) -> Lit:
    return lit ^ 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def sign_of(lit: Lit) -> Int:
    """1 or -1."""
    return 1 - 2 * (lit & 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def signed_lit(var: Var, sign: Int) -> Lit:
    return 2 * var + (sign < 0)


@cfunc
@inline
@nogil
@exceptval(check=False)
def ranked(rank: Long, item: Int) -> Long:
    """A key for `sort` that carries its item. The rank must fit in 31 bits."""
    return rank << 32 | item


@cfunc
@inline
@nogil
@exceptval(check=False)
def item_of(key: Long) -> Int:
    return key & 0x7FFFFFFF
