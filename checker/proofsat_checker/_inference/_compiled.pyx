include "proofsat_checker/_base/base.pxi"

ctypedef int Lit
ctypedef int Ref

include "literals.py"
include "index.py"
include "store.py"
include "holders.py"
include "substitution.py"
include "account.py"
include "step.py"
include "deduction.py"
include "redundancy.py"
include "hints.py"
include "cuts.py"
