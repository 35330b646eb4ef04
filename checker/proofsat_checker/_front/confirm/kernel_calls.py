"""Shows the kernel a whole formula, with a proof or a model. A refusal is a ProofError."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TypeAlias

from ..._errors import ProofError
from ..._formula import Formula, write_dimacs
from ._unit import kernel

Poll: TypeAlias = Callable[[], None]

_LINES_A_POLL = 256


def verify_refutation(formula: Formula, proof: Iterable[bytes], is_lsr: bool, poll: Poll) -> None:
    with _shown(formula, poll) as lines:
        kernel.verify(lines, _polled(proof, poll), is_lsr)


def verify_model(formula: Formula, model: Iterable[int], poll: Poll) -> None:
    with _shown(formula, poll) as lines:
        kernel.verify_model(lines, _polled((b"v %d" % lit for lit in model), poll))


@contextmanager
def _shown(formula: Formula, poll: Poll) -> Iterator[Iterator[bytes]]:
    with tempfile.TemporaryFile() as dimacs:
        write_dimacs(formula, dimacs)
        dimacs.seek(0)
        try:
            yield _polled(dimacs, poll)
        except kernel.RefusalError as error:
            raise ProofError(f"the kernel refuses it: {error}") from None


def _polled(lines: Iterable[bytes], poll: Poll) -> Iterator[bytes]:
    rest = iter(lines)
    while some := list(islice(rest, _LINES_A_POLL)):
        poll()
        yield from some
