"""The encoding of literals."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Int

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
