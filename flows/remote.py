"""What runs in a worker. Its tables come and go as Parquet bytes, so it needs no shared disk.

Nothing heavy is imported at first, so that a new worker is deaf to Ctrl-C as early as it can be.
"""

import gc
import os
import pickle
import signal
import threading
import time

from ..errors import InputError

_GC_THRESHOLD = 100_000
_WATCH_SECONDS = 0.5


def begin(parent: int) -> None:
    """Leave Ctrl-C to the run, and end when the run does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(_GC_THRESHOLD)
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()


def _follow(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)


def perform(parcel: bytes, code: str | None) -> dict[str, bytes]:
    """Compute a pickled unit from its tables. On another machine, `code` is the run's digest."""
    from ..data.store import from_parquet, to_parquet
    from .keys import code_digest

    if code is not None and code != code_digest(None):
        raise InputError(
            "--dask: a worker has other versions of endogrowth or its numerical libraries, which "
            "could change the results. Install the same there as here, and restart the workers."
        )
    unit, files = pickle.loads(parcel)
    outputs = unit.compute({name: from_parquet(data) for name, data in files.items()})
    return {name: x if isinstance(x, bytes) else to_parquet(x) for name, x in outputs.items()}
