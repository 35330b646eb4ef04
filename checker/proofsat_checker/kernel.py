"""An LRAT and LSR checker whose reasoning is proved sound.

    python kernel.py FORMULA.cnf PROOF.lrat
    python kernel.py --model FORMULA.cnf MODEL

It needs only the standard library, so this file can be copied out and run alone. It prints
`s VERIFIED` and exits with 0 only if the proof shows that the formula is unsatisfiable, or with
`--model`, only if the `v` lines satisfy it.

The file has three parts. Why3 proves the `#@` contracts of the first, which is therefore written in
the little Python that Why3 reads. The second reads the formula and calls the first, and must be
trusted. The third reads the proof, and need not be: whatever it makes of it gets checked.

Both files are plain text with one clause or step a line. Nothing irregular is tolerated.
In LSR a repeat of a lemma's first literal begins a witness, and in LRAT it means nothing. Either
reading is sound, so both are tried.
"""

from __future__ import annotations

import io
import re
import sys
from array import array
from collections.abc import Iterable, Iterator
from typing import BinaryIO, cast

# fmt: off
# Part 1, proved.
#
# Clauses are one list of literals, with a 0 before and after each clause. So a model satisfies
# them if it has a true literal between any two 0s. Variable 1 is always true.

#@ predicate is_set(model: list[int], var: int) = \
#@     var == 1 or (1 < var < len(model) and model[var] > 0)
#@ predicate is_true(model: list[int], lit: int) = \
#@     (lit > 0 and is_set(model, lit)) or (lit < 0 and not is_set(model, -lit))
#@ predicate between(model: list[int], cells: list[int], i: int, j: int) = \
#@     exists k. 0 <= k and i < k < j and is_true(model, cells[k])
#@ predicate satisfies(model: list[int], cells: list[int]) = forall i, j. \
#@     0 <= i < j < len(cells) and cells[i] == 0 and cells[j] == 0 -> between(model, cells, i, j)

# The contracts of `refutes` and `is_model`, at the end, use only those four. The rest is the proof.
#
# `arena` holds the live clauses in the same way, and a clause is known by the place of its first 0.
# `first` and `last` bound the places of each variable there. The first `size` literals of `trail`
# are supposed false, and the size -1 stands for a contradiction. A witness maps each variable
# steps[i], for start <= i < end, to the literal steps[i + end - start]. `place` and `slot` only
# suggest where a variable is in those two, so they are never cleared.

#@ function var_of(lit: int) -> int = if lit > 0 then lit else -lit
#@ predicate is_indexed(arena: list[int], first: list[int], last: list[int]) = \
#@     len(first) == len(last) and forall k. 0 <= k < len(arena) and var_of(arena[k]) > 1 -> \
#@     var_of(arena[k]) < len(first) and first[var_of(arena[k])] <= k <= last[var_of(arena[k])]
#@ predicate falsifies(model: list[int], trail: list[int], size: int) = \
#@     size >= 0 and forall i. 0 <= i < size -> not is_true(model, trail[i])
#@ predicate is_mapped(steps: list[int], slot: list[int], start: int, end: int, var: int) = \
#@     1 < var < len(slot) and start <= slot[var] < end and steps[slot[var]] == var \
#@     and steps[slot[var] + end - start] != 0
#@ function image(steps: list[int], slot: list[int], start: int, end: int, lit: int) -> int = \
#@     if not is_mapped(steps, slot, start, end, var_of(lit)) then lit \
#@     else if lit > 0 then steps[slot[lit] + end - start] else -steps[slot[-lit] + end - start]
#@ predicate renames(new: list[int], model: list[int], \
#@         steps: list[int], slot: list[int], start: int, end: int) = \
#@     forall lit. is_true(new, lit) <-> is_true(model, image(steps, slot, start, end, lit))
#@ predicate is_covered(model: list[int], cells: list[int], k: int) = forall i, j. \
#@     0 <= i < k < j < len(cells) and cells[i] == 0 and cells[j] == 0 -> \
#@     between(model, cells, i, j)
#@ predicate is_all_covered(model: list[int], new: list[int], cells: list[int]) = forall k. \
#@     0 <= k < len(cells) and is_true(model, cells[k]) -> is_covered(new, cells, k)
#@ predicate is_satisfiable(cells: list[int]) = exists model. satisfies(model, cells)


# Never run: it shows that a model has an image under a witness. Why3 reads functions that it may
# use in contracts from the last to the first, so this one comes before those that it calls.
#@ function
def renamed(model: list[int], steps: list[int], slot: list[int], start: int, end: int, \
        var: int) -> list[int]:
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures len(result) == 0 or len(result) == len(model) + len(slot) + 2 - var
    #@ ensures len(result) >= len(model) + len(slot) + 2 - var
    #@ ensures forall n. 0 <= n < len(result) -> \
    #@     (result[n] > 0 <-> is_true(model, image(steps, slot, start, end, var + n)))
    #@ variant len(model) + len(slot) + 2 - var
    return [] if var >= len(model) + len(slot) + 2 else \
        [1 if holds(model, image_of(steps, slot, start, end, var)) else 0] + \
        renamed(model, steps, slot, start, end, var + 1)


#@ function
def holds(model: list[int], lit: int) -> bool:
    #@ ensures result <-> is_true(model, lit)
    return lit > 0 if variable(lit) == 1 or \
        (variable(lit) < len(model) and model[variable(lit)] > 0 and lit != 0) else lit < 0


