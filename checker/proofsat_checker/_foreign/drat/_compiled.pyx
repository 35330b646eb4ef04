include "proofsat_checker/_base/base.pxi"

ctypedef int Lit
ctypedef int Ref

include "proofsat_checker/_inference/literals.py"
include "proofsat_checker/_inference/substitution.py"
include "clauses.py"
include "lookup.py"
include "lists.py"
include "occurrences.py"
include "watches.py"
include "propagate.py"
include "trim.py"
include "root.py"
include "witnesses.py"
include "twins.py"
include "images.py"
include "redundancy.py"
include "passes.py"
include "elaborate.py"
