"""Any DIMACS solver as the subject: running its command and reading what it prints."""

import re
import shlex
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

from proofsat import Formula, Status
from proofsat_checker._interface import write_dimacs

from ._case import Case
from ._faults import FaultError, FuzzError
from ._process import Finished, describe_exit, run_program
from ._subjects import Claim

_COMPETITION = {"SATISFIABLE": Status.SAT, "UNSATISFIABLE": Status.UNSAT, "UNKNOWN": Status.UNKNOWN}
_MINISAT = _COMPETITION | {"INDETERMINATE": Status.UNKNOWN}


class Outside:
    """`command` is split as a shell would, and `{cnf}`, `{proof}` and `{model}` become paths."""

    def __init__(self, command: str, timeout: float) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise FuzzError(f"cannot split the solver's command: {error}") from error
        if not self._words:
            raise FuzzError("the solver's command is empty")
        if "{cnf}" not in command:
            self._words.append("{cnf}")
        self.timeout = timeout
        self._writes_proof = "{proof}" in command
        self._shows_models = False
        with suppress(FaultError):  # the campaign will report it
            self._shows_models = self.answer(Case([[1]]), Counter()).model is not None

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
            paths = {name: Path(folder, f"case.{name}") for name in ("cnf", "proof", "model")}
            with paths["cnf"].open("wb") as file:
                write_dimacs(Formula(case.clauses), file)
            words = [
                re.sub(r"\{(cnf|proof|model)\}", lambda match: str(paths[match[1]]), word)
                for word in self._words
            ]
            finished = run_program(words, self.timeout)
            status = _read_status(finished)
            model = _read_model(finished.output, paths["model"]) if status is Status.SAT else None
            if status is Status.SAT and model is None and self._shows_models:
                raise FaultError("malformed-output", "a SAT answer without a model")
            return Claim(status, model, _contents(paths["proof"]) if self._writes_proof else None)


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
