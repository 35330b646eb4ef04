include "proofsat_checker/_base/base.pxi"

include "proofsat_checker/_foreign/lidrup/inputs.py"

include "segments.py"
include "reader.py"
