"""Carries out the lines of a LIDRUP proof that add or remove clauses: i, l, d, w and r.

Invariant: every clause that the hinted checker holds follows from the admitted inputs, as lemmas
are RUP and no assumption takes part in one. So a clause that is set aside can stay there, and is
only barred from hints. The negation of the last failed assumptions follows from them too, so it may
be given as an input, as CaDiCaL does after each cube.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Flag, Int, Long, Void
    from ..._base.maps import LongMap
    from ..._inference.hints import HintChecker
    from .inputs import Inputs, LiteralSet
    from .lines import LineReader


@final
@cclass
class LidrupClauses:
    """After a ProofError the reader still holds the line at fault, and nothing more is called."""

    reader: LineReader
    inputs: Inputs
    checker: HintChecker
    words: Longs  # for the checker
    aside: LongMap  # by id
    clause: Ints  # the input in hand, with its 0
    new_inputs: Ints
    proved: LiteralSet  # by the last `u` line
    has_proved: Flag

    def __init__(self, reader: LineReader, inputs: Inputs) -> None:
        self.reader = reader
        self.inputs = inputs
        self.checker = HintChecker(allow_rat=False, ids_increase=False)
        self.words = Longs()
        self.aside = LongMap()
        self.clause = Ints()
        self.new_inputs = Ints()
        self.proved = LiteralSet()
        self.has_proved = False

    def lemmas(self) -> int:
        return self.checker.lemma_count

    def take_inputs(self) -> bytes:
        """The inputs admitted since the last call, packed."""
        packed = self.new_inputs.packed()
        self.new_inputs.size = 0
        return packed

    def advance(self, carry_out: Flag) -> bool:
        """Stop at a line that is left to the caller; false if the chunk ends first.

        That is a line of another kind, an input that is not admitted, or without `carry_out` any.
        """
        with cython.nogil:
            found: Flag = self.reader.next_line()
            while found and carry_out and self.apply_line():
                found = self.reader.next_line()
        return found

    def check_failed_assumptions(self) -> None:
        """Raise unless the hints of the `u` line in hand reach a conflict under its literals."""
        self.lay_out(-1)
        self.checker.check_refutation(
            self.words.at, 0, self.reader.literals.size, self.reader.ids.size
        )
        self.copy_clause(-1)
        self.proved.load(self.clause.at, 0)
        self.has_proved = True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def apply_line(self) -> Flag:
        letter: Int = self.reader.letter
        if letter == ord("i"):
            return self.add_input()
        if letter == ord("l"):
            self.lay_out(1)
            size = self.reader.literals.size
            self.checker.check_lemma(
                self.words.at, self.reader.clause_id, 0, size, self.reader.ids.size
            )
        elif letter == ord("d") or letter == ord("w") or letter == ord("r"):
            for i in range(self.reader.ids.size):
                self.change(letter, self.reader.ids.at[i])
        else:
            return False
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def copy_clause(self, sign: Int) -> Void:
        self.clause.size = 0
        for i in range(self.reader.literals.size):
            self.clause.push(sign * self.reader.literals.at[i])
        self.clause.push(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def was_proved(self) -> Flag:
        self.inputs.given.load(self.clause.at, 0)
        return self.has_proved and self.inputs.given.equals(self.proved.items)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_input(self) -> Flag:
        self.copy_clause(1)
        if not (self.inputs.admit(self.clause) or self.was_proved()):
            return False
        self.checker.take_inputs(self.clause, self.reader.clause_id)
        for i in range(self.clause.size):
            self.new_inputs.push(self.clause.at[i])
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def lay_out(self, sign: Int) -> Void:
        """Fill `words` with the literals of the line, times `sign`, and its hints."""
        self.words.size = 0
        for i in range(self.reader.literals.size):
            self.words.push(sign * self.reader.literals.at[i])
        for i in range(self.reader.ids.size):
            hint = self.reader.ids.at[i]
            if self.aside.count != 0 and self.aside.get(hint) != 0:
                self.reader.refuse("hint {} is a clause that was set aside", hint)
            self.words.push(hint)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def change(self, letter: Int, clause_id: Long) -> Void:
        was_aside: Flag = self.aside.remove(clause_id) != 0
        is_live: Flag = self.checker.store.index.get(clause_id) != 0
        if letter == ord("r"):
            if not was_aside:
                self.reader.refuse("clause {} is brought back, but it was not set aside", clause_id)
        elif letter == ord("w"):
            if was_aside or not is_live:
                self.reader.refuse("clause {} is set aside, but it is not active", clause_id)
            self.aside.put(clause_id, 1)
        elif is_live:
            self.checker.delete(clause_id)
        else:
            self.reader.refuse("clause {} is deleted, but it is not live", clause_id)
