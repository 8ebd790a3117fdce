"""Our Prefect server's process: `python -m endogrowth.flows.daemon HOME PORT`.

It stops by itself once no client holds a lease, so it outlives no command, not even a killed one.
"""

import gc
import sys
import threading
import time
from pathlib import Path
from typing import Any

import uvicorn
from filelock import FileLock

from .leases import HOST, Home

_PAUSE = 0.1


def main(home: Home, port: int) -> None:
    with FileLock(home.server_lock, timeout=2):
        app = _application()
        config = uvicorn.Config(app, HOST, port, log_level="warning", timeout_graceful_shutdown=2)
        server = uvicorn.Server(config)
        threading.Thread(target=_attend, args=(home, server), daemon=True).start()
        server.run()


def _application() -> Any:
    """Built without the garbage collector, which would only slow the start and the end."""
    gc.disable()
    from prefect.server.api.server import create_app

    app = create_app(final=True)
    gc.freeze()
    gc.enable()
    return app


def _attend(home: Home, server: uvicorn.Server) -> None:
    while not server.started:
        time.sleep(_PAUSE)
    draft = home.address.with_suffix(".part")
    draft.write_text(f"http://{HOST}:{server.config.port}")
    draft.replace(home.address)
    while not server.should_exit:
        time.sleep(_PAUSE)
        with home.door():
            if server.should_exit or not home.clients():
                home.address.unlink(missing_ok=True)
                server.should_exit = True


if __name__ == "__main__":
    main(Home(Path(sys.argv[1])), int(sys.argv[2]))
