"""Puts drat-trim, the outside proof checker that the tests consult, into a folder.

It comes from Debian 13 on the mirror that apt already uses; that build also runs on Debian 12.
apt works in a temporary folder and verifies Debian's signatures, so this needs no root and changes
nothing else. Where drat-trim cannot be had, that is a loud warning, and in CI an error.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = "drat-trim"
SUITE = "trixie"
KEYRING = Path("/usr/share/keyrings/debian-archive-keyring.gpg")
TIMEOUT_SECONDS = 300

# Read after the system's configuration, whose proxies stay but whose hooks would touch its caches.
APT_CONFIGURATION = """\
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Dir::Etc::sourcelist "{folder}/sources.list";
Dir::Etc::sourceparts "{folder}/parts";
Dir::State::lists "{folder}/lists";
Dir::Cache "{folder}/cache";
APT::Update::Error-Mode "any";
APT::Get::AllowUnauthenticated "false";
Acquire::AllowInsecureRepositories "false";
"""


class UnavailableError(Exception):
    """drat-trim cannot be had on this machine. The message says why."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    """The output of a command that must succeed."""
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=TIMEOUT_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise UnavailableError(f"cannot run {command[0]}: {error}") from error
    if done.returncode != 0:
        raise UnavailableError(f"{command[0]} failed: {(done.stderr or done.stdout).strip()}")
    return done.stdout


def configured_mirrors() -> list[str]:
    """The repositories from which apt gets this system's own release."""
    fields = "$(REPO_URI) $(RELEASE) $(COMPONENT)"
    targets = run("apt-get", "indextargets", "--no-release-info", "--format", fields)
    try:
        system = platform.freedesktop_os_release()
    except OSError as error:
        raise UnavailableError(f"cannot tell which system this is: {error}") from error
    if "debian" not in system["ID"] or not KEYRING.exists():
        raise UnavailableError("it is fetched from Debian's archive, and this is not Debian")
    releases = (system.get("VERSION_CODENAME"), "oldstable", "stable", "testing", "unstable", "sid")
    rows = [line.split() for line in targets.splitlines()]
    mirrors = [row[0] for row in rows if row[2:] == ["main"] and row[1] in releases]
    return list(dict.fromkeys(mirrors))


def fetch(mirror: str, folder: Path) -> Path:
    """Download and unpack the package in `folder`, and return the program."""
    for name in ("parts", "lists/partial", "cache/archives/partial"):
        (folder / name).mkdir(parents=True)
    source = f"deb [signed-by={KEYRING} target=Packages] {mirror} {SUITE} main\n"
    (folder / "sources.list").write_text(source, encoding="utf-8")
    configuration = folder / "apt.conf"
    configuration.write_text(APT_CONFIGURATION.format(folder=folder), encoding="utf-8")
    run("apt-get", "-c", configuration, "update")
    run("apt-get", "-c", configuration, "download", PROGRAM, folder=folder)
    for package in folder.glob("*.deb"):
        run("dpkg-deb", "-x", package, folder / "unpacked")
    return folder / "unpacked/usr/bin" / PROGRAM


def try_out(program: Path, folder: Path) -> None:
    """Have it verify a small proof, as a build for another release may not run here."""
    (folder / "f.cnf").write_text("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n", encoding="ascii")
    (folder / "f.drat").write_text("1 0\n0\n", encoding="ascii")
    if "s VERIFIED" not in run(program, "f.cnf", "f.drat", folder=folder).splitlines():
        raise UnavailableError(f"the {PROGRAM} of {SUITE} does not verify a valid proof here")


def install(bin_dir: Path) -> None:
    failures = []
    for mirror in configured_mirrors():
        with tempfile.TemporaryDirectory() as name:
            try:
                program = fetch(mirror, Path(name))
                try_out(program, Path(name))
            except UnavailableError as error:
                failures.append(str(error))
            else:
                bin_dir.mkdir(parents=True, exist_ok=True)
                shutil.copy(program, bin_dir / PROGRAM)
                return
    raise UnavailableError("\n".join(failures) or "apt's configuration names no Debian mirror")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bin_dir", type=Path, metavar="BIN_DIR", help="where the program goes")
    bin_dir: Path = parser.parse_args().bin_dir
    if shutil.which(PROGRAM, path=bin_dir) or shutil.which(PROGRAM):
        return 0
    try:
        install(bin_dir)
    except UnavailableError as error:
        in_ci = bool(os.environ.get("CI"))
        result = "CI requires it." if in_ci else "The tests that need it will be SKIPPED."
        advice = f"{result} Build {PROGRAM} yourself and put it on PATH."
        rule = "!" * 79
        print(rule, f"{PROGRAM} IS NOT AVAILABLE: {error}", advice, rule, sep="\n", file=sys.stderr)
        return 1 if in_ci else 0
    print(f"installed {bin_dir / PROGRAM}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
