"""`python -m proofsat_checker FORMULA PROOF`, which is `proofsat check` without the solver."""

import sys

from ._front.cli import check_command

if __name__ == "__main__":
    sys.exit(check_command(sys.argv[1:], "python -m proofsat_checker"))
