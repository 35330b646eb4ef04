"""`python -m proofsat_fuzz` is the `proofsat-fuzz` command."""

from ._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
