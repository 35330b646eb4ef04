"""Times the compiled kernel against cake_lpr on our LRAT proofs, or compares verdicts.

    python -m bench.kernel FOLDER
    python -m bench.kernel FOLDER --damage 50 [--lsr]

The peer, which is lsr-check for LSR, must be on PATH. With `--damage`, each proof is spoilt so many
times in one number, and every copy on which the two differ is shown.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import proofsat
from proofsat_checker._interface import read, write_dimacs

from .measure import Run, run
from .report import mean_ratio
from .solve import find_formulas

_KERNEL = "import sys, proofsat_checker._compiled_kernel as k; sys.exit(k.main(sys.argv[1:]))"
_SECONDS, _LARGEST_DAMAGED = 600, 1 << 22


def both(peer: str, cnf: Path, proof: Path) -> tuple[Run, Run]:
    ours = run([sys.executable, "-c", _KERNEL, cnf, proof], _SECONDS)
    return ours, run([peer, cnf, proof], _SECONDS)


def accepts(result: Run) -> bool:
    return any(line.startswith("s VERIFIED") for line in result.output.splitlines())


def damaged(lines: list[bytes], rng: Random) -> tuple[int, bytes]:
    """The place of a line, and that line with one number dropped, negated or changed."""
    tokens = lines[place := rng.randrange(len(lines))].split()
    if spots := [i for i, token in enumerate(tokens) if i and token not in (b"0", b"d")]:
        number = int(tokens[spot := rng.choice(spots)])
        tokens[spot] = rng.choice([b"", b"%d" % -number, b"%d" % (number + 1 or 1)])
    return place, b" ".join(filter(None, tokens)) + b"\n"


def compare(peer: str, cnf: Path, proof: Path, times: int, verdicts: Counter[str]) -> None:
    lines, rng = proof.read_bytes().splitlines(keepends=True), Random(0)
    for _ in range(times):
        place, line = damaged(lines, rng)
        proof.write_bytes(b"".join([*lines[:place], line, *lines[place + 1 :]]))
        ours, theirs = both(peer, cnf, proof)
        verdict = f"kernel {accepts(ours)}, {peer} {accepts(theirs)}"
        verdicts[verdict] += 1
        if accepts(ours) != accepts(theirs):
            print(verdict, lines[place][:60], line[:60], ours.output[:70], theirs.errors[-70:])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", type=float, default=60, help="to solve a formula")
    parser.add_argument("--damage", type=int, default=0)
    parser.add_argument("--lsr", action="store_true")
    arguments = parser.parse_args()
    peer, name = ("lsr-check", "f.lsr") if arguments.lsr else ("cake_lpr", "f.lrat")
    times, verdicts = list[tuple[float, float]](), Counter[str]()
    for path in find_formulas(arguments.folder):
        with tempfile.TemporaryDirectory() as folder:
            cnf, proof = Path(folder, "f.cnf"), Path(folder, name)
            with cnf.open("wb") as file:
                write_dimacs(read(path), file)
            answer = proofsat.solve(
                cnf, proof=proof, timeout=arguments.timeout, counting=not arguments.lsr
            )
            if answer.status is not proofsat.Status.UNSAT:
                continue
            if not arguments.damage:
                ours, theirs = both(peer, cnf, proof)
                verdicts[f"kernel {accepts(ours)}, {peer} {accepts(theirs)}"] += 1
                times.append((ours.usage.cpu, theirs.usage.cpu))
                shown = (f"{r.usage.cpu:.2f} s, {r.usage.memory >> 20} MB" for r in (ours, theirs))
                print(path.name, f"{proof.stat().st_size >> 20} MB", *shown, sep=" | ", flush=True)
            elif proof.stat().st_size <= _LARGEST_DAMAGED:
                compare(peer, cnf, proof, arguments.damage, verdicts)
    print("accepted:", dict(verdicts))
    if times:
        mine, others = zip(*times, strict=True)
        print(f"in all {sum(mine) / sum(others):.2f}; shifted mean {mean_ratio(mine, others):.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
