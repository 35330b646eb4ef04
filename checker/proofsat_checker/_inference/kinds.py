"""The C types of _compiled.pyx, as mypy and CPython see them."""

from typing import TypeAlias

Lit: TypeAlias = int  # twice a dense variable number, plus 1 if negated; `lit ^ 1` negates
Ref: TypeAlias = int  # where a clause's literals start in its arena; 0 is no clause
