"""The files in `0.1.0/`, which that release wrote. Never change or remake one: add a new folder.

Binary files are stored as hexadecimal text, with `.hex` after their name.
"""

import pickle
import shutil
from pathlib import Path

FOLDER = Path(__file__).with_name("0.1.0")


def unpack(target):
    shutil.copytree(FOLDER, target, dirs_exist_ok=True)
    for path in list(target.rglob("*.hex")):
        path.with_suffix("").write_bytes(bytes.fromhex(path.read_text()))
        path.unlink()


def unpickled(name):
    return pickle.loads(bytes.fromhex((FOLDER / f"{name}.pickle.hex").read_text()))
