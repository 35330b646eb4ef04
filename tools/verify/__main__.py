"""python -m tools.verify. It exits with 0 only if all three parts go as they should."""

import re
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from .faults import FAULTS, Fault
from .source import KERNEL, SourceError, functions
from .why3 import Why3Error, configure, goals

Trial = Callable[[], tuple[bool, str]]
_YES = re.compile(r"( +)return (True|-1|0|unit|now < 0|propagate.*)\n")


def prove(config: list[str], text: str) -> tuple[bool, str]:
    """In one run, so that no goal can fall between the parts."""
    found = list(goals(config, text))
    if unproved := [goal for goal in found if not goal.is_proved]:
        return False, "; ".join(f"line {line}: {kind}: {said}" for line, kind, said in unproved)
    return True, f"all {len(found)} goals are proved"


def break_it(config: list[str], text: str, fault: Fault) -> tuple[bool, str]:
    lines, span = text.splitlines(keepends=True), functions(text)[fault.function]
    places = [n - 1 for n in span if fault.old in lines[n - 1] and "#@" not in lines[n - 1]]
    if len(places) != 1:
        return False, f"{fault.name}: {len(places)} lines of {fault.function} have {fault.old!r}"
    lines[places[0]] = lines[places[0]].replace(fault.old, fault.new)
    for goal in goals(config, "".join(lines), span):
        if not goal.is_proved and "bounds" not in goal.kind:  # an IndexError would be no yes
            return True, f"{fault.name}: fails at line {goal.line}"
    return False, f"{fault.name}: it is proved all the same"


def claim_false(config: list[str], text: str, place: int, indent: str) -> tuple[bool, str]:
    """If that were proved, the exit could not be reached, or the contracts would clash."""
    lines = text.splitlines(keepends=True)
    lines.insert(place, f"{indent}#@ assert 0 == 1\n")
    is_refused = any(not goal.is_proved for goal in goals(config, "".join(lines), [place + 1]))
    return is_refused, f"0 == 1 before line {place + 1}: {'fails' if is_refused else 'is proved'}"


def trials(config: list[str], text: str) -> Iterator[Trial]:
    yield partial(prove, config, text)
    yield from (partial(break_it, config, text, fault) for fault in FAULTS)
    lines = text.splitlines(keepends=True)
    for span in functions(text).values():
        for place in range(span.start, span.stop - 1):
            if exit_ := _YES.fullmatch(lines[place]):
                yield partial(claim_false, config, text, place, exit_[1])


def main() -> int:
    is_all_well = True
    with TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        try:
            planned = list(trials(configure(Path(folder)), KERNEL.read_text()))
            for is_well, said in pool.map(lambda trial: trial(), planned):
                print("ok    " if is_well else "FAILED", said, flush=True)
                is_all_well &= is_well
        except (SourceError, Why3Error) as error:
            pool.shutdown(cancel_futures=True)
            sys.exit(str(error))
    return 0 if is_all_well else 1


if __name__ == "__main__":
    sys.exit(main())
