"""Starting a run, in this process alone or under Prefect."""

from .execution import execute, read_request
from .jobs import Runner, Watcher
from .request import Request
from .workers import hired


def launch(request: Request, watcher: Watcher, server: bool) -> None:
    if not server:
        with hired(request, watcher) as workers:
            execute(request, Runner(watcher, workers=workers))
        return
    read_request(request)
    from .server import connected

    with connected(watcher.tell) as connection:
        from .study_flow import run_here

        run_here(request, watcher, connection)
