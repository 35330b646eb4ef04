include "proofsat_checker/_base/base.pxi"

include "groups.py"
include "rotate.py"
