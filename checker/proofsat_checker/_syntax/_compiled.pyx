include "proofsat_checker/_base/base.pxi"

include "grammar.py"
include "reader.py"
include "writer.py"