#@ function
def image_of(steps: list[int], slot: list[int], start: int, end: int, lit: int) -> int:
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures result == image(steps, slot, start, end, lit)
    return lit if variable(lit) < 2 or variable(lit) >= len(slot) \
        or slot[variable(lit)] < start or slot[variable(lit)] >= end \
        or steps[slot[variable(lit)]] != variable(lit) \
        or steps[slot[variable(lit)] + end - start] == 0 \
        else steps[slot[lit] + end - start] if lit > 0 else 0 - steps[slot[0 - lit] + end - start]


#@ function
def variable(lit: int) -> int:
    #@ ensures result == var_of(lit)
    return lit if lit > 0 else 0 - lit  # Cython checks this for overflow, but not `-lit`


# Two lemmas, which are never run either.
def has_images(steps: list[int], slot: list[int], start: int, end: int) -> bool:
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures forall model, cells. satisfies(model, cells) -> \
    #@     exists new. renames(new, model, steps, slot, start, end)
    #@ assert forall model, var. var > 0 -> \
    #@     (is_set(renamed(model, steps, slot, start, end, 0), var) <-> \
    #@     is_true(model, image(steps, slot, start, end, var)))
    #@ assert forall lit. lit < 0 -> image(steps, slot, start, end, lit) != 0 and \
    #@     image(steps, slot, start, end, lit) == -image(steps, slot, start, end, var_of(lit))
    #@ assert forall model, cells. satisfies(model, cells) -> \
    #@     renames(renamed(model, steps, slot, start, end, 0), model, steps, slot, start, end)
    return True


def stays_satisfied(cells: list[int]) -> bool:
    #@ ensures forall model, new. satisfies(model, cells) and \
    #@     is_all_covered(model, new, cells) -> satisfies(new, cells)
    for i in range(len(cells)):
        #@ invariant forall model, new, a, b. satisfies(model, cells) and \
        #@     is_all_covered(model, new, cells) and 0 <= a < i and a < b < len(cells) and \
        #@     cells[a] == 0 and cells[b] == 0 -> between(new, cells, a, b)
        for j in range(i + 1, len(cells)):
            #@ invariant forall model, new, b. satisfies(model, cells) and \
            #@     is_all_covered(model, new, cells) and i < b < j and \
            #@     cells[i] == 0 and cells[b] == 0 -> between(new, cells, i, b)
            if cells[i] == 0 and cells[j] == 0:
                #@ assert forall model. satisfies(model, cells) -> between(model, cells, i, j)
                continue
    return True


def is_false(trail: list[int], size: int, place: list[int], lit: int) -> bool:
    #@ requires size <= len(trail)
    #@ ensures result -> forall model. falsifies(model, trail, size) -> not is_true(model, lit)
    var = variable(lit)
    if var >= len(place):
        return False
    i = place[var]
    return i >= 0 and i < size and trail[i] == lit


# Supposes the literal false too, and returns the new size.
def deny(trail: list[int], size: int, place: list[int], lit: int) -> int:
    #@ requires size <= len(trail)
    #@ ensures result <= len(trail)
    #@ ensures result >= 0 -> result >= size >= 0
    #@ ensures forall i. 0 <= i < size -> trail[i] == old(trail[i])
    #@ ensures forall model. falsifies(model, old(trail), size) and not is_true(model, lit) -> \
    #@     falsifies(model, trail, result)
    if size < 0 or (lit != 0 and is_false(trail, size, place, 0 - lit)):
        return -1
    if size == len(trail) or variable(lit) >= len(place) or is_false(trail, size, place, lit):
        return size
    place[variable(lit)] = size
    trail[size] = lit
    return size + 1


# The one literal of a clause that is not false; 0 if there is none, and 1 if there are more.
def unit_of(arena: list[int], zero: int, trail: list[int], size: int, place: list[int]) -> int:
    #@ requires size <= len(trail)
    #@ ensures forall model. satisfies(model, arena) and falsifies(model, trail, size) -> \
    #@     is_true(model, result)
    if zero < 0 or zero >= len(arena) or arena[zero] != 0:
        return 1
    unit = 0
    for k in range(zero + 1, len(arena)):
        #@ invariant forall model, j. falsifies(model, trail, size) and 0 <= j and zero < j < k \
        #@     and is_true(model, arena[j]) -> is_true(model, unit)
        lit = arena[k]
        if lit == 0:
            #@ assert forall model. satisfies(model, arena) -> between(model, arena, zero, k)
            return unit
        if lit != unit and not is_false(trail, size, place, lit):
            if unit != 0:
                return 1
            unit = lit
    return 1


# Unit propagation on the hints steps[start:end]. The size is 0 if one is neither unit nor false.
def propagate(arena: list[int], trail: list[int], size: int, place: list[int], \
        steps: list[int], start: int, end: int) -> int:
    #@ requires size <= len(trail) and 0 <= start and end <= len(steps)
    #@ ensures result <= len(trail)
    #@ ensures forall i. 0 <= i < size -> trail[i] == old(trail[i])
    #@ ensures forall model. satisfies(model, arena) and falsifies(model, old(trail), size) -> \
    #@     falsifies(model, trail, result)
    #@ label Entry
    now = size
    for hint in range(start, end):
        #@ invariant now <= len(trail) and (now < 0 or now >= size)
        #@ invariant forall i. 0 <= i < size -> trail[i] == at(trail[i], Entry)
        #@ invariant forall model. satisfies(model, arena) and \
        #@     falsifies(model, at(trail, Entry), size) -> falsifies(model, trail, now)
        if now < 0:
            return -1
        unit = unit_of(arena, steps[hint], trail, now, place)
        if unit == 0:
            return -1
        if unit == 1:
            return 0
        now = deny(trail, now, place, 0 - unit)
    return now


