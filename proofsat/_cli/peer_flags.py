"""The everyday flags of Kissat and CaDiCaL, so that a script for one of them runs unchanged."""

import argparse
from collections.abc import Sequence

from .._errors import OptionError
from .._writing.proof_file import choose_format

_PREFIX_OF_VALUE = {"true": "--", "1": "--", "false": "--no-", "0": "--no-"}


def add_peer_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("as in Kissat and CaDiCaL").add_argument
    add("--binary", action=argparse.BooleanOptionalAction, help="write a binary proof, or text")
    add("--lrat", action=argparse.BooleanOptionalAction, help="write the proof as LRAT")
    add("-t", "--time", dest="timeout", type=float, metavar="S", help="as --timeout")
    add("-c", dest="conflicts", type=int, metavar="N", help="as --conflicts")
    add("--relaxed", dest="strict", action="store_false", help="undo --strict")
    add("-f", "--force", action="store_true", help="let PROOF replace what --proof would")


def spell_out(argv: Sequence[str]) -> list[str]:
    """`--binary=false` becomes `--no-binary`, and so on."""
    words = []
    for word in argv:
        flag, _, value = word.partition("=")
        is_switch = flag in ("--binary", "--lrat") and value in _PREFIX_OF_VALUE
        words.append(_PREFIX_OF_VALUE[value] + flag[2:] if is_switch else word)
    return words


def proof_format_of(arguments: argparse.Namespace) -> str:
    """The switches overrule a suffix, and mean nothing without a proof."""
    chosen = choose_format(arguments.proof, arguments.proof_format)
    if arguments.proof is None:
        return chosen
    kind = chosen.removesuffix("-binary")
    is_binary = kind != chosen if arguments.binary is None else arguments.binary
    if arguments.lrat or (arguments.lrat is False and kind == "lrat"):
        kind = "lrat" if arguments.lrat else "drat"
    asked = f"{kind}-binary" if is_binary else kind
    if arguments.proof_format not in (None, asked):
        raise OptionError(f"--proof-format says {chosen}, but the other flags say {asked}")
    return choose_format(arguments.proof, asked)
