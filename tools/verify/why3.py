"""Runs Why3 with Z3. The limit is in steps, so a slow machine gives the same verdicts."""

import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from .source import for_why3

STEPS = 5_000_000
_GOAL = re.compile(r"(?:Sub-goal|Goal) (.*?)(?: of goal \S+)?\.$")


class Why3Error(Exception):
    pass


class Goal(NamedTuple):
    line: int
    kind: str
    result: str

    @property
    def is_proved(self) -> bool:
        return self.result.startswith("Valid ")


def configure(folder: Path) -> list[str]:
    """The flags for a configuration of our own, so that the user's is neither read nor changed."""
    if missing := [name for name in ("why3", "z3") if not shutil.which(name)]:
        raise Why3Error(
            f"{' and '.join(missing)} cannot be found. The proof needs Why3 1.5 and Z3 4.8, "
            "as in Debian 12: apt install --no-install-recommends why3 z3"
        )
    config = folder / "why3.conf"
    subprocess.run(["why3", "config", "-C", config, "detect"], check=True, capture_output=True)
    driver = Path(__file__).with_name("unneeded.drv")
    (folder / "extra.conf").write_text(f'[prover_modifiers]\nname = "Z3"\ndriver = "{driver}"\n')
    return ["-C", str(config), f"--extra-config={folder / 'extra.conf'}"]


def goals(config: list[str], text: str, lines: Iterable[int] = ()) -> Iterator[Goal]:
    """Those of these lines of the kernel's text, or else all, as Why3 decides them."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "kernel.py")).write_text(for_why3(text))
        command = ["why3", "prove", *config, "-P", "z3", "-a", "split_vc"]
        command += ["--timelimit=0", "--memlimit=4000", f"--stepslimit={STEPS}", path.name]
        command += (f"--sub-goal=:{line}" for line in lines)
        output, line, kind, is_all_proved = [], 0, "", True
        with subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ) as why3:
            try:
                for said in why3.stdout or ():
                    output.append(said)
                    if place := re.match(r'File "kernel.py", line (\d+)', said):
                        line = int(place[1])
                    elif name := _GOAL.match(said):
                        kind = name[1]
                    elif said.startswith("Prover result is: "):
                        yield (goal := Goal(line, kind, said.partition(": ")[2].strip()))
                        is_all_proved &= goal.is_proved
                why3.wait()
            finally:
                why3.kill()
        if not kind or (why3.returncode != 0 and is_all_proved):
            raise Why3Error("Why3 failed:\n" + "".join(output[-5:]))