# Begins a trail, with the literals between the two places.
def deny_all(trail: list[int], place: list[int], cells: list[int], i: int, j: int) -> int:
    #@ requires -1 <= i and j <= len(cells)
    #@ ensures result <= len(trail)
    #@ ensures forall model. not between(model, cells, i, j) -> falsifies(model, trail, result)
    size = deny(trail, 0, place, -1)
    for k in range(i + 1, j):
        #@ invariant size <= len(trail)
        #@ invariant forall model. not between(model, cells, i, j) -> falsifies(model, trail, size)
        size = deny(trail, size, place, cells[k])
    return size


# Supposes false the image of each literal between the two places.
def deny_images(trail: list[int], size: int, place: list[int], cells: list[int], i: int, j: int, \
        steps: list[int], slot: list[int], start: int, end: int) -> int:
    #@ requires size <= len(trail) and -1 <= i and j <= len(cells)
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures result <= len(trail) and (result < 0 or result >= size)
    #@ ensures forall n. 0 <= n < size -> trail[n] == old(trail[n])
    #@ ensures forall model, new. renames(new, model, steps, slot, start, end) and \
    #@     falsifies(model, old(trail), size) and not between(new, cells, i, j) -> \
    #@     falsifies(model, trail, result)
    #@ label Entry
    now = size
    for k in range(i + 1, j):
        #@ invariant now <= len(trail) and (now < 0 or now >= size)
        #@ invariant forall n. 0 <= n < size -> trail[n] == at(trail[n], Entry)
        #@ invariant forall model, new. renames(new, model, steps, slot, start, end) and \
        #@     falsifies(model, at(trail, Entry), size) and not between(new, cells, i, j) -> \
        #@     falsifies(model, trail, now)
        if now < 0:
            return -1
        #@ assert forall new. not between(new, cells, i, j) -> not is_true(new, cells[k])
        now = deny(trail, now, place, image_of(steps, slot, start, end, cells[k]))
    return now


# Whether the image of a clause follows. From steps[group] on there are groups `size, place of a
# clause, hints...`, by rising place, and then a 0. The lemma's own place is -1.
def image_follows(arena: list[int], trail: list[int], size: int, place: list[int], \
        cells: list[int], i: int, j: int, owner: int, \
        steps: list[int], slot: list[int], start: int, end: int, group: int) -> bool:
    #@ requires size <= len(trail) and -1 <= i and j <= len(cells) and 0 <= group < len(steps)
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures forall model. falsifies(model, old(trail), size) -> falsifies(model, trail, size)
    #@ ensures result -> forall model, new. renames(new, model, steps, slot, start, end) and \
    #@     satisfies(model, arena) and falsifies(model, old(trail), size) -> \
    #@     between(new, cells, i, j)
    now = deny_images(trail, size, place, cells, i, j, steps, slot, start, end)
    if now >= 0 and steps[group] > 1 and group + steps[group] <= len(steps) \
            and steps[group + 1] == owner:
        now = propagate(arena, trail, now, place, steps, group + 2, group + steps[group])
    return now < 0


# The first group of hints that is not for a clause before this place.
def group_for(steps: list[int], group: int, zero: int) -> int:
    #@ requires 0 <= group < len(steps)
    #@ ensures 0 <= result < len(steps)
    while steps[group] > 1 and group + steps[group] < len(steps) and steps[group + 1] < zero:
        #@ invariant 0 <= group < len(steps)
        #@ variant len(steps) - group
        group += steps[group]
    return group


# The place of the nearest 0 before or after this one, or else one that is outside the list.
def zero_near(cells: list[int], k: int, way: int) -> int:
    #@ requires 0 <= k < len(cells) and (way == 1 or way == -1)
    #@ ensures -1 <= result <= len(cells) and (if way == 1 then result > k else result < k)
    #@ ensures forall n. 0 <= n and (k < n < result or result < n < k) -> cells[n] != 0
    near = k + way
    while near >= 0 and near < len(cells) and cells[near] != 0:
        #@ invariant -1 <= near <= len(cells) and (if way == 1 then near > k else near < k)
        #@ invariant forall n. 0 <= n and (k < n < near or near < n < k) -> cells[n] != 0
        #@ variant if way == 1 then len(cells) - near else near
        near += way
    return near


# Whether the image of each clause follows that the witness changes from place `low` up to `high`.
def images_follow(arena: list[int], low: int, high: int, \
        trail: list[int], size: int, place: list[int], \
        steps: list[int], slot: list[int], start: int, end: int, group: int) -> bool:
    #@ requires size <= len(trail) and 0 <= low and high <= len(arena) and 0 <= group < len(steps)
    #@ requires 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures result -> forall model, new, n. renames(new, model, steps, slot, start, end) and \
    #@     satisfies(model, arena) and falsifies(model, old(trail), size) and low <= n < high \
    #@     and image(steps, slot, start, end, arena[n]) != arena[n] -> is_covered(new, arena, n)
    #@ label Entry
    k = low
    while k < high:
        #@ invariant low <= k and 0 <= group < len(steps)
        #@ invariant forall model. falsifies(model, at(trail, Entry), size) -> \
        #@     falsifies(model, trail, size)
        #@ invariant forall model, new, n. renames(new, model, steps, slot, start, end) and \
        #@     satisfies(model, arena) and falsifies(model, at(trail, Entry), size) and \
        #@     low <= n < k \
        #@     and image(steps, slot, start, end, arena[n]) != arena[n] -> \
        #@     is_covered(new, arena, n)
        #@ variant high - k
        if image_of(steps, slot, start, end, arena[k]) == arena[k]:
            k += 1
        else:
            i = zero_near(arena, k, -1)
            j = zero_near(arena, k, 1)
            #@ assert forall n. 0 <= n and i < n < j -> arena[n] != 0
            #@ assert forall new, n. between(new, arena, i, j) and i < n < j -> \
            #@     is_covered(new, arena, n)
            group = group_for(steps, group, i)
            if not image_follows(arena, trail, size, place, arena, i, j, i, \
                    steps, slot, start, end, group):
                return False
            k = j
    return True


