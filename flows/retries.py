"""Trying again after an I/O error that may pass, such as a network drive's. Nothing else is."""

import errno
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

DELAYS = (0.5, 2.0, 8.0)
_PASSING = {
    errno.EAGAIN,
    errno.EBUSY,
    errno.ECONNABORTED,
    errno.ECONNRESET,
    errno.EHOSTDOWN,
    errno.EINTR,
    errno.EIO,
    errno.ENETRESET,
    errno.ESTALE,
    errno.ETIMEDOUT,
}


def retrying(work: Callable[[], Result], tell: Callable[[str], None] | None = None) -> Result:
    for delay in DELAYS:
        try:
            return work()
        except Exception as error:
            if not (cause := passing_cause(error)):
                raise
            if tell:
                tell(f"{cause.strerror}; trying again in {delay:g} s")
            time.sleep(delay)
    return work()


def passing_cause(error: BaseException | None) -> OSError | None:
    """The passing fault behind an error, even where a reader took it for a damaged file."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _PASSING:
            return error
        error = error.__cause__
    return None
