include "proofsat_checker/_base/base.pxi"

ctypedef int Var
ctypedef int Lit

include "proofsat/_engine/state/literals.py"
include "proofsat/_engine/state/random.py"
include "walk.py"
include "climb.py"