# SR, of which RAT is a case. The lemma is between steps[i] and the witness. A model that falsifies
# it, and so the trail, has an image that satisfies the lemma and each live clause.
def is_redundant(arena: list[int], first: list[int], last: list[int], \
        trail: list[int], size: int, place: list[int], \
        steps: list[int], slot: list[int], i: int, start: int, end: int, group: int) -> bool:
    #@ requires is_indexed(arena, first, last) and size <= len(trail) and 0 <= group < len(steps)
    #@ requires 0 <= i and 0 <= start <= end and end + end - start <= len(steps)
    #@ ensures result -> forall model. satisfies(model, arena) and \
    #@     falsifies(model, old(trail), size) -> \
    #@     exists new. satisfies(new, arena) and between(new, steps, i, start)
    #@ label Entry
    low = len(arena)
    high = 0
    for k in range(start, end):
        #@ invariant 0 <= low and high <= len(arena)
        #@ invariant forall n. start <= n < k -> 0 <= steps[n] < len(first) and \
        #@     (low <= first[steps[n]] or low == 0) and \
        #@     (last[steps[n]] < high or high == len(arena))
        var = steps[k]
        if var < 0 or var >= len(first) or var >= len(slot):
            return False
        slot[var] = k
        if first[var] < low:
            low = first[var] if first[var] > 0 else 0
        if last[var] >= high:
            high = last[var] + 1 if last[var] < len(arena) else len(arena)
    #@ assert forall n. 0 <= n < len(arena) and \
    #@     is_mapped(steps, slot, start, end, var_of(arena[n])) -> low <= n < high
    if not image_follows(arena, trail, size, place, steps, i, start, -1, \
            steps, slot, start, end, group):
        return False
    if not images_follow(arena, low, high, trail, size, place, steps, slot, start, end, group):
        return False
    #@ assert forall model, new. renames(new, model, steps, slot, start, end) and \
    #@     satisfies(model, arena) and falsifies(model, at(trail, Entry), size) -> \
    #@     is_all_covered(model, new, arena)
    #@ call stays_satisfied(arena)
    #@ call has_images(steps, slot, start, end)
    return True


def write(arena: list[int], first: list[int], last: list[int], k: int, lit: int) -> bool:
    #@ requires is_indexed(arena, first, last) and 0 <= k < len(arena)
    #@ ensures result -> is_indexed(arena, first, last) and arena[k] == lit and lit != 0
    #@ ensures forall n. 0 <= n < len(arena) and n != k -> arena[n] == old(arena[n])
    #@ label Entry
    var = variable(lit)
    if lit == 0 or var >= len(first):
        return False
    first[var] = k if k < first[var] else first[var]
    last[var] = k if k > last[var] else last[var]
    #@ assert forall v. 0 <= v < len(first) -> \
    #@     first[v] <= at(first[v], Entry) and last[v] >= at(last[v], Entry)
    arena[k] = lit
    return True


# Writes the literals between two places of `cells` after arena[zero], over whatever is there.
def store(arena: list[int], first: list[int], last: list[int], zero: int, \
        cells: list[int], i: int, j: int) -> bool:
    #@ requires is_indexed(arena, first, last) and 0 <= i < j <= len(cells)
    #@ ensures result -> is_indexed(arena, first, last)
    #@ ensures result -> forall model. satisfies(model, old(arena)) and \
    #@     between(model, cells, i, j) -> satisfies(model, arena)
    #@ label Entry
    close = zero + j - i
    if zero < 0 or close + 1 >= len(arena) or arena[zero] != 0:
        return False
    if arena[close] != 0 and arena[close + 1] != 1:
        return False
    arena[close] = 0
    for k in range(zero + 1, close):
        #@ invariant is_indexed(arena, first, last) and arena[close] == 0
        #@ invariant forall n. 0 <= n < len(arena) and (n <= zero or n > close) -> \
        #@     arena[n] == at(arena[n], Entry)
        #@ invariant forall n. 0 <= n and zero < n < k -> arena[n] != 0
        #@ invariant forall model. between(model, cells, i, k - zero + i) -> \
        #@     between(model, arena, zero, k)
        #@ label Before
        if not write(arena, first, last, k, cells[k - zero + i]):
            return False
        #@ assert forall model. between(model, at(arena, Before), zero, k) or \
        #@     is_true(model, arena[k]) -> between(model, arena, zero, k + 1)
    #@ assert forall model, a, b. between(model, arena, zero, close) and a <= zero and \
    #@     close <= b -> between(model, arena, a, b)
    #@ assert forall model, a, b. (b <= zero or close <= a) and b < len(arena) and \
    #@     between(model, at(arena, Entry), a, b) -> between(model, arena, a, b)
    #@ assert forall model, b. arena[close + 1] == 1 and close + 1 < b -> \
    #@     between(model, arena, close, b)
    return True


# A true literal in place of any other.
def delete(arena: list[int], first: list[int], last: list[int], k: int) -> bool:
    #@ requires is_indexed(arena, first, last)
    #@ ensures is_indexed(arena, first, last)
    #@ ensures forall model. satisfies(model, old(arena)) -> satisfies(model, arena)
    #@ label Entry
    if k < 0 or k >= len(arena):
        return False
    arena[k] = 1
    #@ assert forall model, a, b. b < len(arena) and between(model, at(arena, Entry), a, b) -> \
    #@     between(model, arena, a, b)
    return True


