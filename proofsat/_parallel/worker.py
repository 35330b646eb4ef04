"""What runs on a worker: a session for each thread, which lasts as long as its run."""

import threading
import uuid

from proofsat_checker._interface import Notary, Sealed

from .._engine import Engine, Keeper
from .messages import Part, Task
from .proof_sinks import CheckingSink, ForwardingSink, ProofSink
from .session import Session

_FORMULAS_KEPT = 2
_ONLY_MODES = (None, None, "focused", "stable", "focused")  # by a task's serial number, in turn

formulas: dict[str, bytes] = {}  # by key, the latest last
_local = threading.local()


def remember(key: str, literals: bytes) -> None:
    formulas[key] = literals
    for old in list(formulas)[:-_FORMULAS_KEPT]:
        formulas.pop(old, None)


def work(task: Task, formula: bytes | None) -> list[Part] | None:
    """Returns None if this worker needs to be sent the formula."""
    known: tuple[str, Session] | None = getattr(_local, "session", None)
    _local.session = None  # one that fails is not used again
    if known is None or known[0] != task.run_key:
        formula = formulas.get(task.terms.formula_key) if formula is None else formula
        if formula is None:
            return None
        remember(task.terms.formula_key, formula)
        known = task.run_key, new_session(task, formula)
    parts = known[1].attempt(task)
    _local.session = known
    return parts


def new_session(task: Task, formula: bytes) -> Session:
    terms = task.terms
    engine = Engine(_varied(terms.options, task.serial), terms.log_proof)
    first_id = engine.add_clauses(formula)
    sink: ProofSink
    if terms.key:
        notary = Notary(terms.key)
        notary.admit(Sealed(formula, terms.seal), first_id)
        sink = CheckingSink(notary)
    else:
        sink = ForwardingSink(Keeper(terms.options["_garbage_room"]))
    return Session(uuid.uuid4().hex, engine, sink)


def _varied(options: dict[str, int], serial: int) -> dict[str, int]:
    """Workers begin with different tasks, and so with different seeds, phases and modes."""
    varied = {"seed": (options["seed"] + serial) % 2**62, "phase": options["phase"] ^ serial & 1}
    mode = _ONLY_MODES[serial % len(_ONLY_MODES)]
    if mode and options[mode]:
        varied |= {"stable": mode == "stable", "focused": mode == "focused"}
    return options | varied
