"""Any DIMACS solver as the subject: running its command and reading what it prints."""

import re
import shlex
import tempfile
from collections import Counter
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from proofsat import Formula, Status
from proofsat_checker._interface import write_dimacs

from ._case import Case
from ._faults import FaultError, FuzzError
from ._process import Finished, describe_exit, run_program
from ._subjects import Claim

_COMPETITION = {"SATISFIABLE": Status.SAT, "UNSATISFIABLE": Status.UNSAT, "UNKNOWN": Status.UNKNOWN}
_MINISAT = _COMPETITION | {"INDETERMINATE": Status.UNKNOWN}
_PLACEHOLDERS = ("cnf", "proof", "model")


class ExternalSolver:
    """`command` is split as a shell would, and `{cnf}`, `{proof}` and `{model}` become paths."""

    def __init__(self, command: str, timeout: float) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise FuzzError(f"cannot split the solver's command: {error}") from error
        if not self._words:
            raise FuzzError("the solver's command is empty")
        _refuse_near_misses(command)
        self._last_words = [] if "{cnf}" in command else ["{cnf}"]
        self.timeout = timeout
        self._writes_proof = "{proof}" in command
        self._has_shown: dict[tuple[str, ...], bool] = {}  # a model, by the words that were added
        self._shows_models([])  # so that a command that cannot run is refused at once

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        claim = self._run(case)
        if claim.status is Status.SAT and claim.model is None and self._shows_models(case.words):
            raise FaultError("malformed-output", "a SAT answer without a model")
        return claim

    def _shows_models(self, words: list[str]) -> bool:
        key = tuple(words)
        if key not in self._has_shown:
            self._has_shown[key] = False
            with suppress(FaultError):
                self._has_shown[key] = self._run(Case([[1]], words=words)).model is not None
        return self._has_shown[key]

    def _run(self, case: Case) -> Claim:
        with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
            paths = {name: Path(folder, f"case.{name}") for name in _PLACEHOLDERS}
            with paths["cnf"].open("wb") as file:
                write_dimacs(Formula(case.clauses), file)
            words = [
                re.sub(r"\{(cnf|proof|model)\}", lambda match: str(paths[match[1]]), word)
                for word in (*self._words, *case.words, *self._last_words)
            ]
            finished = run_program(words, self.timeout)
            status = _read_status(finished)
            model = _read_model(finished.output, paths["model"]) if status is Status.SAT else None
            return Claim(status, model, _contents(paths["proof"]) if self._writes_proof else None)


def _refuse_near_misses(command: str) -> None:
    """Braces may be meant for a shell or for awk, so only what is like a placeholder is refused."""
    for match in re.finditer(r"(?<!\$)\{ *(\w+) *\}?|(?<![\w{])(\w+)\}", command):
        name, is_closed = (match[1] or match[2]).lower(), match[1] and match[0].endswith("}")
        meant = get_close_matches(name, _PLACEHOLDERS, 1, 0.65 if is_closed else 1)
        if meant and match[0] != f"{{{meant[0]}}}":
            raise FuzzError(f"{match[0].strip()} is no placeholder; did you mean {{{meant[0]}}}?")


def _contents(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _read_status(finished: Finished) -> Status:
    """From the `s` line or, if there is none, from the bare word that MiniSat prints."""
    last_words = (finished.errors.strip() or finished.output.strip())[-300:]
    if finished.exit_status not in (0, 10, 20):
        raise FaultError("crash", describe_exit(finished.exit_status), last_words)
    lines = [line.split() for line in finished.output.splitlines()]
    said = [_COMPETITION.get(" ".join(words[1:])) for words in lines if words[:1] == ["s"]]
    said = said or [
        _MINISAT[words[0]] for words in lines if len(words) == 1 and words[0] in _MINISAT
    ]
    if len(said) != 1 or said[0] is None:
        raise FaultError("malformed-output", "not exactly one valid status line", last_words)
    if finished.exit_status not in (0, said[0].value):
        raise FaultError("malformed-output", "the exit status contradicts the status line")
    return said[0]


def _read_model(output: str, result_file: Path) -> list[int] | None:
    """From the `v` lines, or from a result file as MiniSat writes it: a word, then literals."""
    result = _contents(result_file).decode(errors="replace")
    lines = [line.split() for line in (output + "\n" + result).splitlines()]
    values = [words[1:] for words in lines if words[:1] == ["v"]]
    if not values and not result:
        return None
    words = [word for line in values for word in line] if values else result.split()[1:]
    if not all(re.fullmatch(r"[-+]?[0-9]{1,10}", word) for word in words):
        raise FaultError("malformed-output", "the model holds something that is not a literal")
    numbers = list(map(int, words))
    if numbers[-1:] != [0] or 0 in numbers[:-1]:
        raise FaultError("malformed-output", "the model is not ended by exactly one 0")
    return numbers[:-1]