# A deletion is `0, place`. A lemma is `size of the step, place, number of literals, of variables in
# the witness and of hints`, then those, with the images after the variables; then the groups.
# The result is -1 after the empty clause, else 0 if all is well, else the place of the bad step.
def apply_steps(steps: list[int], allows_sr: bool, arena: list[int], first: list[int], \
        last: list[int], trail: list[int], place: list[int], slot: list[int]) -> int:
    #@ requires is_indexed(arena, first, last)
    #@ ensures result < 0 -> not is_satisfiable(old(arena))
    #@ ensures result == 0 -> is_indexed(arena, first, last)
    #@ ensures result == 0 and is_satisfiable(old(arena)) -> is_satisfiable(arena)
    #@ ensures result == 0 and not allows_sr -> \
    #@     forall model. satisfies(model, old(arena)) -> satisfies(model, arena)
    #@ label Entry
    k = 2
    while k + 1 < len(steps):
        #@ invariant k > 0 and is_indexed(arena, first, last)
        #@ invariant is_satisfiable(at(arena, Entry)) -> is_satisfiable(arena)
        #@ invariant not allows_sr -> \
        #@     forall model. satisfies(model, at(arena, Entry)) -> satisfies(model, arena)
        #@ variant len(steps) - k
        if steps[k] <= 0:
            if not delete(arena, first, last, steps[k + 1]):
                return k
            k += 2
            continue
        if k + 5 >= len(steps) or steps[k + 2] < 0 or steps[k + 3] < 0 or steps[k + 4] < 0:
            return k
        start = k + 5 + steps[k + 2]
        end = start + steps[k + 3]
        group = end + steps[k + 3] + steps[k + 4]
        if group >= len(steps):
            return k
        size = deny_all(trail, place, steps, k + 4, start)
        size = propagate(arena, trail, size, place, steps, end + steps[k + 3], group)
        if size >= 0 and (size == 0 or not allows_sr or not is_redundant( \
                arena, first, last, trail, size, place, steps, slot, k + 4, start, end, group)):
            return k
        #@ assert is_satisfiable(arena) -> \
        #@     exists model. satisfies(model, arena) and between(model, steps, k + 4, start)
        if start == k + 5:
            return -1
        if not store(arena, first, last, steps[k + 1], steps, k + 4, start):
            return k
        k += steps[k]
    return 0


# Writes the clauses one after the other, with the first 0 at arena[zero].
def add_clauses(formula: list[int], zero: int, \
        arena: list[int], first: list[int], last: list[int]) -> bool:
    #@ requires is_indexed(arena, first, last)
    #@ ensures result -> is_indexed(arena, first, last)
    #@ ensures result -> forall model. satisfies(model, old(arena)) and \
    #@     satisfies(model, formula) -> satisfies(model, arena)
    #@ label Entry
    i = 0
    if len(formula) == 0 or formula[0] != 0:
        return False
    for j in range(1, len(formula)):
        #@ invariant is_indexed(arena, first, last) and 0 <= i < j and formula[i] == 0
        #@ invariant forall model. satisfies(model, at(arena, Entry)) and \
        #@     satisfies(model, formula) -> satisfies(model, arena)
        if formula[j] == 0:
            #@ assert forall model. satisfies(model, formula) -> between(model, formula, i, j)
            if not store(arena, first, last, zero + i, formula, i, j):
                return False
            i = j
    return True


# Whether the hints show that the live clauses imply the one with these literals.
def follows(literals: list[int], hints: list[int], \
        arena: list[int], trail: list[int], place: list[int]) -> bool:
    #@ ensures result -> forall model. satisfies(model, arena) -> \
    #@     between(model, literals, -1, len(literals))
    size = deny_all(trail, place, literals, -1, len(literals))
    return propagate(arena, trail, size, place, hints, 0, len(hints)) < 0


def lengthen(numbers: list[int], length: int, value: int) -> int:
    #@ ensures len(numbers) == (if length > len(old(numbers)) then length else len(old(numbers)))
    #@ ensures forall n. 0 <= n < len(numbers) -> \
    #@     numbers[n] == (if n < len(old(numbers)) then old(numbers[n]) else value)
    #@ label Entry
    for _k in range(len(numbers), length):
        #@ invariant len(numbers) == _k
        #@ invariant forall n. 0 <= n < len(numbers) -> \
        #@     numbers[n] == (if n < len(at(numbers, Entry)) then at(numbers[n], Entry) else value)
        numbers.append(value)
    return len(numbers)


def make_room(cells: int, variables: int, arena: list[int], first: list[int], last: list[int], \
        trail: list[int], place: list[int], slot: list[int]) -> int:
    #@ requires is_indexed(arena, first, last)
    #@ ensures is_indexed(arena, first, last)
    #@ ensures forall model. satisfies(model, old(arena)) -> satisfies(model, arena)
    #@ label Entry
    lengthen(arena, 1, 0)
    lengthen(arena, cells, 1)
    lengthen(first, variables, 4000000000000000000)
    lengthen(last, variables, 0)
    lengthen(trail, variables, 0)
    lengthen(place, variables, 0)
    lengthen(slot, variables, 0)
    #@ assert forall n. 0 <= n < len(arena) -> arena[n] == \
    #@     (if n < len(at(arena, Entry)) then at(arena[n], Entry) else if n == 0 then 0 else 1)
    #@ assert forall model, a, b. b < len(at(arena, Entry)) and \
    #@     between(model, at(arena, Entry), a, b) -> \
    #@     between(model, arena, a, b)
    return len(arena)


