"""Local search for cheap solutions, by chains of flips under growing penalties.

A chain starts by mending a broken row or by saving a cost. Each further flip mends a row that the
chain has broken, so moves within an exactly-one row and swaps between capacities arise by
themselves. A chain is kept once it has lowered the penalties plus the priced cost, and is undone
otherwise. Then what it set out to mend gets dearer. Compare ViolationLS (Davies, Didier and Perron,
2024). The slacks and the cost are exact; only the choice of moves is in floating point.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, positive, var_of
    from .walk import Walker


@final
@cclass
class Climber(Walker):
    """Rows and clauses come first, then `set_costs`, then any number of `aim` and `climb`."""

    costs: Longs  # by literal: what it adds to the cost by turning true
    paid: Ints  # the true literals that add something
    paid_places: Ints  # by variable
    cost: Long
    limit: Long  # only a solution that costs less is wanted
    has_costs: Flag
    price: float  # of a unit of cost, in penalties
    chain: Ints
    suspects: Ints  # rows that the chain has made worse
    chosen_gain: float
    solution: Bytes  # `is_true` as it was before the flips in `flipped`
    is_far: Flag  # some of those flips were forgotten
    has_solution: Flag
    is_hopeless: Flag

    def __init__(self, seed: int, last_var: int) -> None:
        Walker.__init__(self, seed)
        self.encoded(last_var)
        self.costs, self.paid, self.paid_places = Longs(), Ints(), Ints()
        self.chain, self.suspects, self.solution = Ints(), Ints(), Bytes()
        self.costs.resize(self.is_true.size, 0)
        self.paid_places.resize(last_var + 1, 0)
        self.solution.resize(self.is_true.size, 0)
        self.is_far = True
        self.cost = self.limit = 0
        self.price = self.chosen_gain = 0.0
        self.has_costs = self.has_solution = self.is_hopeless = False

    def set_costs(self, pairs: bytes) -> None:
        """64-bit words `literal, cost, ...`."""
        words = Longs()
        words.extend(pairs)
        total = 1.0
        for i in range(words.size // 2):
            lit, cost = self.encoded(words.at[2 * i]), words.at[2 * i + 1]
            self.costs.at[lit] += cost
            self.costs.at[negated(lit)] -= cost
            total += cost if cost > 0 else -cost
        self.has_costs = words.size > 0
        self.price = words.size / total / 2
        self.index()
        for var in range(1, self.is_fixed.size):
            if self.costs.at[negated(positive(var))] > 0:
                self.paid_places.at[var] = self.paid.size
                self.paid.push(negated(positive(var)))
                self.turn(positive(var))

    def aim(self, model: bytes, assumptions: bytes, is_to_beat: bool) -> int:
        """Go on from these values, with the assumptions fixed. Returns the ticks taken."""
        numbers = Ints()
        before = self.ticks
        numbers.extend(model)
        for i in range(numbers.size):
            self.make_true(self.encoded(numbers.at[i]))
        self.limit = self.cost if is_to_beat and self.has_costs else 2**62
        self.has_solution = self.is_hopeless = False
        self.is_fixed.size = numbers.size = 0
        self.is_fixed.resize(self.paid_places.size, 0)
        numbers.extend(assumptions)
        for i in range(numbers.size):
            lit = self.encoded(numbers.at[i])
            if self.is_fixed.at[var_of(lit)] and not self.is_true.at[lit]:
                self.is_hopeless = True
            self.make_true(lit)
            self.is_fixed.at[var_of(lit)] = 1
        return self.ticks - before + 100 + self.is_fixed.size // 4

    def climb(self, ticks: Long) -> int:
        """Returns the ticks taken."""
        before = self.ticks
        with nogil:
            self.note_solution()
            while self.ticks < before + ticks and not self.is_over():
                self.step()
                self.note_solution()
        return self.ticks - before

    def is_done(self) -> bool:
        return self.is_over()

    def take_solution(self) -> bytes | None:
        """The best since the last call or `aim`."""
        if not self.has_solution:
            return None
        self.has_solution = False
        numbers = Ints()
        for var in range(1, self.paid_places.size):
            numbers.push(var if self.solution.at[positive(var)] else -var)
        return numbers.packed()

    @cfunc
    @nogil
    @exceptval(check=False)
    def is_over(self) -> Flag:
        return self.is_hopeless or (self.broken.size == 0 and self.paid.size == 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def note_solution(self) -> Void:
        if self.flipped.size > self.is_true.size:  # a fresh copy will be cheaper
            self.is_far, self.flipped.size = True, 0
        if self.broken.size == 0 and self.cost < self.limit and not self.is_hopeless:
            self.limit, self.has_solution = self.cost, True
            for lit in range(self.is_true.size if self.is_far else 0):
                self.solution.at[lit] = self.is_true.at[lit]
            self.is_far = False
            while self.flipped.size:
                last = self.flipped.pop()
                self.solution.at[last] = self.is_true.at[last]
                self.solution.at[negated(last)] = self.is_true.at[negated(last)]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def step(self) -> Void:
        self.ticks += 2
        is_dear: Int = self.cost >= self.limit and self.paid.size > 0
        place = self.random.below(self.broken.size + is_dear)
        if place < self.broken.size:
            row = self.broken.at[place]
            if not self.try_chain(
                self.choose(self.lits.at, self.starts.at[row], self.starts.at[row + 1], 0)
            ):
                self.penalties.at[row] = self.penalties.at[row] + self.units.at[row]
        elif not self.try_chain(self.choose(self.paid.at, 0, self.paid.size, 1)):
            self.price = min(self.price * 1.002, 1e100)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def try_chain(self, lit: Lit) -> Int:
        """Whether it was kept."""
        total, trail = 0.0, self.flipped.size
        self.chain.size = self.suspects.size = 0
        while lit != 0:
            total += self.chosen_gain
            self.turn(lit)
            self.chain.push(lit)
            self.is_fixed.at[var_of(lit)] = 1
            if total > 1e-9 or self.chain.size == 6:
                break
            row = self.worst_suspect(negated(lit))
            lit = (
                0
                if row < 0
                else self.choose(self.lits.at, self.starts.at[row], self.starts.at[row + 1], 0)
            )
        for i in range(self.chain.size):
            self.is_fixed.at[var_of(self.chain.at[i])] = 0
            if total <= 1e-9:
                self.turn(negated(self.chain.at[i]))
        if total <= 1e-9:
            self.flipped.size = trail
        return total > 1e-9

    @cfunc
    @nogil
    @exceptval(-2, check=False)
    def worst_suspect(self, lost: Lit) -> Long:
        for i in range(self.first_use.at[lost], self.first_use.at[lost + 1]):
            if self.slacks.at[self.use_rows.at[i]] < 0:
                self.suspects.push(self.use_rows.at[i])
        worst: Long = -1
        most = 0.0
        for i in range(self.suspects.size):
            row = self.suspects.at[i]
            if -self.slacks.at[row] * self.penalties.at[row] > most:
                worst, most = row, -self.slacks.at[row] * self.penalties.at[row]
        return worst

    @cfunc
    @nogil
    @exceptval(check=False)
    def choose(self, lits: IntPtr, start: Long, end: Long, negate: Int) -> Lit:
        """The best flip among some of these, or 0."""
        best: Lit = 0
        best_gain, tries = -1e300, 24
        place = start + self.random.below(end - start)
        for _ in range(end - start):
            place = place + 1 if place + 1 < end else start
            lit = lits[place] ^ negate
            if not (self.is_true.at[lit] or self.is_fixed.at[var_of(lit)]):
                gain = self.gain(lit) - self.price * self.costs.at[lit]
                if gain > best_gain:
                    best, best_gain = lit, gain
                tries -= 1
                if tries == 0:
                    break
        self.chosen_gain = best_gain
        return best

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def make_true(self, lit: Lit) -> Void:
        if not self.is_true.at[lit]:
            self.turn(lit)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def turn(self, lit: Lit) -> Void:
        var = var_of(lit)
        self.flip(lit)
        self.ticks += 1 + (
            self.first_use.at[positive(var) + 2] - self.first_use.at[positive(var)] >> 2
        )
        self.cost += self.costs.at[lit]
        if self.costs.at[lit] > 0:
            self.paid_places.at[var] = self.paid.size
            self.paid.push(lit)
        elif self.costs.at[lit] < 0:
            last = self.paid.pop()
            self.paid.at[self.paid_places.at[var]] = last
            self.paid_places.at[var_of(last)] = self.paid_places.at[var]
