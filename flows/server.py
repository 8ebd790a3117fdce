"""Reaching a Prefect server: the user's if one is configured, else ours, started if need be."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

from ..errors import EndogrowthError, InputError
from .leases import HOST, Home, is_held

_PORT = 4200
_START_SECONDS, _STOP_SECONDS, _PAUSE = 300, 20, 0.05
_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "false",
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
}


@dataclass(frozen=True)
class Connection:
    """`ui` is where a browser finds the server, and `ours` says that we look after it."""

    api: str
    ui: str
    ours: bool
    home: Home


def our_home() -> Home:
    from prefect.settings import get_current_settings

    return Home(get_current_settings().home.resolve() / "endogrowth")


@contextmanager
def connected(tell: Callable[[str], None], port: int | None = None) -> Iterator[Connection]:
    """Point Prefect at a server that answers, and clear up after runs that died, then and after."""
    _keep_quiet()
    from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

    settings, home = get_current_settings(), our_home()
    with ExitStack() as stack:
        if settings.api.url:
            connection = _configured(settings.api.url, settings.ui_url or "", home, port)
        else:
            port = port or (None if settings.server.api.port == _PORT else settings.server.api.port)
            connection = stack.enter_context(_our_server(home, port, tell))
            stack.enter_context(temporary_settings({PREFECT_API_URL: connection.api}))
        from .housekeeping import attending

        stack.enter_context(attending(connection, tell))
        yield connection


def _keep_quiet() -> None:
    """Before Prefect is imported: no telemetry, no log in the terminal, no proxy for loopback."""
    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)
    exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY", "")
    if exempt != "*" and HOST not in exempt.split(","):
        os.environ["no_proxy"] = f"{exempt},{HOST}".lstrip(",")


def _configured(api: str, ui: str, home: Home, port: int | None) -> Connection:
    if port is not None:
        raise InputError(
            f"--port is for the server that endogrowth starts, but Prefect is set to use "
            f"{without_secrets(api)}. Remove --port, or unset PREFECT_API_URL."
        )
    return Connection(api, without_secrets(ui), False, home)


def without_secrets(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()


@contextmanager
def _our_server(home: Home, port: int | None, tell: Callable[[str], None]) -> Iterator[Connection]:
    started: list[subprocess.Popen[bytes]] = []
    try:
        with home.lease():
            with home.door():
                if (url := _running(home)) is None:
                    started.append(_spawn(home, _choose_port(port, tell)))
                    tell("Starting a local Prefect server.")
                    url = _once_ready(home, started[0])
                elif port not in (None, urlsplit(url).port):
                    tell(f"Our Prefect server is running already, so it stays at {url}.")
            yield Connection(f"{url}/api", f"{url}/v2", True, home)
    finally:
        _see_out(home, started)


def _running(home: Home) -> str | None:
    """The URL of our server, waiting for one that is starting or stopping."""
    deadline = time.monotonic() + _START_SECONDS
    while is_held(home.server_lock):
        if home.address.exists():
            return home.address.read_text()
        if time.monotonic() > deadline:
            raise _no_start(home)
    home.address.unlink(missing_ok=True)
    return None


def _choose_port(wanted: int | None, tell: Callable[[str], None]) -> int:
    if port := _bindable(wanted or _PORT):
        return port
    if wanted is None and (port := _bindable(0)):
        tell(f"Port {_PORT} is in use by another program, so the server takes port {port}.")
        return port
    raise InputError(
        f"Port {wanted} on {HOST} is in use by another program, or not open to you. Stop that "
        "program, or choose another port with --port or PREFECT_SERVER_API_PORT."
    )


def _bindable(port: int) -> int | None:
    try:
        with socket.create_server((HOST, port)) as trial:
            return int(trial.getsockname()[1])
    except OSError:
        return None


def _spawn(home: Home, port: int) -> "subprocess.Popen[bytes]":
    """In a session of its own, so that Ctrl-C leaves it up until our runs are marked as ended."""
    settings = {
        "PREFECT_SERVER_UI_API_URL": "/api",
        "PREFECT_SERVER_CORS_ALLOWED_ORIGINS": f"http://{HOST}:{port}",
        "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING",
    }
    with home.log.open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.daemon", str(home.path), str(port)],
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )


def _once_ready(home: Home, process: "subprocess.Popen[bytes]") -> str:
    """The server's URL. Our own share of Prefect is imported while it starts."""
    from . import study_flow  # noqa: F401

    deadline = time.monotonic() + _START_SECONDS
    while not home.address.exists():
        gone = process.poll() is not None and not is_held(home.server_lock)
        if gone or time.monotonic() > deadline:
            raise _no_start(home)
        time.sleep(_PAUSE)
    return home.address.read_text()


def _no_start(home: Home) -> EndogrowthError:
    return EndogrowthError(
        f"The local Prefect server did not start; {home.log} says why. "
        "`endogrowth run --no-server` needs none."
    )


def _see_out(home: Home, started: "list[subprocess.Popen[bytes]]") -> None:
    """As the last client, wait for the server to stop, and end one of ours that never got going."""
    deadline = time.monotonic() + _STOP_SECONDS
    while time.monotonic() < deadline:
        with home.door():
            if home.clients():
                return
            if not home.address.exists() or not is_held(home.server_lock):
                break
        time.sleep(_PAUSE)
    for process in started:
        process.terminate()
        try:
            process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
    while is_held(home.server_lock) and not home.address.exists() and time.monotonic() < deadline:
        time.sleep(_PAUSE)


def is_cron(text: str) -> bool:
    """Whether Prefect takes the text for a schedule."""
    _keep_quiet()
    from prefect.schedules import Cron

    try:
        Cron(text)
    except ValueError:
        return False
    return True