# The theorem. `next_steps` may return any integers, of which the first two ask for room.
def refutes(formula: list[int], variables: int, reader: Reader, arena: list[int], \
        first: list[int], last: list[int], \
        trail: list[int], place: list[int], slot: list[int]) -> bool:
    #@ ensures result -> forall model. not satisfies(model, formula)
    if len(arena) > 0 or len(first) != len(last):
        return False
    #@ assert forall model. satisfies(model, arena)
    make_room(len(formula) + 1, variables, arena, first, last, trail, place, slot)
    if not add_clauses(formula, 0, arena, first, last):
        return False
    outcome = 0
    for _batch in range(4000000000000000000):
        #@ invariant outcome == 0 -> is_indexed(arena, first, last)
        #@ invariant outcome == 0 and is_satisfiable(formula) -> is_satisfiable(arena)
        steps = next_steps(reader, outcome)
        if outcome != 0 or len(steps) < 2:
            return False
        make_room(steps[0], steps[1], arena, first, last, trail, place, slot)
        outcome = apply_steps(steps, True, arena, first, last, trail, place, slot)
        if outcome < 0:
            return True
    return False


def is_model(model: list[int], formula: list[int]) -> bool:
    #@ ensures result -> satisfies(model, formula)
    zero = -1
    true = -1
    for k in range(len(formula)):
        #@ invariant -1 <= true < k and (true >= 0 -> is_true(model, formula[true]))
        #@ invariant forall i. 0 <= i < k and formula[i] == 0 -> i <= zero
        #@ invariant forall i, j. 0 <= i < j < k and formula[i] == 0 and formula[j] == 0 -> \
        #@     between(model, formula, i, j)
        if formula[k] == 0:
            if zero >= 0 and true <= zero:
                return False
            zero = k
        elif holds(model, formula[k]):
            true = k
    return True
# fmt: on


# Part 2, trusted: the formula as integers.

NUMBER = re.compile(rb"0|-?[1-9][0-9]{0,18}")


class RefusalError(Exception):
    """The files do not show what is claimed."""


def require(condition: bool, why: str) -> None:
    if not condition:
        raise RefusalError(why)


def words(numbers: Iterable[int] = ()) -> list[int]:
    """An array, which compiled code can index. It passes for a list, as Why3 knows no other."""
    return cast("list[int]", array("q", numbers))


def integer(token: bytes) -> int:
    require(NUMBER.fullmatch(token) is not None, "expected only integers")
    return int(token)


def tokens_of(line: bytes) -> list[bytes]:
    """A comment has none."""
    require(b"\r" not in line.rstrip(), "it holds a lone carriage return")
    tokens = line.split()
    return [] if tokens and tokens[0].startswith(b"c") else tokens


class Literals(dict[bytes, int]):
    """By token. Each new variable gets the next number, from 2."""

    def __init__(self) -> None:
        super().__init__({b"0": 0})
        self.room = 2  # above every variable
        self.largest = 10**19  # that a token may name

    def __missing__(self, token: bytes) -> int:
        require((var := abs(integer(token))) <= self.largest, "a variable is too large")
        self[b"%d" % var], self[b"%d" % -var] = self.room, -self.room
        self.room += 1
        return self[token]


def read_formula(lines: Iterable[bytes], literals: Literals) -> list[int]:
    """DIMACS CNF with a header that is exact about the clauses and bounds the variables."""
    formula, count, unbounded = [0], None, literals.largest
    for number, line in enumerate(lines, 1):
        try:
            if (tokens := tokens_of(line)) and count is None:
                require(len(tokens) == 4 and tokens[:2] == [b"p", b"cnf"], "expected the header")
                literals.largest, count = integer(tokens[2]), integer(tokens[3])
            elif tokens:
                formula += [literals[token] for token in tokens]
                require(formula[-1] == 0 and tokens.count(b"0") == 1, "expected one 0, at the end")
        except RefusalError as error:
            raise RefusalError(f"formula line {number}: {error}") from None
    require(count == formula.count(0) - 1, "the formula's header is missing or miscounts")
    literals.largest = unbounded
    return words(formula)


def verify(
    formula_lines: Iterable[bytes], proof_lines: Iterable[bytes], is_lsr: bool = False
) -> None:
    """Return if the proof refutes the formula, else raise RefusalError."""
    formula = read_formula(formula_lines, literals := Literals())
    reader = Reader(literals, is_lsr)
    reader.note_clauses(formula, 1)
    reader.source = reader.refutation(proof_lines)
    is_refuted = refutes(
        formula, literals.room, reader, words(), words(), words(), words(), words(), words()
    )
    require(is_refuted, "the proof was not understood")


def verify_either(formula_lines: list[bytes], proof: BinaryIO) -> None:
    """Read the proof as LRAT, and failing that as LSR."""
    if not proof.seekable():
        proof = io.BytesIO(proof.read())
    try:
        verify(formula_lines, proof)
    except RefusalError:
        proof.seek(0)
        verify(formula_lines, proof, is_lsr=True)


def verify_model(formula_lines: Iterable[bytes], model_lines: Iterable[bytes]) -> None:
    """Return if the `v` lines satisfy the formula. A variable that they leave out is false."""
    formula = read_formula(formula_lines, literals := Literals())
    values = (tokens[1:] for tokens in map(tokens_of, model_lines) if tokens[:1] == [b"v"])
    true = {literals[token] for tokens in values for token in tokens}
    require(not any(-lit in true for lit in true if lit), "the model has a literal both ways")
    model = words(var in true for var in range(literals.room))
    require(is_model(model, formula), "the model leaves a clause false")


