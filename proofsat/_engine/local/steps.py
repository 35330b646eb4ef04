"""One step of local search: the best flip, or else a change of weights that opens one.

There are two ways to change them, and each solves families that the other does not. *Growing* adds
to each false clause, and lets a variable flip back only once it was stirred (Cai and Su, "Local
Search for Boolean Satisfiability with Configuration Checking and Subscore"). *Transferring* moves
weight to each false clause from its heaviest true neighbour (Chowdhury, Codel and Heule, "TaSSAT").
"""

import cython
from cython import cfunc, declare, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.kinds import Var
    from ..state.literals import var_of
    from ..state.random import Random
    from .landscape import Landscape


PORTION = declare(Int, 200)  # each clause's weight before any transfer
HEAVIEST_MEAN = declare(Int, 50)  # of growing weights; then all are drawn towards it
SAMPLE = declare(Int, 32)


@cfunc
@nogil
@exceptval(check=False)
def best_gainer(land: Landscape, random: Random, enough: Long) -> Var:
    """If there is one. Unless it was stirred, it must gain more than `enough`."""
    best: Var = 0
    is_sampled: Flag = land.gainers.size > 2 * SAMPLE
    index: Long = land.gainers.size
    for _ in range(SAMPLE if is_sampled else land.gainers.size):
        index = random.below(land.gainers.size) if is_sampled else index - 1
        var: Var = land.gainers.at[index]
        gain = land.gains.at[var]
        land.work += 3
        if gain <= 0:
            land.drop_gainer(index)
        elif gain >= land.gains.at[best] and (gain > enough or land.is_stirred.at[var]):
            is_older: Flag = land.flipped_at.at[var] < land.flipped_at.at[best]
            best = var if is_older or gain > land.gains.at[best] else best
    return best


@cfunc
@nogil
@exceptval(check=False)
def flip_oldest(land: Landscape, random: Random) -> Void:
    """Of the variables of some false clause."""
    clause = land.false_clauses.at[random.below(land.false_clauses.size)]
    oldest: Var = var_of(land.lits.at[land.starts.at[clause]])
    for i in range(land.starts.at[clause] + 1, land.starts.at[clause + 1]):
        var: Var = var_of(land.lits.at[i])
        oldest = var if land.flipped_at.at[var] < land.flipped_at.at[oldest] else oldest
    land.flip(oldest)


@cfunc
@nogil
@exceptval(check=False)
def reweigh(land: Landscape, tenths_kept: Long, added: Int) -> Long:
    """Returns the weight of all clauses."""
    total: Long = 0
    for clause in range(land.clause_count()):
        weight: Int = tenths_kept * land.weight(clause) // 10 + added
        land.add_weight(clause, weight - land.weight(clause))
        total += weight
    return total


@cfunc
@inline
@nogil
@exceptval(check=False)
def step_by_growing(land: Landscape, random: Random, total: Long) -> Long:
    """Takes and returns the weight of all clauses."""
    var = best_gainer(land, random, total // land.clause_count())
    if var != 0:
        land.flip(var)
        return total
    for i in range(land.false_clauses.size):
        land.add_weight(land.false_clauses.at[i], 1)
    total += land.false_clauses.size
    if total > HEAVIEST_MEAN * land.clause_count():
        total = reweigh(land, 3, 7 * HEAVIEST_MEAN // 10)
    flip_oldest(land, random)
    return total


@cfunc
@inline
@nogil
@exceptval(check=False)
def step_by_transfer(land: Landscape, random: Random) -> Void:
    var = best_gainer(land, random, 0)
    if var != 0:
        land.flip(var)
    elif land.gainers.size == 0:  # else the sample has missed
        for i in range(land.false_clauses.size):
            clause = land.false_clauses.at[i]
            donor = heaviest_neighbour(land, clause) if random.below(10) > 0 else -1
            donor = donor if donor >= 0 else any_donor(land, random)
            if donor < 0:
                flip_oldest(land, random)
                break
            weight: Long = land.weight(donor)
            gift: Int = weight if weight == PORTION else (3 * weight + 7 * PORTION) // 40
            land.add_weight(donor, -gift)
            land.add_weight(clause, gift)


@cfunc
@nogil
@exceptval(check=False)
def heaviest_neighbour(land: Landscape, clause: Long) -> Long:
    """A true clause that shares a literal with this one and has at least its portion, or -1."""
    best: Long = -1
    most: Int = PORTION - 1
    uses, use_starts = land.uses.at, land.use_starts.at
    for i in range(land.starts.at[clause], land.starts.at[clause + 1]):
        lit = land.lits.at[i]
        land.work += 4 + use_starts[lit + 1] - use_starts[lit]
        for k in range(use_starts[lit], use_starts[lit + 1]):
            if land.weight(uses[k]) > most and land.is_true(uses[k]):
                best = uses[k]
                most = land.weight(best)
    return best


@cfunc
@nogil
@exceptval(check=False)
def any_donor(land: Landscape, random: Random) -> Long:
    """A true clause that has at least its portion, or -1 if a sample shows none."""
    for _ in range(SAMPLE):
        clause = random.below(land.clause_count())
        land.work += 4
        if land.is_true(clause) and land.weight(clause) >= PORTION:
            return clause
    return -1
