include "proofsat_checker/_base/base.pxi"

ctypedef int Var
ctypedef int Lit

include "proofsat/_engine/state/literals.py"
include "proofsat/_engine/state/heap.py"
include "rows.py"
include "trail.py"
include "total.py"
include "state.py"
include "propagate.py"
include "derive.py"
include "learn.py"
include "reduce.py"
include "search.py"
include "cuts.py"
include "relaxation.py"
include "engine.py"
