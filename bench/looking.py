"""The share of a solve's CPU time that goes to looking for structure and to using what is found.

python -m bench.looking [--symmetry] [--timeout S] FILE...

Both times come from one run, so this is far less noisy than comparing two runs. Each formula gets
a process of its own, which pays for its imports. `--symmetry` leaves out the other looks.
"""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

import proofsat
from proofsat._structure.looks import Looks
from proofsat._structure.one_shot import OneShot


def measure(path: str, sums: bool, timeout: float) -> tuple[float, float]:
    """The seconds of looking, and of everything."""
    spent = []

    def timed(method: Callable[..., object]) -> Callable[..., object]:
        def run(*arguments: object) -> object:
            start = time.thread_time()
            result = method(*arguments)
            spent.append(time.thread_time() - start)
            return result

        return run

    for owner, name in ((Looks, "go_on"), (OneShot, "_use_news")):
        setattr(owner, name, timed(getattr(owner, name)))
    result = proofsat.solve(path, timeout=timeout, counting=sums, parity=sums)
    is_settled = any(count for name, count in vars(result.stats).items() if "refuted_by" in name)
    return 0 if is_settled else sum(spent), time.process_time()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.looking", description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--symmetry", action="store_true")
    parser.add_argument("--timeout", type=float, default=60)
    given = parser.parse_args()
    run = partial(measure, sums=not given.symmetry, timeout=given.timeout)
    shares = []
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as executor:
        for path, (looking, total) in zip(given.files, executor.map(run, given.files), strict=True):
            shares.append(looking / total)
            print(
                f"{Path(path).name}: {looking:.2f} of {total:.2f} s, {shares[-1]:.1%}", flush=True
            )
    print(f"mean {fmean(shares):.1%}, most {max(shares):.1%}; 0 where structure settled it")


if __name__ == "__main__":
    main()
