# The engine as one translation unit, so that C inlines across its files.

from libc.math cimport log10, sqrt

include "proofsat_checker/_base/base.pxi"

# state/kinds.py says the same for mypy and CPython.
cdef extern from *:
    int lowest_bit "__builtin_ctzll"(unsigned long long) noexcept nogil

# Var, Lit and ClauseRef are stored in 32 bits. As locals they are wide, which suits an index.
ctypedef long long Var
ctypedef long long Lit
ctypedef long long ClauseRef
ctypedef long long ClauseId
ctypedef long long Watch
ctypedef int Outcome

# The parts of the state
include "state/literals.py"
include "state/settings.py"
include "state/counters.py"
include "state/random.py"
include "state/hashing.py"
include "state/host.py"
include "state/variables.py"
include "state/arena.py"
include "state/watches.py"
include "state/trail.py"
include "state/proof.py"
include "state/inbox.py"
include "state/heap.py"
include "state/buckets.py"
include "state/queue.py"
include "state/phases.py"
include "state/analysis.py"
include "state/flags.py"
include "state/extension.py"
include "state/schedule.py"
include "state/state.py"

# The search
include "search/clauses.py"
include "search/propagate.py"
include "search/backtrack.py"
include "search/justify.py"
include "search/retrace.py"
include "search/minimize.py"
include "search/shrink.py"
include "search/bump.py"
include "search/tiers.py"
include "search/chrono.py"
include "search/otfs.py"
include "search/learn.py"
include "search/assume.py"
include "search/decide.py"
include "search/restart.py"
include "search/collect.py"
include "search/reduce.py"
include "search/lucky.py"
include "search/walk.py"
include "search/rephase.py"
include "search/mode.py"
include "search/restore.py"
include "search/load.py"
include "search/release.py"
include "search/selfcheck.py"

# Simplification
include "simplify/substitute.py"
include "simplify/probe.py"
include "simplify/transitive.py"
include "simplify/vivify.py"
include "simplify/subsume.py"
include "simplify/definitions.py"
include "simplify/eliminate.py"
include "simplify/gates.py"
include "simplify/prove.py"
include "simplify/congruence.py"
include "simplify/window.py"
include "simplify/partition.py"
include "simplify/sweep.py"
include "simplify/factor.py"
include "simplify/compact.py"
include "simplify/rounds.py"

include "cdcl.py"
include "search/block.py"
include "search/split.py"
include "search/share.py"

# Structure
include "structure/rows.py"
include "structure/residue.py"
include "structure/xors.py"
include "structure/matrix.py"
include "structure/cliques.py"
include "structure/fractional.py"
include "structure/diagram.py"
include "structure/premise.py"
include "structure/sums.py"

# Local search
include "local/landscape.py"
include "local/steps.py"
include "local/climber.py"

# Symmetry
include "symmetry/held.py"
include "symmetry/regularity.py"
include "symmetry/incidence.py"
include "symmetry/colouring.py"
include "symmetry/automorphism.py"
include "symmetry/dominance.py"

# What Python calls
include "engine.py"
include "merging/steps.py"
include "merging/renumber.py"
include "merging/keep.py"
include "merging/trim.py"
include "structure/extractor.py"
include "structure/equations.py"
include "structure/gauss.py"
include "symmetry/breaker.py"
