"""The one family of errors that users see, each with its exit status."""

from collections.abc import Iterable


class EndogrowthError(Exception):
    """A problem that is explained in words and needs no traceback."""

    exit_status = 1


class InputError(EndogrowthError):
    """The study or a data file is wrong. The message names the place, the cause and the remedy."""

    exit_status = 2


class SolveError(EndogrowthError):
    """A scenario did not solve, or its solution failed a check."""

    exit_status = 3


def refuse(problems: Iterable[str]) -> None:
    """Raise one error that lists every problem, if there is any."""
    found = list(dict.fromkeys(problems))
    if found:
        raise InputError("\n".join(found))
