"""Local search for cheap solutions, by chains of flips under growing penalties.

A chain starts by mending a broken row, by saving a cost, or anywhere. Each further flip mends a row
that the chain has broken, so moves within an exactly-one row and swaps between capacities arise by
themselves. It ends once it has lowered the penalties plus the priced cost, or cannot hope to. If it
has lost more than a little, it is undone. What it failed to mend gets dearer. Compare ViolationLS
(Davies, Didier and Perron, 2024). The slacks and the cost are exact: only choices use floats.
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
    mean_cost: float
    heat: float  # the step of a penalty, and the scale of a loss that is let pass
    chain: Ints
    suspects: Ints  # rows that the chain has made worse
    at_stake: float  # their penalties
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
        self.at_stake = self.chosen_gain = 0.0
        self.price = self.mean_cost = 1.0
        self.heat = 0.2
        self.has_costs = self.has_solution = self.is_hopeless = False

    def set_costs(self, pairs: bytes) -> None:
        """64-bit words `literal, cost, ...`."""
        self.known(self.is_fixed.size - 1)  # the last variable of the rows
        words = Longs()
        words.extend(pairs)
        total = 1.0
        for i in range(words.size // 2):
            lit, cost = self.known(words.at[2 * i]), words.at[2 * i + 1]
            self.costs.at[lit] += cost
            self.costs.at[negated(lit)] -= cost
            total += cost if cost > 0 else -cost
        self.has_costs = words.size > 0
        self.mean_cost = total / (words.size // 2 + 1)
        self.price = self.heat / self.mean_cost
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
            self.make_true(self.known(numbers.at[i]))
        self.limit = self.cost if is_to_beat and self.has_costs else 2**62
        self.has_solution = self.is_hopeless = False
        for row in range(0 if self.has_costs else self.units.size):  # they were for other rules
            self.penalties.at[row] = self.units.at[row]
        self.is_fixed.size = numbers.size = 0
        self.is_fixed.resize(self.paid_places.size, 0)
        numbers.extend(assumptions)
        for i in range(numbers.size):
            lit = self.known(numbers.at[i])
            if self.is_fixed.at[var_of(lit)] and not self.is_true.at[lit]:
                self.is_hopeless = True
            self.make_true(lit)
            self.is_fixed.at[var_of(lit)] = 1
        return self.ticks - before + 100 + self.is_fixed.size // 4 + self.units.size // 16

    def start_afresh(self) -> int:
        """Forget the values, the penalties and the price. Returns the ticks taken."""
        before = self.ticks
        for var in range(1, self.paid_places.size):
            lit = positive(var)
            if not self.is_fixed.at[var]:
                self.make_true(lit if self.costs.at[lit] < 0 else negated(lit))
        for row in range(self.units.size):
            self.penalties.at[row] = self.units.at[row]
        self.heat = 0.3
        self.price = 1.5 * self.heat / self.mean_cost
        return (self.ticks - before + self.paid_places.size + self.units.size // 8) // 2

    def climb(self, ticks: Long) -> int:
        """Returns the ticks taken. Two of the walker's make one."""
        before = self.ticks
        with nogil:
            self.note_solution()
            while self.ticks < before + 2 * ticks and not self.is_over():
                self.step()
                self.note_solution()
        return (self.ticks - before) // 2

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
    def known(self, number: Long) -> Lit:
        """Unlike the walker's, these tables do not grow."""
        if abs(number) >= self.paid_places.size:
            raise ValueError(f"local search has no room for the literal {number}")
        return self.encoded(number)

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
        place = self.random.below(self.broken.size + 5 * is_dear)
        tries: Long = 1 if self.random.below(5) < 2 else 24
        if place < self.broken.size:
            row = self.broken.at[place]
            if not self.try_chain(self.choose_in(row, tries)):
                self.penalties.at[row] = self.penalties.at[row] + self.units.at[row] * self.heat
        elif self.random.below(2):
            self.try_chain(self.choose(self.lits.at, 0, self.lits.size, self.random.below(2), 1))
        elif not self.try_chain(self.choose(self.paid.at, 0, self.paid.size, 1, tries)):
            self.raise_price()

    @cfunc
    @nogil
    @exceptval(check=False)
    def raise_price(self) -> Void:
        """The heat falls behind the price, which cools the search, but only so far."""
        self.price *= 1.0001
        self.heat = max(self.heat, 0.003 * self.price * self.mean_cost)
        if self.heat > 1e50:
            for row in range(self.penalties.size):
                self.penalties.at[row] = self.penalties.at[row] / self.heat
            self.price /= self.heat
            self.heat = 1.0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def try_chain(self, lit: Lit) -> Int:
        """Whether it has gained."""
        total, trail, least = 0.0, self.flipped.size, 1e-9 * self.heat
        self.chain.size = self.suspects.size = 0
        while lit != 0:
            total += self.chosen_gain
            self.turn(lit)
            self.chain.push(lit)
            self.is_fixed.at[var_of(lit)] = 1
            if total > least or self.chain.size == 30:
                break
            row = self.worst_suspect(negated(lit))
            if row < 0 or (self.chain.size > 2 and total + self.at_stake + 5 * self.heat < 0):
                break
            lit = self.choose_in(row, 2 if self.random.below(20) == 0 else 24)
        for i in range(self.chain.size):
            self.is_fixed.at[var_of(self.chain.at[i])] = 0
        if total < -0.03 * self.heat * (1 + self.random.below(100)):
            for i in range(self.chain.size):
                self.turn(negated(self.chain.at[i]))
            self.flipped.size = trail
        return total > least

    @cfunc
    @nogil
    @exceptval(-2, check=False)
    def worst_suspect(self, lost: Lit) -> Long:
        """The row to mend next, or -1. It sets `at_stake`."""
        for i in range(self.first_use.at[lost], self.first_use.at[lost + 1]):
            if self.slacks.at[self.use_rows.at[i]] < 0:
                self.suspects.push(self.use_rows.at[i])
        worst: Long = -1
        most = self.at_stake = 0.0
        for i in range(self.suspects.size):
            row = self.suspects.at[i]
            penalty = max(-self.slacks.at[row], 0) * self.penalties.at[row]
            self.at_stake += penalty
            if penalty > most:
                worst, most = row, penalty
        self.ticks += self.suspects.size >> 2
        return worst

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def choose_in(self, row: Long, tries: Long) -> Lit:
        return self.choose(self.lits.at, self.starts.at[row], self.starts.at[row + 1], 0, tries)

    @cfunc
    @nogil
    @exceptval(check=False)
    def choose(self, lits: IntPtr, start: Long, end: Long, negate: Int, tries: Long) -> Lit:
        """The best of some that can be made true, or 0. It sets `chosen_gain`."""
        best: Lit = 0
        seen: Long = 0
        best_gain = -1e300
        place = start + self.random.below(end - start)
        while tries and seen < end - start:
            seen += 1
            place = place + 1 if place + 1 < end else start
            lit = lits[place] ^ negate
            if not (self.is_true.at[lit] or self.is_fixed.at[var_of(lit)]):
                tries -= 1
                gain = self.gain(lit) - self.price * self.costs.at[lit]
                if gain > best_gain:
                    best, best_gain = lit, gain
        self.ticks += seen >> 3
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
