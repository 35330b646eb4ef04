"""Unsound changes to the kernel. Each must leave a goal of its function unproved."""

from typing import NamedTuple


class Fault(NamedTuple):
    name: str
    function: str
    old: str
    new: str


FAULTS = [
    Fault(
        "RUP: a stale literal counts as false", "is_false", " and i < size", " and i < len(trail)"
    ),
    Fault("RUP: a clause with two open literals is a unit", "unit_of", "unit != 0:", "False:"),
    Fault("RUP: a hint may begin within a clause", "unit_of", " or arena[zero] != 0", ""),
    Fault("RUP: a unit has the wrong sign", "propagate", "0 - unit)", "unit)"),
    Fault("RUP: a repeated literal is a tautology", "deny", "place, 0 - lit)", "place, lit)"),
    Fault("RAT: a candidate needs no conflict", "image_follows", "return now < 0", "return True"),
    Fault("RAT: a candidate is passed over", "images_follow", "k = j\n", "k = j + 2\n"),
    Fault("RAT: the last candidate is missed", "is_redundant", "last[var] + 1", "last[var]"),
    Fault("RAT: a literal is not indexed", "write", "last[var] = k if k >", "last[var] = k if k <"),
    Fault("SR: an image loses its sign", "image_of", "else 0 - steps", "else steps"),
    Fault(
        "SR: the lemma's image is not shown",
        "is_redundant",
        "if not image_f",
        "if False and image_f",
    ),
    Fault("SR: it is taken where only RUP may be", "apply_steps", " or not allows_sr", ""),
    Fault("deletion: it leaves a shorter clause", "delete", "arena[k] = 1", "arena[k] = -1"),
    Fault("a lemma cuts another in two", "store", " and arena[close + 1] != 1", " and False"),
    Fault(
        "a unit is taken for the empty clause", "apply_steps", "start == k + 5", "start == k + 6"
    ),
    Fault("a refused step is forgotten", "refutes", "outcome != 0 or ", ""),
    Fault("a model needs no true literal", "is_model", "true <= zero", "true < -1"),
]
