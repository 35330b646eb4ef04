include "proofsat_checker/_base/base.pxi"

include "assignment.py"
include "repair.py"
include "rotate.py"
