include "proofsat_checker/_base/base.pxi"

ctypedef object SupportsIndex

include "packed.py"
include "pack.py"
include "scan.py"
include "render.py"
include "assignment.py"
include "witnesses.py"
include "model.py"
