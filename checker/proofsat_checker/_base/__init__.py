"""Containers and C type names for every compiled unit. There is no reasoning code here.

A unit is a folder of typed `.py` files that its `_compiled.pyx` includes into one C file. The
same files run under plain CPython, with bounds checks, when `PROOFSAT_INTERPRETED=1` is set.
"""

import os

INTERPRETED = os.environ.get("PROOFSAT_INTERPRETED", "") not in ("", "0")
