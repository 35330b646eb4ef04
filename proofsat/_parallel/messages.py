"""What passes between the coordinator and the workers."""

from typing import NamedTuple

from proofsat_checker._interface import Sealed, Status

from .cover import Cube

_LOCAL_TASKS_A_SECOND, _TASKS_A_SECOND = 400, 50  # that a coordinator is given, at most
_SECONDS_OF_A_SUBTREE = 0.025  # with cubes of full size
_MOST_SOURCES = 16  # of the lemmas that a worker hears of in one round


class Batch(NamedTuple):
    """The lemmas that one part shared."""

    session: str
    first_number: int  # the run numbers its shared lemmas from 0
    lemmas: Sealed  # the seal is empty if the coordinator checks the steps
    glues: bytes


class Terms(NamedTuple):
    """What all tasks of a run have in common."""

    formula_key: str
    options: dict[str, int]
    key: bytes  # of the workers' checkers; empty if they have none
    seal: bytes  # of the formula
    log_proof: bool
    seconds: float  # of work in a task
    most_seconds: float  # by the clock, so that a stopped run soon frees a cluster
    share: float  # literals of lemmas for each conflict
    cube_scale: float = 1.0  # see cube_scale.py

    def fitted_to(self, workers: int, is_local: bool) -> "Terms":
        """More workers get longer tasks and each share less, so that no load grows with them."""
        seconds = max(
            self.seconds, workers / (_LOCAL_TASKS_A_SECOND if is_local else _TASKS_A_SECOND)
        )
        return self._replace(
            seconds=seconds,
            most_seconds=max(self.most_seconds, 2 * seconds),
            share=self.share / min(max(workers - 1, 1), _MOST_SOURCES),
        )

    def for_subtree(self) -> "Terms":
        """A small cube is settled soonest by the engine that has just done its neighbours."""
        return self._replace(seconds=max(self.seconds, _SECONDS_OF_A_SUBTREE / self.cube_scale))


class Task(NamedTuple):
    terms: Terms
    run_key: str  # a new one makes every worker start afresh
    serial: int
    assumptions: tuple[int, ...]  # of the query
    cube: Cube | None  # None to search the whole query and split nothing
    news: tuple[Batch, ...]
    remaining: bytes | None  # the variables that the first search still has, if that is news


class Vouched(NamedTuple):
    """What a worker's checker has accepted."""

    lemmas: Sealed
    glues: bytes
    refutation: Sealed  # the clause that forbids the failed assumptions, if any


class Part(NamedTuple):
    """The work on one cube. A session's steps make a proof only in the order of its parts."""

    session: str
    number: int
    status: Status
    steps: bytes
    literals: bytes  # the model, or the failed assumptions
    clause_id: int  # of the clause that forbids those
    split: int  # with UNKNOWN: the variable to split on, if any
    counts: dict[str, int]
    lemmas: bytes  # to share, as `_engine/search/share.py` writes them
    expired: int = 0  # set by the coordinator: no later part cites a shared lemma below this number
    cube: Cube = ()
    vouched: Vouched | None = None  # in place of `steps` and `lemmas`
