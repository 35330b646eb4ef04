"""How the commands take Ctrl-C and SIGTERM."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def handling_signals(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    """Both go to `handler`, unless they are being ignored."""
    is_main = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, handler)
        for number in (signal.SIGINT, signal.SIGTERM)
        if is_main and signal.getsignal(number) is not signal.SIG_IGN
    }
    report = sys.unraisablehook

    def raise_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops what is raised in a finaliser, and each import runs one."""
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main).start()
        else:
            report(lost)

    if before:
        sys.unraisablehook = raise_again
    try:
        yield
    finally:
        if before:
            sys.unraisablehook = report
        for number, earlier in before.items():
            signal.signal(number, earlier)
