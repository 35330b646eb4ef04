"""`python -m proofsat_checker FORMULA PROOF`, which is `proofsat check` without the solver."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], "python -m proofsat_checker"))
