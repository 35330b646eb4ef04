include "proofsat_checker/_base/base.pxi"

ctypedef int Lit
ctypedef int Ref

include "proofsat_checker/_inference/literals.py"
include "proofsat_checker/_inference/index.py"
include "proofsat_checker/_inference/store.py"
include "proofsat_checker/_inference/holders.py"
include "proofsat_checker/_inference/substitution.py"
include "proofsat_checker/_inference/account.py"
include "proofsat_checker/_inference/step.py"
include "proofsat_checker/_inference/deduction.py"
include "proofsat_checker/_inference/redundancy.py"
include "proofsat_checker/_inference/hints.py"

include "lines.py"
include "inputs.py"
include "clauses.py"
