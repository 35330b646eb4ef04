# The engine as one translation unit, so that C inlines across its files.

from libc.math cimport log10, sqrt

include "proofsat_checker/_base/base.pxi"

# kinds.py says the same for mypy and CPython.
ctypedef int Var
ctypedef int Lit
ctypedef int ClauseRef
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
include "schedule.py"
include "state.py"

# The search
include "clauses.py"
include "propagate.py"
include "backtrack.py"
include "justify.py"
include "minimize.py"
include "bump.py"
include "tiers.py"
include "learn.py"
include "assume.py"
include "decide.py"
include "restart.py"
include "collect.py"
include "reduce.py"
include "rephase.py"
include "mode.py"
include "load.py"
include "release.py"
include "selfcheck.py"
include "search.py"

# What Python calls
include "engine.py"
include "encode.py"
