"""Looking for one symmetry, with two colourings side by side (Darga, Sakallah and Markov, 2008).

A literal is set apart on the left, and its image on the right. That goes on until every cell in
which the two differ is a single literal; all others stay where they are. There is no backtracking,
so a wrong choice just fails. Images are chosen close to their literals, so that few literals move.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.kinds import Lit
    from ..state.literals import negated
    from ..state.state import State
    from .colouring import Colouring, copy_colouring, set_apart
    from .incidence import Incidence


@final
@cclass
class Matcher:
    base: Colouring
    left: Colouring
    right: Colouring
    images: Ints  # by literal, under the symmetry in hand
    support: Ints  # the literals that it moves
    seen_left: Long  # how many of each side's moved literals are dealt with
    seen_right: Long

    def __init__(self) -> None:
        self.base = Colouring()
        self.left = Colouring()
        self.right = Colouring()
        self.images = Ints()
        self.support = Ints()
        self.seen_left = self.seen_right = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def forget_symmetry(self) -> Void:
        while self.support.size > 0:
            lit = self.support.pop()
            self.images.at[lit] = lit
        for lit in range(self.images.size, self.base.order.size):
            self.images.push(lit)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def map_to(self, lit: Lit, image: Lit) -> Void:
        if image != lit and self.images.at[lit] == lit:
            self.images.at[lit], self.images.at[negated(lit)] = image, negated(image)
            self.support.push(lit)
            self.support.push(negated(lit))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def differs(self, lit: Lit) -> Flag:
        return self.left.cells.at[lit] != self.right.cells.at[lit]


@cfunc
@nogil
def find_mapping(s: State, g: Incidence, m: Matcher, lit: Lit, image: Lit, back: Flag) -> Flag:
    """One that takes `lit` to `image` and, with `back`, the other way too. It is not verified."""
    start_match(s, m)
    is_paired: Flag = pair_off(s, g, m, lit, image) and (not back or pair_off(s, g, m, image, lit))
    return is_paired and complete_mapping(s, g, m)


@cfunc
@nogil
def mend_mapping(s: State, g: Incidence, m: Matcher, clause: Long) -> Flag:
    """This clause has no image, though no cell shows that. Hold one of its literals in place."""
    for i in range(g.clauses.start(clause), g.clauses.end(clause)):
        lit = g.clauses.lits.at[i]
        if m.left.cell_size(lit) > 1:
            return pair_off(s, g, m, lit, lit) and complete_mapping(s, g, m)
    return False


@cfunc
@nogil
def complete_mapping(s: State, g: Incidence, m: Matcher) -> Flag:
    while m.seen_left < m.left.moved.size or m.seen_right < m.right.moved.size:
        if m.seen_left < m.left.moved.size:
            lit = m.left.moved.at[m.seen_left]
            m.seen_left += 1
        else:
            lit = m.right.moved.at[m.seen_right]
            m.seen_right += 1
        if m.differs(lit) and m.left.cell_size(lit) > 1 and not pair_closely(s, g, m, lit):
            return False
    return read_mapping(m)


@cfunc
@nogil
def find_random_mapping(s: State, g: Incidence, m: Matcher) -> Flag:
    start_match(s, m)
    for cell in range(m.base.order.size):
        while m.left.lengths.at[cell] > 1:
            image = m.right.order.at[cell + s.random.below(m.left.lengths.at[cell])]
            if not pair_off(s, g, m, m.left.order.at[cell], image):
                return False
    return read_mapping(m)


@cfunc
@nogil
def start_match(s: State, m: Matcher) -> Void:
    m.seen_left = m.seen_right = 0
    copy_colouring(m.base, m.left)
    copy_colouring(m.base, m.right)
    s.counters.ticks += m.base.order.size // 4


@cfunc
@nogil
def pair_off(s: State, g: Incidence, m: Matcher, lit: Lit, image: Lit) -> Flag:
    if m.left.cells.at[lit] != m.right.cells.at[image]:
        return False
    set_apart(s, g, m.left, lit)
    return follow_on_the_right(s, g, m, image)


@cfunc
@nogil
def pair_closely(s: State, g: Incidence, m: Matcher, lit: Lit) -> Flag:
    """Take the image that setting `lit` apart has told most about: one in its row, say.

    Of a pair, both would be told as much. There a neighbour is held in place first.
    """
    held = settled_neighbour(g, m, lit) if m.left.cell_size(lit) == 2 else 0
    if held != 0 and not pair_off(s, g, m, held, held):
        return False
    cell: Long = m.left.cells.at[lit]
    set_apart(s, g, m.left, lit)
    image: Lit = m.right.order.at[cell]
    for place in range(cell + 1, cell + m.right.lengths.at[cell]):
        if m.left.cell_size(m.right.order.at[place]) < m.left.cell_size(image):
            image = m.right.order.at[place]
    s.counters.ticks += m.right.lengths.at[cell] // 8
    return follow_on_the_right(s, g, m, image)


@cfunc
@nogil
def settled_neighbour(g: Incidence, m: Matcher, lit: Lit) -> Lit:
    """One in a clause with it, whose cell is a pair on which the two sides agree; or 0."""
    for place in range(g.starts.at[lit & ~1], g.starts.at[(lit | 1) + 1]):
        clause = g.listed.at[place]
        for i in range(g.clauses.start(clause), g.clauses.end(clause)):
            other: Lit = g.clauses.lits.at[i]
            if m.left.cell_size(other) == 2 and not m.differs(other):
                return other
    return 0


@cfunc
@nogil
def follow_on_the_right(s: State, g: Incidence, m: Matcher, image: Lit) -> Flag:
    set_apart(s, g, m.right, image)
    return m.left.trace == m.right.trace and not s.must_stop()


@cfunc
@nogil
def read_mapping(m: Matcher) -> Flag:
    m.forget_symmetry()
    for i in range(m.left.moved.size + m.right.moved.size):
        is_left: Flag = i < m.left.moved.size
        lit = m.left.moved.at[i] if is_left else m.right.moved.at[i - m.left.moved.size]
        if m.differs(lit):
            m.map_to(lit, m.right.order.at[m.left.cells.at[lit]])
    return m.support.size > 0
