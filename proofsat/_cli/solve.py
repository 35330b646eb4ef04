"""`proofsat solve`."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from proofsat_checker._interface import Document, OpbFile, Result, Status, pack_literals

from .._arguments.limits import Limits
from .._arguments.options import PUBLIC_OPTIONS, resolve_options
from .._arguments.sources import load_document
from .._errors import OptionError
from .._solve import choose_parallel, choose_reference
from .._solving.job import Job, choose_second, run_job
from .._writing.output import refuse_same_file
from .._writing.proof_file import PROOF_FORMATS, refuse_formula
from .._writing.replacing import refuse_to_replace
from .assume import bind_assumptions, named_literals
from .peer_flags import add_peer_flags, proof_format_of, spell_out
from .report import assignment_lines, comment_lines, competition_lines, json_line, stats_lines
from .running import (
    EXIT_STATUSES,
    add_timeout,
    ending_on_signals,
    is_input_typed,
    run_reporting_errors,
)

_DIALECTS = ("icnf", "opb")
_FIT_FOR_ALL = ("--all", "--stats", "--central-check")


def main(argv: Sequence[str]) -> int:
    parser = make_parser()
    arguments = parser.parse_intermixed_args(spell_out(bind_assumptions(argv)))
    if arguments.file is None:
        if is_input_typed():
            parser.error("give a FILE, or pipe a formula in")
        arguments.file = "-"
    if arguments.proof is not None and arguments.proof_path is not None:
        parser.error("give the proof once: as PROOF or with --proof")
    if arguments.proof is None:
        arguments.proof = arguments.proof_path
    if arguments.proof is None and arguments.proof_format is not None:
        parser.error("--proof-format needs a proof: add --proof PATH")
    if arguments.all and (unfit := [f for f in _special(arguments) if f not in _FIT_FOR_ALL]):
        parser.error(f"--all does not go with {' or '.join(unfit)}")
    return run_reporting_errors(lambda: _solve(arguments))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="proofsat solve",
        usage="%(prog)s [FILE [PROOF]] [options]",
        description="Solve a DIMACS or OPB formula and check the answer.",
        epilog=EXIT_STATUSES,
        allow_abbrev=False,
        formatter_class=partial(argparse.HelpFormatter, width=100),  # measuring it costs 3 ms
    )
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        nargs="?",
        help="CNF, iCNF or OPB, compressed or not; - or none is standard input",
    )
    add(
        "proof_path", metavar="PROOF", nargs="?", help="as --proof PROOF, but replaces only a proof"
    )
    add("--proof", metavar="PATH", help="write the proof there; - is standard output")
    add("--proof-format", choices=PROOF_FORMATS, help="by default from the suffix, else drat")
    add(
        "--assume",
        metavar="LITS",
        action="append",
        default=[],
        help='hold these true, by number or name, as in --assume "1 -2" or --assume wifi,-7',
    )
    add("--all", action="store_true", help="list every model, over the header's variables")
    add_timeout(parser)
    add("--conflicts", type=int, metavar="N", help="give up after N conflicts")
    add("--no-certify", action="store_true", help="skip the check of an UNSAT answer")
    add(
        "--confirm",
        metavar="NAME",
        help="kernel, drat-trim or cake_lpr must accept a refutation too",
    )
    add("--strict", action="store_true", help="make warnings about the input errors")
    add("--expect", choices=("sat", "unsat"), help="exit 0 on this answer and 1 on any other")
    add_form = parser.add_mutually_exclusive_group().add_argument
    add_form("--json", action="store_true", help="print one JSON object")
    add_form(
        "--output",
        choices=("competition", "assignment"),
        help="s and v lines (the default), or RESULT and ASSIGNMENT lines",
    )
    add("--stats", action="store_true", help="print statistics")
    add("-q", "--quiet", action="store_true", help="print no comments and no progress")
    add("-n", "--no-model", action="store_true", help="do not print the model")
    add = parser.add_argument_group("hard formulas").add_argument
    add("--jobs", metavar="N", type=int, help="share the work among N processes")
    add("--cluster", metavar="ADDRESS", help="or among the workers of this Dask scheduler")
    add("--checkpoint", metavar="DIR", help="save the work there, and resume from it")
    add("--central-check", action="store_true", help="check all steps here, and trust no worker")
    add_peer_flags(parser)
    _add_engine_options(parser)
    add = parser.add_argument_group("the reference solver, for study").add_argument
    add("--algorithm", choices=("cdcl", "dpll"), default="cdcl", help="dpll selects it")
    add("--heuristic", metavar="H", help="how it branches: ascending (the default), dlis or vsids")
    add("--no-bcp", action="store_true", help="turn its unit propagation off")
    return parser


def _add_engine_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("engine options").add_argument
    for option in PUBLIC_OPTIONS:
        explained = f"{option.help} (default: {option.shown_default})"
        if option.is_switch:
            add(option.flag, action=argparse.BooleanOptionalAction, help=explained)
        else:
            add(option.flag, type=int, metavar="N", help=explained)


def _special(arguments: argparse.Namespace) -> list[str]:
    """The flags given that a listing of models, or an OPB file, may not go with."""
    valued = ("proof", "conflicts", "confirm", "jobs", "cluster", "checkpoint", "heuristic")
    given = {f"--{name}": getattr(arguments, name) is not None for name in valued}
    given["--algorithm dpll"] = arguments.algorithm == "dpll"
    given["--no-bcp"] = arguments.no_bcp
    given["--output assignment"] = arguments.output == "assignment"
    given |= {"--all": arguments.all, "--stats": arguments.stats}
    given["--central-check"] = arguments.central_check
    return [flag for flag, is_given in given.items() if is_given]


def _solve(arguments: argparse.Namespace) -> int:
    if arguments.proof_path not in (None, "-") and not arguments.force:
        _guard_short_form(arguments.file, arguments.proof_path)
    given = {option.name: getattr(arguments, option.name) for option in PUBLIC_OPTIONS}
    job = Job(
        limits=Limits(arguments.timeout, arguments.conflicts),
        options=resolve_options({key: value for key, value in given.items() if value is not None}),
        proof=arguments.proof,
        proof_format=proof_format_of(arguments),
        certify=not arguments.no_certify,
        second=choose_second(arguments.confirm, not arguments.no_certify),
        strict=arguments.strict,
        progress=not arguments.quiet,
        parallel=choose_parallel(
            arguments.jobs, arguments.cluster, arguments.checkpoint, arguments.central_check
        ),
        reference=choose_reference(arguments.algorithm, arguments.heuristic, not arguments.no_bcp),
    )
    try:
        with ending_on_signals(job.limits):
            assumed, document = _assumptions(arguments, job)
            job = job._replace(assumptions=pack_literals(assumed))
            status = (_list_models if arguments.all else _answer_queries)(arguments, job, document)
    except OpbFile as file:
        from .opb import solve

        status = solve(file, arguments, _special(arguments), job.limits, job.options)
    return (
        status.value if arguments.expect is None else int(status.name.lower() != arguments.expect)
    )


def _assumptions(arguments: argparse.Namespace, job: Job) -> tuple[list[int], Document | None]:
    """With the file, if it had to be read to tell what they mean. If it is OPB, that raises."""
    with suppress(OptionError):
        return named_literals(arguments.assume, {}), None
    dialects = ("opb",) if arguments.all else _DIALECTS
    document = load_document(arguments.file, job.strict, job.limits, dialects, places=True)
    if document is None:
        return [], None  # the time is up, so nothing will be read or solved
    return named_literals(arguments.assume, document.names), document


def _answer_queries(arguments: argparse.Namespace, job: Job, document: Document | None) -> Status:
    status = Status.UNKNOWN
    for result in run_job(arguments.file, job, _DIALECTS, document):
        print("\n".join(_lines(result, arguments)), flush=True)
        status = result.status
    return status


def _list_models(arguments: argparse.Namespace, job: Job, document: Document | None) -> Status:
    from .all_models import Listing

    return Listing(arguments, job).run(document)


def _guard_short_form(formula: str, proof: str) -> None:
    refuse_same_file(formula, proof)  # these two hold for `--proof` too, so they speak first
    refuse_formula(proof)
    refuse_to_replace(formula, proof, is_typed=sys.stdout is not None and sys.stdout.isatty())


def _lines(result: Result, arguments: argparse.Namespace) -> Iterator[str]:
    with_model = not arguments.no_model
    if arguments.json:
        yield json_line(result, with_model)
        return
    if arguments.stats:
        yield from stats_lines(result.stats)
    if arguments.output == "assignment":
        yield from assignment_lines(result, with_model)
        return
    if not arguments.quiet:
        yield from comment_lines(result, arguments.confirm not in (None, "kernel"))
    yield from competition_lines(result, with_model)
