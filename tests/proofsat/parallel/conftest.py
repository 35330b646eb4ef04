import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from proofsat._parallel.session import Lead, Session
from proofsat._searcher import STOPPED


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


@pytest.fixture
def slow_lead(monkeypatch):
    """The first search goes on for three turns, and then leaves the answer to the others."""
    solve, turns = Lead._solve, count()

    def solve_or_idle(*arguments):
        return solve(*arguments) if next(turns) < 3 else time.sleep(0.001) or 1

    monkeypatch.setattr(Lead, "_solve", solve_or_idle)


@pytest.fixture
def only_cubes(monkeypatch):
    """Else, while a slow worker holds the cubes, another may refute the whole formula."""
    monkeypatch.setattr(Session, "_search", lambda *_: time.sleep(0.001) or STOPPED)
