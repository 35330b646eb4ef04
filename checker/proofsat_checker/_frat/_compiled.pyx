include "proofsat_checker/_base/base.pxi"

include "proofsat_checker/_lidrup/inputs.py"

include "segments.py"
include "reader.py"
