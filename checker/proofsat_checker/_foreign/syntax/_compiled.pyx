include "proofsat_checker/_base/base.pxi"

include "grammar.py"
include "reader.py"
include "renumber.py"
include "writer.py"
