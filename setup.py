"""Finds the packages, and compiles the kernel and each `_compiled.pyx` as a translation unit."""

import os
import shlex
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

# Each import package, and the folder that holds it.
PACKAGES = {"proofsat": ".", "proofsat_checker": "checker", "proofsat_fuzz": "fuzz"}

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "infer_types": True,
    "auto_pickle": False,
}

KERNEL_DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the types are in _compiled_kernel.pxd
    "boundscheck": True,
    "overflowcheck": True,
    "infer_types": True,
}

# Without fused multiply-add, compiled and interpreted runs round alike on every processor.
C_FLAGS = [
    "-O3",
    "-g1",
    "-finline-limit=600",
    "--param=inline-unit-growth=200",  # else GCC runs out of room to inline in the engine
    "-fno-wrapv",
    "-ffp-contract=off",
    "-fvisibility=hidden",
    "-Wno-unused-function",
]


def units() -> list[Extension]:
    """One extension for each `_compiled.pyx`. Cython adds the included files to `depends`."""
    return [
        Extension(
            ".".join(source.relative_to(root).with_suffix("").parts),
            [source.as_posix()],
            extra_compile_args=C_FLAGS,
        )
        for package, root in PACKAGES.items()
        for source in sorted(Path(root, package).rglob("_compiled.pyx"))
    ]


def extensions() -> list[Extension]:
    kernel = Extension(
        "proofsat_checker._compiled_kernel",
        ["checker/proofsat_checker/kernel.py"],
        depends=["checker/proofsat_checker/_compiled_kernel.pxd"],
        extra_compile_args=C_FLAGS,
    )
    return [
        extension
        for sources, directives in ((units(), DIRECTIVES), ([kernel], KERNEL_DIRECTIVES))
        for extension in cythonize(  # type: ignore[no-untyped-call]  # it ships unannotated
            sources,
            build_dir="build/c",
            include_path=["checker", "."],
            compiler_directives=directives,
        )
    ]


class BuildUnits(build_ext):
    """Says what to install if there is no way to compile."""

    def finalize_options(self) -> None:
        super().finalize_options()
        if self.inplace:  # so that `make build` reuses what an editable install has compiled
            self.build_lib = "build/inplace"

    def run(self) -> None:
        compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
        if (
            not shutil.which(compiler)
            or not Path(sysconfig.get_path("include"), "Python.h").exists()
        ):
            raise SystemExit(
                f"proofsat needs a C compiler ({compiler}) and Python's headers to build.\n"
                "  Debian, Ubuntu: apt install build-essential python3-dev\n"
                "  Fedora:         dnf install gcc python3-devel\n"
                "  macOS:          xcode-select --install"
            )
        super().run()


setup(
    cmdclass={"build_ext": BuildUnits},
    packages=[
        name
        for package, root in PACKAGES.items()
        for name in find_packages(root, include=[package, f"{package}.*"])
    ],
    package_dir={package: Path(root, package).as_posix() for package, root in PACKAGES.items()},
    package_data={package: ["py.typed"] for package in PACKAGES},
    include_package_data=False,
    ext_modules=extensions(),
    options={"build_ext": {"parallel": str(os.cpu_count() or 1)}},
)
