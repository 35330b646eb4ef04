# The engine as one translation unit, so that C inlines across its files.

from libc.math cimport log10, sqrt

include "proofsat_checker/_base/base.pxi"

# kinds.py says the same for mypy and CPython.
# Var, Lit and ClauseRef are stored in 32 bits. As locals they are wide, which suits an index.
ctypedef long long Var
ctypedef long long Lit
ctypedef long long ClauseRef
ctypedef long long ClauseId
ctypedef long long Watch
ctypedef int Outcome

# The parts of the state
include "literals.py"
include "settings.py"
include "counters.py"
include "random.py"
include "host.py"
include "variables.py"
include "arena.py"
include "watches.py"
include "trail.py"
include "proof.py"
include "inbox.py"
include "heap.py"
include "queue.py"
include "phases.py"
include "analysis.py"
include "flags.py"
include "extension.py"
include "schedule.py"
include "state.py"

# The search
include "clauses.py"
include "propagate.py"
include "backtrack.py"
include "justify.py"
include "minimize.py"
include "shrink.py"
include "bump.py"
include "tiers.py"
include "chrono.py"
include "otfs.py"
include "learn.py"
include "assume.py"
include "decide.py"
include "restart.py"
include "collect.py"
include "reduce.py"
include "lucky.py"
include "walk.py"
include "rephase.py"
include "mode.py"
include "restore.py"
include "load.py"
include "release.py"
include "selfcheck.py"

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

include "search.py"
include "split.py"
include "share.py"

# What Python calls
include "engine.py"
include "merge.py"
