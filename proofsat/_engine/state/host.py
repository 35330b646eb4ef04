"""The engine's line to Python while it runs without the GIL."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void


@final
@cclass
class Host:
    """Calls `callback` every few milliseconds of work, and stops the engine when it returns false.

    An exception in the callback is kept, not propagated: the engine first winds down to a state
    from which it can go on, and then raises it.
    """

    callback: object
    error: object
    stopped: Flag
    next_breath: Long  # in ticks

    def __init__(self) -> None:
        self.callback = None
        self.error = None
        self.stopped = False
        self.next_breath = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def breathe(self) -> Void:
        with cython.gil:
            self.call()

    def call(self) -> None:
        try:
            if self.error is None and callable(self.callback) and not self.callback():
                self.stopped = True
        except BaseException as error:
            self.error = error
            self.stopped = True

    def hang_up(self) -> None:
        """Forget the callback, and raise what it raised."""
        error, self.error, self.callback = self.error, None, None
        if isinstance(error, BaseException):
            raise error

    def is_wanted(self) -> bool:
        """For work that is never taken up again once stopped. Raises what the callback raised."""
        if self.stopped:
            self.hang_up()
        return not self.stopped
