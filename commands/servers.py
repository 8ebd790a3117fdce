"""`endogrowth ui` and `endogrowth serve`, which last until Ctrl-C."""

import time
from contextlib import suppress
from zoneinfo import available_timezones

from ..data.labels import suggest
from ..errors import EndogrowthError, InputError
from ..flows.execution import read_request
from ..flows.leases import is_held
from ..flows.request import Request
from ..flows.server import connected, is_cron
from .terminal import say


def open_ui(port: int | None) -> None:
    with suppress(KeyboardInterrupt), connected(say, port) as connection:
        if not connection.ours:
            say(f"Prefect is set to use your own server, whose UI is at {connection.ui}")
            return
        say(f"The Prefect UI is at {connection.ui}/runs\nCtrl-C stops it.", "bold")
        while is_held(connection.home.server_lock):
            time.sleep(1)
        raise EndogrowthError(f"The Prefect server has stopped; {connection.home.log} says why.")


def serve_study(request: Request, cron: str | None, timezone: str | None, port: int | None) -> None:
    read_request(request)
    _check_schedule(cron, timezone)
    with suppress(KeyboardInterrupt), connected(say, port) as connection:
        from ..flows.serving import serve

        serve(request, cron, timezone or "UTC", connection, say)
    say("Stopped serving.")


def _check_schedule(cron: str | None, timezone: str | None) -> None:
    if timezone is not None and cron is None:
        raise InputError("--timezone has no effect without --cron. Add a schedule, or remove it.")
    if timezone is not None and timezone not in (zones := available_timezones()):
        raise InputError(f"--timezone: there is no zone '{timezone}'. {suggest(timezone, zones)}")
    if cron is not None and not is_cron(cron):
        raise InputError(
            f"--cron: '{cron}' is not a schedule. Write minute, hour, day, month and weekday, in "
            'quotes: "0 6 * * MON" is every Monday at six.'
        )
