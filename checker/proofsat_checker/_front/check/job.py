"""One check, once its inputs are open. Only the checkers that it needs are imported."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace

from ..._errors import CheckError
from ..._foreign.batches import Batches
from ..._foreign.detect import detect, without_rup_header
from ..._foreign.drat import DratChecker, Elaborator
from ..._foreign.drat.check import check_drat
from ..._foreign.lookalikes import Opening, reconsider
from ..._foreign.readings import Rereadable, has_witnesses, is_hinted
from ..._foreign.syntax import ProofWriter
from ..._input import plain_text
from .core import write_core
from .outputs import scratch_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from contextlib import ExitStack
    from typing import IO

    from ..._foreign.verdict import Verdict
    from ..._formula import Formula
    from ..._input import Input
    from .monitor import Monitor


@dataclass(kw_only=True, eq=False, repr=False)
class Job:
    """`files` holds what is to be written: "core", "drat", "lrat", and "copy" for drat-trim."""

    formula: Formula
    queries: list[tuple[int, bytes]] | None  # of an iCNF file
    records: dict[int, dict[str, bytes]] = field(default_factory=dict)  # and the answers in it
    monitor: Monitor
    stack: ExitStack
    files: dict[str, IO[bytes]]
    forward: bool
    rup_only: bool
    honour_deletions: bool
    kernel: bool
    drat_trim: str | None
    witnesses: bool = False  # whether a repeat of a lemma's first literal begins one
    met_witness: bool = False  # whether one mattered, which the name of FRAT does not show
    trimmed: Callable[[], Iterable[bytes]] | None = None  # gives the steps, once they are known
    model: Iterable[int] | None = None  # if that is what is checked

    def run(self, source: Input, proof_format: str | None) -> Verdict:
        size = source.size
        self.monitor.begin("reading the proof", lambda: source.position / size if size else None)
        content = Rereadable(source)
        chunks: Iterator[bytes]
        chunks = opening = Opening(decoded(content.first(), proof_format))
        was_told = proof_format is not None
        if proof_format is None:
            proof_format, chunks = detect(chunks, len(self.formula))
            if self.queries is not None and proof_format != "lidrup-binary":
                proof_format, was_told = "lidrup", True
        self.refuse_misfits(proof_format)
        is_open = not was_told and proof_format.startswith(("drat", "lrat"))
        is_open |= proof_format.startswith("frat")
        self.witnesses = (is_open or has_witnesses(proof_format)) and not self.rup_only
        plain = replace(self, files=dict(self.files), witnesses=False)
        verdict = self.run_format(chunks, proof_format)
        head = opening.widened() if not verdict.verified else b""
        if is_open and self.rests_on_witnesses(verdict) and (again := content.again()):
            chunks = decoded(again, proof_format)
            if second := plain.run_format(chunks, proof_format):
                return plain.conclude(second, chunks)
        if not verdict.verified:
            return reconsider(verdict, head, self.formula, was_told)
        return self.conclude(verdict, chunks)

    def rests_on_witnesses(self, verdict: Verdict) -> bool:
        return self.met_witness or has_witnesses(verdict.proof_format)

    def conclude(self, verdict: Verdict, rest: Iterator[bytes]) -> Verdict:
        """Write the outputs of a verified proof, and get the second opinions."""
        if self.drat_trim and self.rests_on_witnesses(verdict):
            raise CheckError("drat-trim cannot cross-check a proof with witnesses; use dsr-trim")
        if self.trimmed:
            self.write_outputs(verdict, self.trimmed)
        for _ in rest:  # spare the writer of a pipe its SIGPIPE, and finish an archive
            pass
        return self.confirm(verdict) if self.kernel or self.drat_trim else verdict

    def run_format(self, chunks: Iterator[bytes], proof_format: str) -> Verdict:
        if proof_format == "model":
            from ..._foreign.model import Answer, check_answer

            answer = Answer()
            self.model = answer.model
            return check_answer(self.formula, chunks, answer)
        if proof_format.startswith("lidrup"):
            from ..._foreign.lidrup.check import check_lidrup

            return check_lidrup(
                self.formula, self.queries, self.records, chunks, proof_format, self.monitor.poll
            )
        is_trimmed = bool(self.files)
        if self.kernel and "lrat" not in self.files:
            self.files["lrat"] = self.stack.enter_context(scratch_file())
        if is_hinted(proof_format):
            return self.run_lrat(chunks, proof_format, is_trimmed)
        return self.run_drat(chunks, proof_format)

    def refuse_misfits(self, proof_format: str) -> None:
        family = proof_format.removesuffix("-binary")
        kind = "a model" if family == "model" else family.upper()
        if self.queries is not None and family != "lidrup":
            raise CheckError(f"an iCNF file needs a LIDRUP proof, not the format {proof_format}")
        if family in ("model", "lidrup") and self.files:
            raise CheckError(f"a core or a trimmed proof needs a refutation, and this is {kind}")
        if family == "lidrup" and self.kernel:
            raise CheckError(f"the kernel checks refutations and models, and this is {kind}")
        if family not in ("drat", "frat") and self.drat_trim:
            raise CheckError(f"drat-trim can cross-check only DRAT and FRAT, and this is {kind}")

    def run_lrat(self, chunks: Iterator[bytes], proof_format: str, is_trimmed: bool) -> Verdict:
        from ..._foreign.lrat import check_lrat
        from ..._foreign.trim import HintedProof

        proof = HintedProof(self.formula, self.monitor.poll, witnesses=self.witnesses)
        batches = Batches(chunks, proof_format)
        allow_rat, tap = not self.rup_only, proof.add if is_trimmed else self.writer("lrat")
        verdict = check_lrat(
            self.formula,
            batches,
            proof_format,
            allow_rat=allow_rat,
            allow_sr=self.witnesses,
            tap=tap,
        )
        if verdict.verified and is_trimmed:
            verdict = replace(verdict, core=proof.trim())
            self.trimmed = lambda: proof.batches(drop_unused=verdict.rat_lemmas > 0)
        return verdict

    def run_drat(self, chunks: Iterator[bytes], proof_format: str) -> Verdict:
        backward = bool(self.files) or not self.forward
        checker = DratChecker(
            check_all=self.forward,
            allow_rat=not self.rup_only,
            allow_sr=self.witnesses,
            honour_deletions=self.honour_deletions,
            keep_steps="drat" in self.files,
            keep_hints="lrat" in self.files,
        )
        if self.drat_trim:
            self.files["copy"] = self.named_scratch_file()
        batches, tap = self.unhinted(chunks, proof_format), self.writer("copy")
        verdict = check_drat(
            checker, self.formula, batches, proof_format, self.monitor, backward=backward, tap=tap
        )
        self.met_witness = bool(checker.sr_lemmas if verdict.verified else checker.met_witness)
        self.trimmed = lambda: iter(Elaborator(checker).take, b"")
        return verdict

    def unhinted(self, chunks: Iterator[bytes], proof_format: str) -> Batches:
        if not proof_format.startswith("frat"):
            return Batches(chunks, proof_format)
        from ..._foreign.frat import FratReader

        reader = FratReader(self.formula._literals, binary=proof_format.endswith("-binary"))
        while reader.index_more():
            self.monitor.poll()
        return Batches(chunks, proof_format, reader)

    def write_outputs(self, verdict: Verdict, trimmed: Callable[[], Iterable[bytes]]) -> None:
        if verdict.core is not None and "core" in self.files:
            write_core(self.formula, verdict.core, self.files["core"])
        if "drat" in self.files or "lrat" in self.files:
            self.write_trimmed(trimmed())

    def write_trimmed(self, batches: Iterable[bytes]) -> None:
        self.monitor.begin("writing the trimmed proof")
        writers = self.writer("drat"), self.writer("lrat")
        for steps in batches:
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
        from .confirm import ask_drat_trim, ask_kernel, ask_kernel_of_model

        if self.model is not None:
            return ask_kernel_of_model(verdict, self.formula, self.model, self.monitor)
        if verdict.verified and self.kernel:
            lrat = self.files["lrat"]
            verdict = ask_kernel(verdict, self.formula, lrat, self.monitor, self.witnesses)
        if verdict.verified and self.drat_trim:
            copy = self.files["copy"]
            verdict = ask_drat_trim(verdict, self.formula, copy, self.drat_trim, self.monitor)
        return verdict


def decoded(chunks: Iterator[bytes], proof_format: str | None) -> Iterator[bytes]:
    is_binary = (proof_format or "").endswith("-binary")
    return chunks if is_binary else without_rup_header(plain_text(chunks))
