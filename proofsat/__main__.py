"""`python -m proofsat` is the `proofsat` command."""

from ._cli.main import main

raise SystemExit(main())
