"""Finds the RAT candidates that a step leaves unnamed: the live clauses that hold a literal."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Int, Long, Void
    from .kinds import Lit, Ref
    from .store import ClauseStore


@final
@cclass
class Holders:
    """A linked list of clauses for each literal, brought up to date only when one is asked for.

    So a proof that names all its candidates pays nothing. Each live clause up to `last` is in the
    list of each of its literals. Moving the clauses voids the lists, and costs as much as they do.
    """

    store: ClauseStore
    compactions: Long  # of the store, when the lists were begun
    last: Ref
    heads: Ints  # by literal: its first link, or 0
    listed: Ints  # the literals that may have one
    refs: Ints  # by link: its clause
    nexts: Ints  # by link: the next one, or 0

    def __init__(self, store: ClauseStore) -> None:
        self.store = store
        self.heads = Ints()
        self.listed = Ints()
        self.refs = Ints()
        self.nexts = Ints()
        self.clear()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def collect(self, lit: Lit, found: Ints) -> Void:
        """Put the live clauses that hold `lit` in `found`, newest first, and unlink the others."""
        self.catch_up()
        found.size = 0
        kept: Int = 0
        link: Int = self.heads.at[lit] if lit < self.heads.size else 0
        while link != 0:
            if self.store.id_of(self.refs.at[link]) != 0:
                found.push(self.refs.at[link])
                kept = link
            elif kept != 0:
                self.nexts.at[kept] = self.nexts.at[link]
            else:
                self.heads.at[lit] = self.nexts.at[link]
            link = self.nexts.at[link]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def catch_up(self) -> Void:
        if self.compactions != self.store.compactions:
            self.clear()
        ref: Ref = self.store.after(self.last) if self.last != 0 else self.store.first()
        while ref != 0:
            for i in range(ref, ref + self.store.size(ref)):
                self.enter(self.store.arena.at[i], ref)
            self.last = ref
            ref = self.store.after(ref)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def enter(self, lit: Lit, ref: Ref) -> Void:
        if lit >= self.heads.size:
            self.heads.resize(lit + 1, 0)
        if self.heads.at[lit] == 0:
            self.listed.push(lit)
        self.nexts.push(self.heads.at[lit])
        self.heads.at[lit] = self.refs.size
        self.refs.push(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def clear(self) -> Void:
        for i in range(self.listed.size):
            self.heads.at[self.listed.at[i]] = 0
        self.listed.size = 0
        self.refs.resize(1, 0)
        self.nexts.resize(1, 0)
        self.last = 0
        self.compactions = self.store.compactions
