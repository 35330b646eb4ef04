include "proofsat_checker/_base/base.pxi"

include "rotate.py"
