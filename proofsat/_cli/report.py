"""The forms in which a result is printed."""

from array import array
from collections.abc import Iterator

from proofsat_checker._interface import Result, Stats, Status, render, status_line

MOST_UNUSED = 1_000_000
_LINE_WIDTH = 76


def stats_lines(stats: Stats) -> Iterator[str]:
    for name, count in vars(stats).items():
        shown = f"{count:.2f}" if isinstance(count, float) else count
        yield f"c {name.replace('_', ' ') + ':':<22}{shown:>14}"


def comment_lines(result: Result, confirm_bars_sr: bool) -> Iterator[str]:
    if result.failed:
        yield "c failed assumptions: " + " ".join(map(str, result.failed))
    if steps := getattr(result.stats, "symmetry_steps", 0):
        yield f"c symmetry broken by {steps} clauses"
    if getattr(result.stats, "symmetry_unused", 0):
        remedy = "without --confirm, " * confirm_bars_sr + "a DSR or LSR proof, or none,"
        yield f"c the formula has symmetry: {remedy} may be much quicker"
    for technique in ("counting", "parity", "symmetry"):
        if getattr(result.stats, f"refuted_by_{technique}", 0):
            yield f"c refuted by {technique} reasoning"
    yield f"c {_what_was_checked(result)}"
    for name in result.confirmed_by:
        yield f"c confirmed: {name} accepted the refutation too"


def assignment_lines(result: Result, with_model: bool) -> Iterator[str]:
    yield f"RESULT: {result.status.name}"
    if result.status is Status.SAT and with_model:
        values = (f"{abs(lit)}={int(lit > 0)}" for lit in array("i", padded_model(result)))
        yield " ".join(["ASSIGNMENT:", *values])


def competition_lines(result: Result, with_model: bool) -> Iterator[str]:
    yield status_line(result.status)
    if result.status is Status.SAT and with_model:
        yield from value_lines(padded_model(result))


def json_line(result: Result, with_model: bool) -> str:
    import json

    return json.dumps(
        {
            "status": result.status.name,
            "certified": result.certified,
            "model": result.model if with_model else None,
            "failed": result.failed,
            "stats": result.stats.as_dict(),
            **({"confirmed_by": result.confirmed_by} if result.confirmed_by else {}),
        }
    )


def _what_was_checked(result: Result) -> str:
    if result.status is Status.SAT:
        return "certified: the model was checked against every original clause"
    if result.status is Status.UNKNOWN:
        return "no answer: stopped by a limit or a signal"
    if result.certified:
        return "certified: the refutation was checked step by step against the original clauses"
    return "not certified: the refutation was not checked (--no-certify)"


def padded_model(result: Result) -> bytes:
    """The model with the header's unused variables as false, unless they are too many."""
    model = array("i", result._answer.model)
    declared = result._declared_vars
    if len(model) >= declared and (declared == 0 or abs(model[declared - 1]) == declared):
        return model.tobytes()
    beyond = [lit for lit in model if abs(lit) > declared]
    within = model[: len(model) - len(beyond)]
    if declared - len(within) > MOST_UNUSED:
        return model.tobytes()
    padded = array("i", range(-1, -declared - 1, -1))
    for lit in within:
        padded[abs(lit) - 1] = lit
    padded.extend(beyond)
    return padded.tobytes()


def value_lines(numbers: bytes) -> Iterator[str]:
    """`v` lines of packed numbers, the last ended by 0."""
    text = render(numbers + bytes(4)).decode().rstrip() + " "
    start = 0
    while start < len(text):
        end = text.rindex(" ", start, start + _LINE_WIDTH)
        yield "v " + text[start:end]
        start = end + 1