def main(arguments: list[str]) -> int:
    has_model = arguments[:1] == ["--model"]
    if len(arguments) != 2 + has_model:
        print("usage: python kernel.py [--model] FORMULA.cnf PROOF.lrat", file=sys.stderr)
        return 2
    try:
        with open(arguments[-2], "rb") as formula, open(arguments[-1], "rb") as evidence:
            (verify_model if has_model else verify_either)(list(formula), evidence)
    except OSError as error:
        print(error, file=sys.stderr)
        return 2
    except RefusalError as error:
        print(f"c {error}\ns NOT VERIFIED")
        return 1
    print("s VERIFIED")
    return 0


# Part 3, not trusted: the proof as integers. It only reads the formula, and has no other list.

BATCH = 1 << 15  # integers
NOWHERE = -1  # the place of a clause that is not live, and of a lemma among its own candidates


def next_steps(reader: Reader, outcome: int) -> list[int]:
    reader.require_accepted(outcome)
    return next(reader.source)


def longer(numbers: list[int], length: int, value: int) -> list[int]:
    return words(bytes(numbers)) + words([value]) * max(length - len(numbers), len(numbers) // 2)


class Reader:
    """Turns lines into the steps of `apply_steps`, and chooses a place for each clause."""

    def __init__(self, literals: Literals, is_lsr: bool) -> None:
        self.literals, self.is_lsr = literals, is_lsr
        self.source: Iterator[list[int]] = iter(())
        self.variables = words()  # those of `literals` again, by number, where that is small
        self.places = words()  # of the live clauses, by id
        self.far_places: dict[int, int] = {}  # for ids far above the number of clauses so far
        self.sizes = words()  # by place. After that of a free place comes the next free place
        self.free = words()  # the first free place, by size
        self.top = self.last_id = self.clauses = 0  # `top` is the place of the arena's last 0
        self.empty_clause = NOWHERE  # of the formula
        self.numbers, self.is_deletion = words(), False  # of the present line
        self.steps, self.length = words([0, 0]), 2
        self.lines: dict[int, int] = {}  # by place in the last batch

    def note_clauses(self, formula: list[int], first_id: int) -> int:
        """Returns the place at which `add_clauses` is to write them."""
        start, zero, self.last_id = self.top, 0, first_id - 1
        for close in range(1, len(formula)):
            if formula[close] == 0:
                if close == zero + 1:
                    self.empty_clause = self.top
                self.allot(self.last_id + 1, close - zero - 1, False)
                zero = close
        return start

    def refutation(self, lines: Iterable[bytes]) -> Iterator[list[int]]:
        yield from self.batches(lines)
        require(self.empty_clause != NOWHERE, "every step holds, but none adds the empty clause")
        yield words([0, 0, 7, 0, 0, 0, 1, self.empty_clause, 0])

    def batches(self, lines: Iterable[bytes]) -> Iterator[list[int]]:
        """A line that cannot be read is refused once those before it are checked."""
        self.length, self.lines = 2, {}
        for number, line in enumerate(lines, 1):
            self.lines[self.length] = number
            try:
                self.read_line(line)
            except RefusalError as error:
                yield self.batch()
                raise RefusalError(f"proof line {number}: {error}") from None
            if self.length > BATCH:
                yield self.batch()
                self.length, self.lines = 2, {}
        yield self.batch()

    def batch(self) -> list[int]:
        self.steps[0], self.steps[1] = self.top + 2, self.literals.room
        return words(bytes(self.steps[: self.length]))

    def require_accepted(self, outcome: int) -> None:
        if outcome > 0:
            lemma = (
                "the lemma, by RUP, RAT or SR" if self.steps[outcome + 2] else "the empty clause"
            )
            raise RefusalError(f"proof line {self.lines[outcome]}: the hints do not show {lemma}")

    def place_of(self, clause_id: int) -> int:
        if 0 <= clause_id < len(self.places) and self.places[clause_id] >= 0:
            return self.places[clause_id]
        return self.far_places.get(clause_id, NOWHERE)

    def read_line(self, line: bytes) -> bool:
        """Whether it has a step."""
        if len(self.numbers) <= len(line):
            self.numbers = longer(self.numbers, len(line) + 1, 0)
        count = self.scan(line)
        if count < 0:
            count = self.scan_slowly(line)
        if len(self.steps) < self.length + 3 * count + 10:
            self.steps = longer(self.steps, self.length + 3 * count + 10, 0)
        if count == 0:
            return False
        if count < 2 or self.numbers[count - 1] != 0:
            raise RefusalError("expected a list that ends at its 0")
        return self.read_deletion(count) if self.is_deletion else self.read_lemma(count)

    def scan(self, line: bytes) -> int:
        """How many numbers it has, or -1 unless they are short and parted by single spaces."""
        count, value, digits, sign, self.is_deletion = 0, 0, 0, 1, False
        for byte in line:
            if 48 <= byte <= 57 and digits < 18 and (value > 0 or (digits == 0 and byte > 48)):
                value, digits = 10 * value + (byte - 48), digits + 1
            elif byte in b" \n" and digits > 0:
                self.numbers[count] = sign * value
                count, value, digits, sign = count + 1, 0, 0, 1
            elif byte == 48 and digits == 0 and sign == 1:
                digits = 1
            elif byte == 45 and digits == 0 and sign == 1:
                sign = -1
            elif byte == 100 and count == 1 and digits == 0 and sign == 1 and not self.is_deletion:
                self.is_deletion, sign = True, 0
            elif byte == 32 and sign == 0:
                sign = 1
            else:
                return -1
            if sign == 0 and digits > 0:
                return -1
        self.numbers[count] = sign * value
        return count + (digits > 0) if sign == 1 else -1

    def scan_slowly(self, line: bytes) -> int:
        tokens = tokens_of(line)
        self.is_deletion = tokens[1:2] == [b"d"]
        if self.is_deletion:
            del tokens[1]
        for place, number in enumerate(map(integer, tokens)):
            require(abs(number) < 2**63, "a number is too large")
            self.numbers[place] = number
        return len(tokens)

    def read_deletion(self, count: int) -> bool:
        """`id d ids 0`."""
        for k in range(1, count - 1):
            place = self.place_of(clause_id := self.numbers[k])
            if place < 0:
                raise RefusalError(f"clause {clause_id} is not live")
            if not (self.far_places and self.far_places.pop(clause_id, NOWHERE) >= 0):
                self.places[clause_id] = -1
            if (size := self.sizes[place]) > 0:
                self.sizes[place + 1], self.free[size] = self.free[size], place
                self.steps[self.length], self.steps[self.length + 1] = 0, place + 1
                self.length += 2
        return True

    def read_lemma(self, count: int) -> bool:
        """`id literals 0 hints 0`. One that may need SR goes last, so its variables stay near."""
        if self.numbers[0] <= self.last_id:
            raise RefusalError("ids must increase")
        head, zero, size = self.length, 1, -1
        while self.numbers[zero] != 0:
            if self.is_lsr and size < 0 and zero > 1 and self.numbers[zero] == self.numbers[1]:
                size = zero - 1
            self.steps[head + 4 + zero] = self.literal(self.numbers[zero])
            zero += 1
        if zero == count - 1:
            raise RefusalError("the lemma lacks its 0")
        size = zero - 1 if size < 0 else size
        start = end = head + 5 + size
        if size < zero - 1:
            end = self.put(start, read_witness(list(self.steps[start : head + 4 + zero])))
        elif size > 0:  # RAT makes the first literal true
            pivot, end = self.steps[head + 5], start + 2
            self.steps[start], self.steps[start + 1] = abs(pivot), 1 if pivot > 0 else -1
        hints = 0
        while self.numbers[zero + 1 + hints] > 0:
            self.steps[end + hints] = self.place_of(self.numbers[zero + 1 + hints])
            hints += 1
        last, is_plain = end + hints, hints > 0 and size == zero - 1
        if zero + 2 + hints < count:
            rest, is_plain = list(self.numbers[zero + 1 + hints : count - 1]), False
            last = self.put(last, self.groups(rest, self.numbers[0] if size else 0))
        self.steps[last], self.length = 0, last + 1
        self.steps[head], self.steps[head + 2] = self.length - head, size
        self.steps[head + 3], self.steps[head + 4] = (end - start) // 2, hints
        self.steps[head + 1] = self.allot(self.numbers[0], size, is_plain)
        return True

    def groups(self, numbers: list[int], lemma_id: int) -> list[int]:
        """`-id hints...`, again and again."""
        by_place: dict[int, list[int]] = {}
        hints: list[int] = []
        for number in numbers:
            require(number != 0, "expected one 0 after the hints")
            if number > 0:
                hints.append(self.place_of(number))
            else:
                hints = []
                if self.place_of(-number) != NOWHERE or -number == lemma_id:
                    by_place[self.place_of(-number)] = hints
        return [
            n for place, each in sorted(by_place.items()) for n in (len(each) + 2, place, *each)
        ]

    def put(self, start: int, numbers: list[int]) -> int:
        for number in numbers:
            self.steps[start] = number
            start += 1
        return start

    def literal(self, number: int) -> int:
        var = abs(number)
        if var >= len(self.variables) or self.variables[var] == 0:
            if var > 8 * self.literals.room + BATCH:
                return self.literals[b"%d" % number]
            if var >= len(self.variables):
                self.variables = longer(self.variables, var + 1, 0)
            self.variables[var] = self.literals[b"%d" % var]
        return self.variables[var] if number > 0 else -self.variables[var]

    def allot(self, clause_id: int, size: int, may_reuse: bool) -> int:
        """A place for a new clause."""
        if size >= len(self.free):
            self.free = longer(self.free, size + 1, NOWHERE)
        if may_reuse and self.free[size] >= 0:
            place = self.free[size]
            self.free[size] = self.sizes[place + 1]
        else:
            place, self.top = self.top, self.top + size + 1
            if self.top >= len(self.sizes):
                self.sizes = longer(self.sizes, self.top + 1, 0)
        self.sizes[place], self.last_id, self.clauses = size, clause_id, self.clauses + 1
        if clause_id // 8 > self.clauses + 100_000:
            self.far_places[clause_id] = place
        else:
            if clause_id >= len(self.places):
                self.places = longer(self.places, clause_id + 1, NOWHERE)
            self.places[clause_id] = place
        return place


def cut(numbers: list[int]) -> tuple[list[int], list[int]]:
    """The numbers before the first one comes again, and those from there on."""
    end = numbers.index(numbers[0], 1) if numbers and numbers[0] in numbers[1:] else len(numbers)
    return numbers[:end], numbers[end:]


def read_witness(numbers: list[int]) -> list[int]:
    """`pivot true-literals [pivot variable image ...]` as the variables, then their images."""
    true, rest = cut(numbers)
    require(len(rest[1:]) % 2 == 0, "the witness lacks an image")
    pairs = [*((lit, 1) for lit in true), *zip(rest[1::2], rest[2::2], strict=True)]
    return [abs(lit) for lit, _ in pairs] + [to if lit > 0 else -to for lit, to in pairs]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
