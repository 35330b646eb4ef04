"""One check, once its inputs are open. Only the checkers that it needs are imported."""

from __future__ import annotations

import os
from dataclasses import dataclass

from .._drat import DratChecker, Elaborator
from .._errors import CheckError
from .._input import plain_text
from .._syntax import ProofWriter
from .core import write_core
from .detect import detect
from .drat import check_drat
from .outputs import scratch_file
from .sources import Batches

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from contextlib import ExitStack
    from typing import IO

    from .._formula import Formula
    from .._input import Input
    from .monitor import Monitor
    from .verdict import Verdict


@dataclass(kw_only=True, eq=False, repr=False)
class Job:
    """`files` holds what is to be written: "core", "drat", "lrat", and "copy" for drat-trim."""

    formula: Formula
    queries: list[tuple[int, bytes]] | None  # of an iCNF file
    monitor: Monitor
    stack: ExitStack
    files: dict[str, IO[bytes]]
    forward: bool
    rup_only: bool
    honour_deletions: bool
    kernel: bool
    drat_trim: str | None

    def run(self, source: Input, proof_format: str | None) -> Verdict:
        size = source.size
        self.monitor.begin("reading the proof", lambda: source.position / size if size else None)
        chunks = source.chunks()
        if not (proof_format or "").endswith("-binary"):
            chunks = plain_text(chunks)
        if proof_format is None and self.queries is not None:
            proof_format = "lidrup"
        if proof_format is None:
            proof_format, chunks = detect(chunks, len(self.formula))
        self.refuse_misfits(proof_format)
        if proof_format == "model":
            from .answer import check_answer

            return check_answer(self.formula, chunks)
        if proof_format == "lidrup":
            from .lidrup import check_lidrup

            return check_lidrup(self.formula, self.queries, chunks, self.monitor.poll)
        if self.kernel and "lrat" not in self.files:
            self.files["lrat"] = self.stack.enter_context(scratch_file())
        if proof_format.startswith("lrat"):
            verdict = self.run_lrat(chunks, proof_format)
        else:
            verdict = self.run_drat(chunks, proof_format)
        if verdict.verified:
            for _ in chunks:  # spare the writer of a pipe its SIGPIPE, and finish an archive
                pass
        return self.confirm(verdict) if self.kernel or self.drat_trim else verdict

    def refuse_misfits(self, proof_format: str) -> None:
        if self.queries is not None and proof_format != "lidrup":
            raise CheckError(f"an iCNF file needs a LIDRUP proof, not the format {proof_format}")
        if proof_format.startswith("drat"):
            return
        kind = {"model": "a model", "lidrup": "LIDRUP"}.get(proof_format, "LRAT")
        if self.files:
            raise CheckError(f"a core or a trimmed proof needs a DRAT proof, and this is {kind}")
        if self.drat_trim:
            raise CheckError(f"drat-trim can cross-check only DRAT, and this is {kind}")
        if self.kernel and kind != "LRAT":
            raise CheckError(f"the kernel checks refutations, and this is {kind}")

    def run_lrat(self, chunks: Iterator[bytes], proof_format: str) -> Verdict:
        from .lrat import check_lrat

        batches = Batches(chunks, proof_format)
        allow_rat, tap = not self.rup_only, self.writer("lrat")
        return check_lrat(self.formula, batches, proof_format, allow_rat=allow_rat, tap=tap)

    def run_drat(self, chunks: Iterator[bytes], proof_format: str) -> Verdict:
        backward = bool(self.files) or not self.forward
        checker = DratChecker(
            check_all=self.forward,
            allow_rat=not self.rup_only,
            honour_deletions=self.honour_deletions,
            keep_steps="drat" in self.files,
            keep_hints="lrat" in self.files,
        )
        if self.drat_trim:
            self.files["copy"] = self.named_scratch_file()
        batches, tap = Batches(chunks, proof_format), self.writer("copy")
        verdict = check_drat(
            checker, self.formula, batches, proof_format, self.monitor, backward=backward, tap=tap
        )
        if verdict.core is not None and "core" in self.files:
            write_core(self.formula, verdict.core, self.files["core"])
        if verdict.verified and ("drat" in self.files or "lrat" in self.files):
            self.write_trimmed(Elaborator(checker))
        return verdict

    def write_trimmed(self, elaborator: Elaborator) -> None:
        self.monitor.begin("writing the trimmed proof")
        writers = self.writer("drat"), self.writer("lrat")
        while steps := elaborator.take():
            for write in writers:
                write(steps)
            self.monitor.poll()

    def writer(self, kind: str) -> Callable[[bytes], object]:
        """What writes steps to one of `files`, or drops them if that file is not wanted."""
        if (file := self.files.get(kind)) is None:
            return lambda steps: None
        writer = ProofWriter("lrat" if kind == "lrat" else "drat", len(self.formula))
        return lambda steps: file.write(writer.encode(steps))

    def named_scratch_file(self) -> IO[bytes]:
        import tempfile

        folder = self.stack.enter_context(tempfile.TemporaryDirectory())
        return self.stack.enter_context(open(os.path.join(folder, "proof.drat"), "wb"))

    def confirm(self, verdict: Verdict) -> Verdict:
        from .confirm import ask_drat_trim, ask_kernel

        if verdict.verified and self.kernel:
            verdict = ask_kernel(verdict, self.formula, self.files["lrat"], self.monitor)
        if verdict.verified and self.drat_trim:
            copy = self.files["copy"]
            verdict = ask_drat_trim(verdict, self.formula, copy, self.drat_trim, self.monitor)
        return verdict
