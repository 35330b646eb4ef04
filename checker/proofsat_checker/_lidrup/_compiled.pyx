include "proofsat_checker/_base/base.pxi"

ctypedef int Lit
ctypedef int Ref

include "proofsat_checker/_proof/literals.py"
include "proofsat_checker/_proof/index.py"
include "proofsat_checker/_proof/store.py"
include "proofsat_checker/_proof/holders.py"
include "proofsat_checker/_proof/substitution.py"
include "proofsat_checker/_proof/account.py"
include "proofsat_checker/_proof/step.py"
include "proofsat_checker/_proof/deduction.py"
include "proofsat_checker/_proof/redundancy.py"
include "proofsat_checker/_proof/hints.py"

include "lines.py"
include "inputs.py"
include "clauses.py"
